// The workbench's entry point: binds its controls and keys to the actions of `Workbench`.

import { byId, collapseSpaces, onButtons, onKeys } from "./dom.js";
import { endOfText } from "./geometry.js";
import { bindPaneTabs, selectedSpan } from "./panes.js";
import { Workbench } from "./workbench.js";

const TOOLS = { v: "select", l: "line", f: "freehand", r: "rectangle", s: "lasso", t: "region" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const { dataset } = byId("main");
const workbench = new Workbench(dataset);
const { session, stage, box, proposals, tagForm } = workbench;
const on = (target, type, listener) => target.addEventListener(type, listener);
const focusImage = () => stage.element.focus({ preventScroll: true });

function bindSession() {
  const notice = byId("fault");
  on(session, "change", () => {
    workbench.show();
    if (session.pending) workbench.showStatus(session.isLoading ? "Working…" : "Saving…");
  });
  on(session, "done", ({ detail: { title } }) => {
    if (!session.pending) workbench.showStatus(title ? `${title}. Saved.` : "");
    // Text that was not saved stays in sight until it is dismissed.
    if (title && (!notice.querySelector("li") || !notice.querySelector("[name=retry]").hidden)) {
      notice.hidden = true;
    }
  });
  on(session, "failure", ({ detail }) => workbench.showError(detail));
  onButtons(notice, {
    retry: () => session.send(),
    dismiss: () => {
      notice.hidden = true;
    },
  });
  on(window, "beforeunload", (event) => {
    workbench.save();
    if (session.pending && session.view) event.preventDefault();
  });
}

function bindStage() {
  on(stage, "choose", ({ detail }) => {
    const [kind, index] = detail?.split(" ") ?? [];
    if (kind === "found") proposals.choose(Number(index), false);
    else if (kind === "line") workbench.transcribe(Number(index));
    else workbench.choose(null);
  });
  on(stage, "point", ({ detail }) => {
    for (const row of byId("lines").children) {
      row.classList.toggle("is-lit", detail === `line ${row.dataset.line}`);
    }
  });
  on(stage, "draw", ({ detail }) => workbench.handleDrawn(detail));
  on(stage, "reshape", ({ detail }) => workbench.reshape(detail));
  on(stage, "view", () => workbench.place());
  for (const input of document.querySelectorAll("[name=tool]")) {
    on(input, "change", () => workbench.setTool(input.value));
  }
  on(byId("marker").control, "input", () => workbench.setMarker());
}

function chooseNext(delta) {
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

function bindStageKeys() {
  const remove = () =>
    proposals.chosen === null ? workbench.deleteLine() : proposals.decide(false);
  const keys = {
    n: () => chooseNext(1),
    p: () => chooseNext(-1),
    a: () => workbench.addBelow(),
    0: () => stage.fit(),
    Enter: () =>
      proposals.chosen === null
        ? workbench.transcribe(workbench.chosen ?? 0)
        : proposals.decide(true),
    Delete: remove,
    Backspace: remove,
    Escape: () => (stage.tool === "select" ? workbench.choose(null) : workbench.setTool("select")),
    "Alt ArrowUp": () => workbench.moveLine(-1),
    "Alt ArrowDown": () => workbench.moveLine(1),
  };
  for (const [key, tool] of Object.entries(TOOLS)) keys[key] = () => workbench.setTool(tool);
  for (const [key, [dx, dy]] of Object.entries(ARROWS)) {
    keys[key] = () => stage.nudge(dx, dy, false);
    keys[`Shift ${key}`] = () => stage.nudge(dx, dy, true);
  }
  // The zoom buttons within it keep their own keys.
  const stageKeys = Object.entries(keys).map(([key, action]) => [
    key,
    (event) => event.target === stage.element && action(),
  ]);
  onKeys(stage.element, Object.fromEntries(stageKeys));
}

function bindTranscriptionBox() {
  const isOneRow = () =>
    box.input.scrollHeight < 2 * parseFloat(getComputedStyle(box.input).lineHeight) - 2;
  onKeys(box.input, {
    Enter: () => workbench.stepLine(1),
    "Shift Enter": () => workbench.stepLine(-1),
    ArrowDown: () => isOneRow() && workbench.stepLine(1),
    ArrowUp: () => isOneRow() && workbench.stepLine(-1),
    "Ctrl Enter": () => workbench.splitLine(),
    "Alt Enter": () => workbench.addBelow(),
    "Alt ArrowUp": () => workbench.moveLine(-1),
    "Alt ArrowDown": () => workbench.moveLine(1),
    "Alt t": () => {
      workbench.selectInBox();
      return workbench.spans.length > 0 && tagForm.focus(); // on a Mac, Alt T also types "†"
    },
    Escape: () => {
      box.show(workbench.line, true);
      focusImage();
    },
  });
  on(box.input, "blur", () => {
    if (document.hasFocus()) workbench.save();
  });
  for (const type of ["keyup", "pointerup", "select"]) {
    on(box.input, type, () => workbench.selectInBox());
  }
}

function bindTextPane() {
  const list = byId("lines");
  const lineAt = ({ target }) => Number(target.closest("li")?.dataset.line);
  on(list, "click", (event) => {
    if (lineAt(event) >= 0 && (event.target.closest("button") || !selectedSpan())) {
      workbench.transcribe(lineAt(event));
    }
  });
  on(list, "pointerover", (event) => stage.highlight(`line ${lineAt(event)}`));
  on(list, "pointerleave", () => stage.highlight(null));
  on(document, "selectionchange", () => {
    const span = selectedSpan();
    if (span) workbench.select([span]);
  });
  // The browser's own selection goes with the focus, so ours is shown in its place.
  on(tagForm.form, "focusin", () => {
    if (selectedSpan()) getSelection().removeAllRanges();
    workbench.show();
  });
  on(tagForm.form, "submit", (event) => {
    event.preventDefault();
    workbench.tag();
  });
  const cancel = () => {
    getSelection().removeAllRanges();
    if (workbench.line) workbench.transcribe(workbench.chosen, false);
    else workbench.select([]);
  };
  onButtons(tagForm.form, { cancel });
  onKeys(tagForm.form, {
    Escape: cancel,
    Enter: ({ target }) => target.matches("select") && tagForm.form.requestSubmit(),
  });
  on(byId("paste"), "submit", async (event) => {
    event.preventDefault();
    const lines = event.target.elements.lines.value
      .split("\n")
      .map(collapseSpaces)
      .filter(Boolean)
      .map((text) => ({ text }));
    workbench.choose(null);
    if (!(await session.edit({ action: "add", at: endOfText(session.lines), lines }))) return;
    event.target.reset();
    byId("paste").open = false;
  });
}

function bindHeader() {
  const isTyping = ({ target }) =>
    target === box.input ? box.isDirty : target.matches("input[type=text], textarea");
  const undoOrRedo = (direction) => (event) => {
    if (isTyping(event)) return false;
    if (!byId(direction).disabled || session.pending) workbench.undoOrRedo(direction);
  };
  const stepFolio = (delta) => (event) => {
    if (event.target !== box.input && event.target.closest(".pane, select")) return false;
    workbench.stepFolio(delta);
  };
  onKeys(document, {
    "Ctrl z": undoOrRedo("undo"),
    "Ctrl Shift z": undoOrRedo("redo"),
    "Ctrl y": undoOrRedo("redo"),
    PageUp: stepFolio(-1),
    PageDown: stepFolio(1),
  });
  for (const direction of ["undo", "redo"]) {
    on(byId(direction), "click", () => workbench.undoOrRedo(direction));
  }
  on(byId("previous-folio"), "click", () => workbench.stepFolio(-1));
  on(byId("next-folio"), "click", () => workbench.stepFolio(1));
  on(byId("folio"), "change", ({ target }) => workbench.openFolio(target.value));
  on(byId("image"), "change", ({ target }) =>
    stage.showImage(session.view.images[target.selectedIndex]),
  );
  const menu = document.querySelector(".menu");
  on(document, "pointerdown", ({ target }) => {
    if (!menu.contains(target)) menu.open = false;
  });
  onKeys(menu, { Escape: () => menu.firstElementChild.click() });
  on(byId("label"), "submit", async (event) => {
    event.preventDefault();
    workbench.choose(null);
    if (await session.edit({ action: "label", label: event.target.elements.label.value })) {
      menu.open = false;
    }
  });
  // An export must have the last line that was typed.
  for (const link of document.querySelectorAll(".workbench-head a[download], #read")) {
    on(link, "click", async (event) => {
      if (!session.pending) return;
      event.preventDefault();
      await session.whenIdle();
      link.click();
    });
  }
}

bindSession();
bindStage();
bindPaneTabs();
await session.open(dataset.folio);
if (session.view) {
  bindStageKeys();
  bindTranscriptionBox();
  bindTextPane();
  bindHeader();
}
