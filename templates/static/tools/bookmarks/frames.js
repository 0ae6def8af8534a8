// Where cards lie. A frame is x, y, width and height, in thousandths of the workspace's width.

export const WHOLE = 1000;
const GAP = 12;
const SMALLEST = 60;
const DEEPEST = 100 * WHOLE;

const within = (value, least, most) => Math.round(Math.min(Math.max(value, least), most));

export function isFrame(frame) {
  return ["x", "y", "width", "height"].every((name) => Number.isFinite(frame?.[name]));
}

export function moved(frame, across, down) {
  return { ...frame, x: within(frame.x + across, 0, WHOLE - frame.width), y: within(frame.y + down, 0, DEEPEST) };
}

export function resized(frame, across, down) {
  return { ...frame, width: within(frame.width + across, SMALLEST, WHOLE - frame.x), height: within(frame.height + down, SMALLEST, 2 * WHOLE) };
}

function overlap(one, other) {
  const meet = (start, size) => one[start] < other[start] + other[size] + GAP && other[start] < one[start] + one[size] + GAP;
  return meet("x", "width") && meet("y", "height");
}

// The topmost place for a card of some size that covers none of the others.
export function vacancy(taken, { width, height }) {
  const edges = (start, size) => [GAP, ...new Set(taken.map((each) => each[start] + each[size] + GAP))].sort((a, b) => a - b);
  const lefts = edges("x", "width").map((x) => Math.min(x, WHOLE - width));
  for (const y of edges("y", "height")) {
    const frame = lefts.map((x) => ({ x, y, width, height })).find((each) => !taken.some((other) => overlap(each, other)));
    if (frame) return frame;
  }
}
