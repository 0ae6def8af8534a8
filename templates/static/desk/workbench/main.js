// The workbench's entry point: binds its controls and keys to the actions of `Workbench`.

import { addImageControls } from "../../folios/image-controls.js";
import { byId, collapseSpaces, on, onButtons, onKeys } from "./dom.js";
import { endOfText } from "./geometry.js";
import { bindHeader } from "./header.js";
import { bindKeys } from "./keys.js";
import { Palette } from "./palette.js";
import { bindPaneTabs, selectedSpan } from "./panes.js";
import { Workbench } from "./workbench.js";

const { dataset } = byId("main");
const workbench = new Workbench(dataset);
const { session, stage, box, proposals, tagForm } = workbench;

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
  addImageControls(stage.map, byId("main"));
  on(stage, "choose", ({ detail }) => {
    const [kind, index] = detail?.split(" ") ?? [];
    if (kind === "found") proposals.choose(Number(index), false);
    else if (kind === "line") workbench.transcribe(Number(index));
    else workbench.interrupt();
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

function bindTranscriptionBox() {
  new Palette(box);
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

function bindTagForm() {
  const { section, form } = tagForm;
  // The browser's own selection goes with the focus, so ours is shown in its place.
  on(section, "focusin", () => {
    if (selectedSpan()) getSelection().removeAllRanges();
    workbench.show();
  });
  on(section, "submit", (event) => {
    event.preventDefault();
    if (event.target === form) workbench.tag(tagForm.value);
    else workbench.expand(collapseSpaces(tagForm.expansion.value));
  });
  const cancel = () => {
    getSelection().removeAllRanges();
    if (workbench.line) workbench.transcribe(workbench.chosen, false);
    else workbench.select([]);
  };
  onButtons(section, {
    unclear: () => workbench.tag({ element: "unclear" }),
    supplied: () => workbench.tag({ element: "supplied" }),
    cancel,
  });
  onKeys(section, {
    Escape: cancel,
    Enter: ({ target }) => target.matches("select") && form.requestSubmit(),
  });
}

bindSession();
bindStage();
bindPaneTabs();
await session.open(dataset.folio);
if (session.view) {
  bindKeys(workbench);
  bindTranscriptionBox();
  bindTextPane();
  bindTagForm();
  bindHeader(workbench);
}
