// A shape is {outline, baseline}, each a list of [x, y] in the folio's pixels.

const tenth = (number) => Math.round(number * 10) / 10;
export const distance = ([a, b], [c, d]) => Math.hypot(c - a, d - b);
export const pathOf = (outline) => (outline.length ? `M${outline.join(" ")}Z` : "");

export function boxOf(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, top, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  return { left, top, right, bottom, width: right - left, height: bottom - top };
}

export function mapped({ outline, baseline = [] }, move) {
  const each = (point, at) => move(point, at).map(tenth);
  return { outline: outline.map(each), baseline: baseline.map(each) };
}

export const shifted = (shape, dx, dy) => mapped(shape, ([x, y]) => [x + dx, y + dy]);

// One side of its box is moved, and all its points follow in proportion.
export function stretched(shape, side, by) {
  const box = boxOf(shape.outline);
  const axis = side === "left" || side === "right" ? 0 : 1;
  const fixed = box[{ left: "right", right: "left", top: "bottom", bottom: "top" }[side]];
  const reach = box[side] - fixed;
  const scale = Math.max((reach + by) / reach, 4 / Math.abs(reach));
  return mapped(shape, (point) => point.with(axis, fixed + (point[axis] - fixed) * scale));
}

// A corner is moved. Those up to the handles on either side, which have none, follow in part.
export function bent(shape, [before, corner, after], dx, dy) {
  const count = shape.outline.length;
  const gap = (from, to) => (to - from + count) % count;
  const share = (at) => Math.max(1 - gap(at, corner) / (gap(before, corner) || 1), 1 - gap(corner, at) / (gap(corner, after) || 1), 0);
  const { outline } = mapped({ outline: shape.outline }, ([x, y], at) => [x + dx * share(at), y + dy * share(at)]);
  return { outline, baseline: shape.baseline };
}

function simplified(trace, tolerance) {
  return L.LineUtil.simplify(trace.map(([x, y]) => L.point(x, y)), tolerance).map(({ x, y }) => [x, y]);
}

function stroked(drawn, width) {
  const trace = drawn[0][0] <= drawn.at(-1)[0] ? drawn : drawn.toReversed();
  const edge = (side) =>
    trace.map(([x, y], at) => {
      const [from, to] = [trace[Math.max(at - 1, 0)], trace[Math.min(at + 1, trace.length - 1)]];
      const scale = (side * width) / 2 / (distance(from, to) || 1);
      return [x + (to[1] - from[1]) * scale, y - (to[0] - from[0]) * scale];
    });
  return { outline: [...edge(1), ...edge(-1).reverse()], baseline: trace };
}

export function rectangle({ left, top, right, bottom }) {
  return { outline: [[left, top], [right, top], [right, bottom], [left, bottom]], baseline: [] };
}

// What a tool makes of the pointer's trace. `pixel` is the size of one on the screen.
export function marked(tool, trace, width, pixel) {
  const ends = [trace[0], trace.at(-1)];
  const shapes = {
    line: () => stroked(ends, width),
    freehand: () => stroked(simplified(trace, Math.max(2 * pixel, width / 8)), width),
    lasso: () => ({ outline: simplified(trace, 1.5 * pixel), baseline: [] }),
  };
  return mapped(shapes[tool]?.() ?? rectangle(boxOf(ends)), (point) => point);
}

export const endOfText = (lines) => lines.findLastIndex((line) => !line.is_aside) + 1;

// Where a new line most likely comes in the reading order: between its neighbours in its column.
export function placeAmong(lines, { outline }) {
  const own = boxOf(outline);
  const rise = (box) => (box.top + box.bottom - own.top - own.bottom) / 2;
  const column = lines
    .map((line, at) => line.has_zone && !line.is_aside && line.outline.length && { at, box: boxOf(line.outline) })
    .filter((each) => each && Math.min(each.box.right, own.right) - Math.max(each.box.left, own.left) > Math.min(each.box.width, own.width) / 2)
    .sort((one, other) => Math.abs(rise(one.box)) - Math.abs(rise(other.box)));
  const [above, below] = [column.find(({ box }) => rise(box) < 0), column.find(({ box }) => rise(box) >= 0)];
  const isHeading = above && above.box.width > 1.7 * own.width && above.box.left < own.left - own.width / 2;
  if (above && !isHeading) return above.at + 1;
  return below ? below.at : endOfText(lines);
}

// A zone like a line's own, one line further down.
export function below(lines, at) {
  const [earlier, own] = [lines[at - 1], lines[at]].map((line) => line?.outline.length && boxOf(line.outline));
  const pitch = earlier ? own.bottom - earlier.bottom : 0;
  return shifted(lines[at], 0, pitch > own.height / 3 && pitch < 3 * own.height ? pitch : own.height);
}
