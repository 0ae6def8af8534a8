// Ties the workbench's controls and keys to what they do.

import { Bench } from "./workbench.js";
import { byId, cleaned, onKeys, onPress } from "./dom.js";
import { endOfText } from "./geometry.js";
import { selectedSpan, switchPanes } from "./panes.js";

const TOOLS = { v: "select", l: "line", f: "freehand", r: "rectangle", s: "lasso", t: "region" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const { dataset } = byId("main");
const bench = new Bench(dataset);
const { session, stage, box, proposals, tagForm } = bench;
const on = (target, type, listener) => target.addEventListener(type, listener);
const toImage = () => stage.element.focus({ preventScroll: true });

function followSession() {
  const notice = byId("fault");
  on(session, "change", () => {
    bench.show();
    if (session.pending) bench.say(session.isBlind ? "Working…" : "Saving…");
  });
  on(session, "done", ({ detail: { title } }) => {
    if (!session.pending) bench.say(title ? `${title}. Saved.` : "");
    // Text that was not saved stays in sight until it is dismissed.
    if (title && (!notice.querySelector("li") || !notice.querySelector("[name=retry]").hidden)) notice.hidden = true;
  });
  on(session, "fault", ({ detail }) => bench.fault(detail));
  onPress(notice, { retry: () => session.send(), dismiss: () => (notice.hidden = true) });
  on(window, "beforeunload", (event) => {
    bench.save();
    if (session.pending && session.view) event.preventDefault();
  });
}

function followStage() {
  on(stage, "choose", ({ detail }) => {
    const [kind, at] = detail?.split(" ") ?? [];
    if (kind === "found") proposals.choose(Number(at), false);
    else if (kind === "line") bench.transcribe(Number(at));
    else bench.choose(null);
  });
  on(stage, "point", ({ detail }) => {
    for (const row of byId("lines").children) row.classList.toggle("is-lit", detail === `line ${row.dataset.line}`);
  });
  on(stage, "draw", ({ detail }) => bench.drawn(detail));
  on(stage, "reshape", ({ detail }) => bench.reshape(detail));
  on(stage, "view", () => bench.place());
  for (const input of document.querySelectorAll("[name=tool]")) on(input, "change", () => bench.setTool(input.value));
  on(byId("marker").control, "input", () => bench.setMarker());
}

function walk(by) {
  const from = (at, count) => (at === null ? (by > 0 ? 0 : count - 1) : Math.min(Math.max(at + by, 0), count - 1));
  if (proposals.all.length && !bench.line) return proposals.choose(from(proposals.chosen, proposals.all.length));
  bench.choose(from(bench.chosen, session.lines.length));
  stage.reveal(true);
}

function followStageKeys() {
  const remove = () => (proposals.chosen === null ? bench.deleteLine() : proposals.settle(false));
  const keys = {
    n: () => walk(1),
    p: () => walk(-1),
    a: () => bench.addBelow(),
    0: () => stage.fit(),
    Enter: () => (proposals.chosen === null ? bench.transcribe(bench.chosen ?? 0) : proposals.settle(true)),
    Delete: remove,
    Backspace: remove,
    Escape: () => (stage.tool === "select" ? bench.choose(null) : bench.setTool("select")),
    "Alt ArrowUp": () => bench.moveLine(-1),
    "Alt ArrowDown": () => bench.moveLine(1),
  };
  for (const [key, tool] of Object.entries(TOOLS)) keys[key] = () => bench.setTool(tool);
  for (const [key, [dx, dy]] of Object.entries(ARROWS)) {
    keys[key] = () => stage.nudge(dx, dy, false);
    keys[`Shift ${key}`] = () => stage.nudge(dx, dy, true);
  }
  // The zoom buttons within it keep their own keys.
  const own = Object.entries(keys).map(([key, act]) => [key, (event) => event.target === stage.element && act()]);
  onKeys(stage.element, Object.fromEntries(own));
}

function followBox() {
  const isOneRow = () => box.input.scrollHeight < 2 * parseFloat(getComputedStyle(box.input).lineHeight) - 2;
  onKeys(box.input, {
    Enter: () => bench.step(1),
    "Shift Enter": () => bench.step(-1),
    ArrowDown: () => isOneRow() && bench.step(1),
    ArrowUp: () => isOneRow() && bench.step(-1),
    "Ctrl Enter": () => bench.divideLine(),
    "Alt Enter": () => bench.addBelow(),
    "Alt ArrowUp": () => bench.moveLine(-1),
    "Alt ArrowDown": () => bench.moveLine(1),
    "Alt t": () => {
      bench.selectInBox();
      return bench.spans.length > 0 && tagForm.focus(); // on a Mac it may be a dagger
    },
    Escape: () => {
      box.show(bench.line, true);
      toImage();
    },
  });
  on(box.input, "blur", () => document.hasFocus() && bench.save());
  for (const type of ["keyup", "pointerup", "select"]) on(box.input, type, () => bench.selectInBox());
}

function followText() {
  const list = byId("lines");
  const lineAt = ({ target }) => Number(target.closest("li")?.dataset.line);
  on(list, "click", (event) => {
    if (lineAt(event) >= 0 && (event.target.closest("button") || !selectedSpan())) bench.transcribe(lineAt(event));
  });
  on(list, "pointerover", (event) => stage.light(`line ${lineAt(event)}`));
  on(list, "pointerleave", () => stage.light(null));
  on(document, "selectionchange", () => {
    const span = selectedSpan();
    if (span) bench.select([span]);
  });
  // The browser's own selection goes with the focus, so ours is shown in its place.
  on(tagForm.form, "focusin", () => {
    if (selectedSpan()) getSelection().removeAllRanges();
    bench.show();
  });
  on(tagForm.form, "submit", (event) => {
    event.preventDefault();
    bench.tag();
  });
  const cancel = () => {
    getSelection().removeAllRanges();
    if (bench.line) bench.transcribe(bench.chosen, false);
    else bench.select([]);
  };
  onPress(tagForm.form, { cancel });
  onKeys(tagForm.form, { Escape: cancel, Enter: ({ target }) => target.matches("select") && tagForm.form.requestSubmit() });
  on(byId("paste"), "submit", async (event) => {
    event.preventDefault();
    const lines = event.target.elements.lines.value.split("\n").map(cleaned).filter(Boolean).map((text) => ({ text }));
    bench.choose(null);
    if (!(await session.edit({ action: "add", at: endOfText(session.lines), lines }))) return;
    event.target.reset();
    byId("paste").open = false;
  });
}

function followHead() {
  const isTyping = ({ target }) => (target === box.input ? box.isDirty : target.matches("input[type=text], textarea"));
  const travel = (direction) => (event) => !isTyping(event) && (byId(direction).disabled && !session.pending ? null : bench.travel(direction));
  const turn = (by) => (event) => (event.target === box.input || !event.target.closest(".pane, select")) && bench.turnBy(by);
  onKeys(document, { "Ctrl z": travel("undo"), "Ctrl Shift z": travel("redo"), "Ctrl y": travel("redo"), PageUp: turn(-1), PageDown: turn(1) });
  for (const direction of ["undo", "redo"]) on(byId(direction), "click", () => bench.travel(direction));
  on(byId("previous-folio"), "click", () => bench.turnBy(-1));
  on(byId("next-folio"), "click", () => bench.turnBy(1));
  on(byId("folio"), "change", ({ target }) => bench.turn(target.value));
  on(byId("image"), "change", ({ target }) => stage.showImage(session.view.images[target.selectedIndex]));
  const menu = document.querySelector(".menu");
  on(document, "pointerdown", ({ target }) => (menu.open &&= menu.contains(target)));
  onKeys(menu, { Escape: () => menu.firstElementChild.click() });
  on(byId("label"), "submit", async (event) => {
    event.preventDefault();
    bench.choose(null);
    if (await session.edit({ action: "label", label: event.target.elements.label.value })) menu.open = false;
  });
  // An export must have the last line that was typed.
  for (const link of document.querySelectorAll(".bench-head a[download], #read")) {
    on(link, "click", async (event) => {
      if (!session.pending) return;
      event.preventDefault();
      await session.settled();
      link.click();
    });
  }
}

followSession();
followStage();
switchPanes();
await session.open(dataset.folio);
if (session.view) [followStageKeys, followBox, followText, followHead].forEach((follow) => follow());
