// The geometry of the cards. A frame is x, y, width and height, in thousandths of the workspace's width.

export const BOARD_WIDTH = 1000;
const GAP = 12;
const MIN_SIZE = 60;
const MAX_Y = 100 * BOARD_WIDTH;

const clamp = (value, min, max) => Math.round(Math.min(Math.max(value, min), max));

export function isFrame(frame) {
  return ["x", "y", "width", "height"].every((name) => Number.isFinite(frame?.[name]));
}

export function moved(frame, dx, dy) {
  return {
    ...frame,
    x: clamp(frame.x + dx, 0, BOARD_WIDTH - frame.width),
    y: clamp(frame.y + dy, 0, MAX_Y),
  };
}

export function resized(frame, dx, dy) {
  return {
    ...frame,
    width: clamp(frame.width + dx, MIN_SIZE, BOARD_WIDTH - frame.x),
    height: clamp(frame.height + dy, MIN_SIZE, 2 * BOARD_WIDTH),
  };
}

function overlap(one, other) {
  const overlapOnAxis = (start, size) =>
    one[start] < other[start] + other[size] + GAP && other[start] < one[start] + one[size] + GAP;
  return overlapOnAxis("x", "width") && overlapOnAxis("y", "height");
}

// Returns the topmost frame of the given size that overlaps none of the taken frames.
export function findFreeFrame(taken, { width, height }) {
  const edges = (start, size) =>
    [GAP, ...new Set(taken.map((each) => each[start] + each[size] + GAP))].sort((a, b) => a - b);
  const lefts = edges("x", "width").map((x) => Math.min(x, BOARD_WIDTH - width));
  for (const y of edges("y", "height")) {
    const frame = lefts
      .map((x) => ({ x, y, width, height }))
      .find((each) => !taken.some((other) => overlap(each, other)));
    if (frame) return frame;
  }
}
