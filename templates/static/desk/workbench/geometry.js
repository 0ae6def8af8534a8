// A shape is {outline, baseline}, each a list of [x, y] in the folio's pixels.

import { turnPoint } from "../../folios/rotation.js";

const roundToTenth = (number) => Math.round(number * 10) / 10;
export const distance = ([a, b], [c, d]) => Math.hypot(c - a, d - b);
export const pathOf = (outline) => (outline.length ? `M${outline.join(" ")}Z` : "");

export function boxOf(points) {
  const xs = points.map(([x]) => x);
  const ys = points.map(([, y]) => y);
  const left = Math.min(...xs);
  const top = Math.min(...ys);
  const right = Math.max(...xs);
  const bottom = Math.max(...ys);
  return { left, top, right, bottom, width: right - left, height: bottom - top };
}

export function mapPoints({ outline, baseline = [] }, move) {
  const movePoint = (point, index) => move(point, index).map(roundToTenth);
  return { outline: outline.map(movePoint), baseline: baseline.map(movePoint) };
}

export const shifted = (shape, dx, dy) => mapPoints(shape, ([x, y]) => [x + dx, y + dy]);

// Returns a shape or a line as it is seen after some quarter turns.
export function turned(shape, turns) {
  return { ...shape, ...mapPoints(shape, (point) => turnPoint(point, turns)) };
}

// Returns the shape with one side of its bounding box moved. All its points follow in proportion.
export function stretched(shape, side, delta) {
  const box = boxOf(shape.outline);
  const axis = side === "left" || side === "right" ? 0 : 1;
  const fixed = box[{ left: "right", right: "left", top: "bottom", bottom: "top" }[side]];
  const extent = box[side] - fixed;
  const scale = Math.max((extent + delta) / extent, 4 / Math.abs(extent));
  return mapPoints(shape, (point) => point.with(axis, fixed + (point[axis] - fixed) * scale));
}

// Returns the shape with one corner moved. The points between it and the neighbouring handles
// (`before` and `after`) follow less the farther away they are.
export function withCornerMoved(shape, [before, corner, after], dx, dy) {
  const count = shape.outline.length;
  const gap = (from, to) => (to - from + count) % count;
  const weight = (index) =>
    Math.max(
      1 - gap(index, corner) / (gap(before, corner) || 1),
      1 - gap(corner, index) / (gap(corner, after) || 1),
      0,
    );
  const { outline } = mapPoints({ outline: shape.outline }, ([x, y], index) => [
    x + dx * weight(index),
    y + dy * weight(index),
  ]);
  return { outline, baseline: shape.baseline };
}

function simplified(trace, tolerance) {
  return L.LineUtil.simplify(
    trace.map(([x, y]) => L.point(x, y)),
    tolerance,
  ).map(({ x, y }) => [x, y]);
}

function strokeAround(drawn, width) {
  const trace = drawn[0][0] <= drawn.at(-1)[0] ? drawn : drawn.toReversed();
  const edge = (side) =>
    trace.map(([x, y], index) => {
      const from = trace[Math.max(index - 1, 0)];
      const to = trace[Math.min(index + 1, trace.length - 1)];
      const scale = (side * width) / 2 / (distance(from, to) || 1);
      return [x + (to[1] - from[1]) * scale, y - (to[0] - from[0]) * scale];
    });
  return { outline: [...edge(1), ...edge(-1).reverse()], baseline: trace };
}

export function rectangle({ left, top, right, bottom }) {
  return {
    outline: [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ],
    baseline: [],
  };
}

// Returns the shape that a tool draws for the pointer's trace. `pixel` is the size of a screen
// pixel on the folio.
export function shapeFromTrace(tool, trace, width, pixel) {
  const ends = [trace[0], trace.at(-1)];
  const shapes = {
    line: () => strokeAround(ends, width),
    freehand: () => strokeAround(simplified(trace, Math.max(2 * pixel, width / 8)), width),
    lasso: () => ({ outline: simplified(trace, 1.5 * pixel), baseline: [] }),
  };
  return mapPoints(shapes[tool]?.() ?? rectangle(boxOf(ends)), (point) => point);
}

// Returns the index after the last line that is not beside the text.
export const endOfText = (lines) => lines.findLastIndex((line) => !line.is_aside) + 1;

// Returns the likeliest index of a new line in the reading order: between its neighbours in its
// column, as the editor sees them.
export function insertionIndex(lines, shape, turns) {
  const lineBox = boxOf(turned(shape, turns).outline);
  const verticalOffset = (box) => (box.top + box.bottom - lineBox.top - lineBox.bottom) / 2;
  const isInSameColumn = (box) => {
    const overlap = Math.min(box.right, lineBox.right) - Math.max(box.left, lineBox.left);
    return overlap > Math.min(box.width, lineBox.width) / 2;
  };
  const column = lines
    .map((line, index) => ({ line, index }))
    .filter(({ line }) => line.has_zone && !line.is_aside && line.outline.length)
    .map(({ line, index }) => ({ index, box: boxOf(turned(line, turns).outline) }))
    .filter(({ box }) => isInSameColumn(box))
    .sort((one, other) => Math.abs(verticalOffset(one.box)) - Math.abs(verticalOffset(other.box)));
  const above = column.find(({ box }) => verticalOffset(box) < 0);
  const below = column.find(({ box }) => verticalOffset(box) >= 0);
  const isHeading =
    above &&
    above.box.width > 1.7 * lineBox.width &&
    above.box.left < lineBox.left - lineBox.width / 2;
  if (above && !isHeading) return above.index + 1;
  return below ? below.index : endOfText(lines);
}

// Returns a copy of a line's zone, one line further down.
export function shapeBelow(lines, index, turns) {
  const [previousBox, lineBox] = [lines[index - 1], lines[index]].map(
    (line) => line?.outline.length && boxOf(turned(line, turns).outline),
  );
  const pitch = previousBox ? lineBox.bottom - previousBox.bottom : 0;
  const step = pitch > lineBox.height / 3 && pitch < 3 * lineBox.height ? pitch : lineBox.height;
  return shifted(lines[index], ...turnPoint([0, step], -turns));
}
