// The workbench's keys. A key that types a character is never a command.

import { byId, onKeys } from "./dom.js";

const TOOLS = { v: "select", l: "line", f: "freehand", r: "rectangle", s: "lasso", t: "region" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TEXT_FIELDS = "textarea, input[type=text], input[type=number]";

function isTypingKey(event) {
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  const types = [...event.key].length === 1 || ["Backspace", "Dead", "Process"].includes(event.key);
  return types && (!hasModifier || event.getModifierState("AltGraph"));
}

// Typing that reaches no field goes to the line in hand. The folio list and Leaflet, which would
// turn the page or zoom, never see it.
function bindStrayTyping(workbench) {
  // Space and Enter press a control, unless they come in the middle of such typing.
  let isTyping = false;
  const redirect = (event) => {
    const { target, key } = event;
    if (key === "Shift") return;
    const isOnControl = target.matches("button, input, select, summary");
    const pressesControl = key === "Enter" || (key === " " && isOnControl);
    const isStray = pressesControl ? isTyping : isTypingKey(event);
    isTyping = false;
    if (!isStray || target.matches(`${TEXT_FIELDS}, form select`)) return;
    event.stopPropagation();
    if (workbench.resumeTyping()) return;
    event.preventDefault();
    isTyping = true;
  };
  const endTyping = () => {
    isTyping = false;
  };
  addEventListener("keydown", redirect, { capture: true });
  addEventListener("pointerdown", endTyping, { capture: true });
}

function chooseNext(workbench, delta) {
  const { proposals, session, stage } = workbench;
  const nextIndex = (index, count) => {
    if (index === null) return delta > 0 ? 0 : count - 1;
    return Math.min(Math.max(index + delta, 0), count - 1);
  };
  if (proposals.all.length && !workbench.line) {
    return proposals.choose(nextIndex(proposals.chosen, proposals.all.length));
  }
  workbench.choose(nextIndex(workbench.chosen, session.lines.length));
  stage.reveal(true);
}

function bindStageKeys(workbench) {
  const { proposals, stage } = workbench;
  const keys = {
    "Alt n": () => chooseNext(workbench, 1),
    "Alt p": () => chooseNext(workbench, -1),
    "Alt Enter": () => workbench.addBelow(),
    "Alt +": () => stage.map.zoomIn(),
    "Alt -": () => stage.map.zoomOut(),
    "Alt 0": () => stage.fit(),
    Enter: () => {
      if (proposals.chosen === null) workbench.resumeTyping();
      else proposals.decide(true);
    },
    Delete: () => (proposals.chosen === null ? workbench.deleteLine() : proposals.decide(false)),
    Escape: () => (stage.tool === "select" ? workbench.choose(null) : workbench.setTool("select")),
    "Alt ArrowUp": () => workbench.moveLine(-1),
    "Alt ArrowDown": () => workbench.moveLine(1),
  };
  for (const [key, tool] of Object.entries(TOOLS)) {
    keys[`Alt ${key}`] = () => workbench.setTool(tool);
  }
  for (const [key, step] of Object.entries(ARROWS)) {
    keys[key] = () => stage.nudge(step, false);
    keys[`Shift ${key}`] = () => stage.nudge(step, true);
  }
  // The buttons within it keep their own keys.
  const stageKeys = Object.entries(keys).map(([key, action]) => [
    key,
    (event) => event.target === stage.element && action(),
  ]);
  onKeys(stage.element, Object.fromEntries(stageKeys));
}

function bindBoxKeys(workbench) {
  const { box, stage, tagForm } = workbench;
  const isOneRow = () =>
    box.input.scrollHeight < 2 * parseFloat(getComputedStyle(box.input).lineHeight) - 2;
  // On a Mac, Alt and a letter types a character, so these need a selection.
  const onSelection = (action) => () => {
    workbench.selectInBox();
    return workbench.spans.length > 0 && action();
  };
  onKeys(box.input, {
    Enter: () => workbench.stepLine(1),
    "Shift Enter": () => workbench.stepLine(-1),
    ArrowDown: () => isOneRow() && workbench.stepLine(1),
    ArrowUp: () => isOneRow() && workbench.stepLine(-1),
    "Ctrl Enter": () => workbench.splitLine(),
    "Alt Enter": () => workbench.addBelow(),
    "Alt ArrowUp": () => workbench.moveLine(-1),
    "Alt ArrowDown": () => workbench.moveLine(1),
    "Ctrl g": () => byId("gap").requestSubmit(),
    "Alt t": onSelection(() => tagForm.focus()),
    "Alt a": onSelection(() => tagForm.expansion.focus()),
    "Alt u": onSelection(() => workbench.tag({ element: "unclear" })),
    "Alt s": onSelection(() => workbench.tag({ element: "supplied" })),
    Escape: () => {
      box.show(workbench.line, true);
      stage.element.focus({ preventScroll: true });
    },
  });
}

function bindPageKeys(workbench) {
  const { box, session } = workbench;
  const isTyping = ({ target }) =>
    target === box.input ? box.isDirty : target.matches(TEXT_FIELDS);
  const undoOrRedo = (direction) => (event) => {
    if (isTyping(event)) return false;
    if (!byId(direction).disabled || session.pending) workbench.undoOrRedo(direction);
  };
  const stepFolio = (delta) => (event) => {
    if (event.target.closest(".pane, select, input[type=range]")) return false;
    workbench.stepFolio(delta);
  };
  onKeys(document, {
    "Ctrl z": undoOrRedo("undo"),
    "Ctrl Shift z": undoOrRedo("redo"),
    "Ctrl y": undoOrRedo("redo"),
    PageUp: stepFolio(-1),
    PageDown: stepFolio(1),
  });
}

export function bindKeys(workbench) {
  bindStrayTyping(workbench);
  bindStageKeys(workbench);
  bindBoxKeys(workbench);
  bindPageKeys(workbench);
}
