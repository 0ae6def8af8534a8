// The state of the workbench (the chosen line, the selected spans) and the actions on it.

import { byId, codePointLength, createElement } from "./dom.js";
import { boxOf, insertionIndex, rectangle, shapeBelow, turned } from "./geometry.js";
import { showHeader } from "./header.js";
import { Inspector } from "./inspector.js";
import { rangesIn, scrollToLine, showHistory, showLines, showXml, tintOf } from "./panes.js";
import { Proposals } from "./proposals.js";
import { Session } from "./session.js";
import { Stage } from "./stage.js";
import { spansOf, TagForm } from "./tagging.js";
import { TranscriptionBox } from "./transcription-box.js";

export class Workbench {
  #data;
  #shownView = null;
  #isInBox = false;
  #interruptedLine = null;
  chosen = null;
  spans = [];
  isRedrawing = false;

  constructor(data) {
    this.#data = data;
    this.session = new Session(data.api, data.token);
    this.stage = new Stage(byId("stage"), data.images);
    this.box = new TranscriptionBox();
    this.tagForm = new TagForm();
    this.proposals = new Proposals(this);
    this.inspector = new Inspector(this);
  }

  get line() {
    return this.session.lines[this.chosen];
  }

  showStatus(message) {
    byId("status").textContent = message;
  }

  show() {
    const { view, lines, isLoading } = this.session;
    if (view !== this.#shownView) this.#showView(view);
    if (!this.line) this.chosen = null;
    const zones = lines.map((line, index) => ({
      ...line,
      key: `line ${index}`,
      classes: [!line.text && "is-empty", !line.has_zone && "is-estimate"],
    }));
    const tags = view.tags.map((tag) => ({ outlines: tag.outlines, tint: tintOf(tag) }));
    const key =
      this.proposals.chosen === null ? `line ${this.chosen}` : `found ${this.proposals.chosen}`;
    this.stage.show(
      [...zones.filter(({ outline }) => outline.length), ...this.proposals.zones],
      tags,
      key,
    );
    this.box.show(this.line, false);
    this.box.input.readOnly = isLoading;
    showLines(lines, this.chosen, this.#isInBox || !getSelection().toString() ? this.spans : []);
    this.tagForm.show(view.hierarchies, this.#selectedText());
    this.inspector.show();
    this.proposals.show();
    byId("hint").hidden = !!this.line || !this.tagForm.section.hidden;
    this.place();
  }

  place() {
    this.box.place(this.stage.chosenScreenBox);
    this.proposals.place(this.stage.chosenScreenBox);
  }

  #showView(view) {
    if (view.folio !== this.#shownView?.folio) this.#open(view);
    this.#shownView = view;
    showHeader(view);
    byId("find").disabled = !view.images.length;
    showXml(view.xml);
    showHistory(view);
  }

  #open(view) {
    this.chosen = null;
    this.#interruptedLine = null;
    this.spans = [];
    this.isRedrawing = false;
    this.proposals.clear();
    this.stage.open(view);
    this.setMarker();
    byId("image").replaceChildren(
      ...view.images.map(({ caption, name }) => new Option(caption || name)),
    );
    byId("image").hidden = view.images.length < 2;
    byId("label").elements.label.value = view.folio;
    byId("pane-text").scrollTop = 0;
    history.replaceState(null, "", `?${new URLSearchParams({ folio: view.folio })}`);
  }

  showError({ message, unsaved = [], mayRetry = false, isRefusal = false }) {
    const notice = byId("fault");
    const typed = isRefusal && this.box.takeUnsavedText();
    const texts = typed ? [...unsaved, typed] : unsaved;
    notice.hidden = false;
    // "ID has changed" begins with a version's id, which must keep its case.
    const sentence = message.replace(
      /^[a-z]+ (?!has changed)/,
      (word) => word[0].toUpperCase() + word.slice(1),
    );
    notice.querySelector("p").textContent = texts.length ? `${sentence} Not saved:` : sentence;
    notice
      .querySelector("ul")
      .replaceChildren(...texts.map((text) => createElement("li", {}, text)));
    notice.querySelector("[name=retry]").hidden = !mayRetry;
    this.showStatus(mayRetry ? "Not saved yet" : "");
  }

  setTool(name) {
    document.querySelector(`[name="tool"][value="${name}"]`).checked = true;
    this.stage.tool = name;
    byId("marker").hidden = name !== "line" && name !== "freehand";
  }

  // The slider counts thousandths of the folio's height.
  setMarker() {
    this.stage.markerWidth = (byId("marker").control.value * this.session.view.height) / 1000;
  }

  // Sends any text that has been typed and any zone that has been nudged.
  save() {
    this.stage.flushNudge();
    const text = this.session.isLoading ? null : this.box.takeUnsavedText();
    if (text !== null) this.session.edit({ action: "text", line: this.chosen, text });
  }

  choose(index) {
    this.save();
    if (!this.session.view) return;
    this.chosen = index;
    this.#interruptedLine = null;
    this.proposals.chosen = null;
    this.isRedrawing = false;
    this.box.show(this.line, true);
    this.select([]);
    scrollToLine(index);
  }

  transcribe(index, mayZoom = true) {
    this.choose(index);
    this.stage.reveal(mayZoom);
    this.box.focus();
  }

  // Deselects after a click beside the zones. The click may be a stray one, so typing can resume.
  interrupt() {
    const index = this.chosen ?? this.#interruptedLine;
    this.choose(null);
    this.#interruptedLine = index;
  }

  // Puts the cursor back into the line in hand. Returns false if there is none.
  resumeTyping() {
    const index = this.chosen ?? this.#interruptedLine;
    if (!this.session.lines[index]) {
      this.showStatus("Choose a line to type into");
      return false;
    }
    this.transcribe(index, false);
    return true;
  }

  stepLine(delta) {
    if (this.session.lines[this.chosen + delta]) return this.transcribe(this.chosen + delta);
    this.save();
    if (!this.session.pending) {
      this.showStatus(
        delta > 0 ? "That is the folio’s last line" : "That is the folio’s first line",
      );
    }
  }

  editLine(edit) {
    this.save();
    return this.session.edit({ line: this.chosen, ...edit });
  }

  // Makes an edit that renumbers the lines, and then chooses the line with the index `next`.
  #rearrange(edit, next) {
    if (this.session.isLoading) return;
    this.choose(null);
    this.session.edit(edit);
    if (this.session.lines[next]) this.transcribe(next, false);
  }

  moveLine(delta) {
    const isPassed = (index) => this.session.lines[index]?.is_aside && !this.line?.is_aside;
    let to = this.chosen + delta;
    while (isPassed(to) && isPassed(to + delta)) to += delta; // a note is passed as a whole
    if (this.line && this.session.lines[to]) {
      this.#rearrange({ action: "move", line: this.chosen, to }, to);
    }
  }

  deleteLine() {
    if (!this.line) return;
    this.#rearrange({ action: "delete", line: this.chosen }, null);
    this.stage.element.focus({ preventScroll: true });
  }

  splitLine() {
    const [cursor] = this.box.selection;
    if (cursor > 0 && cursor < codePointLength(this.box.text)) {
      this.#rearrange({ action: "split", line: this.chosen, at: cursor }, this.chosen + 1);
    }
  }

  // With no line to go by, the new zone lies in the middle of what is in view.
  addBelow() {
    this.save();
    const { lines } = this.session;
    const { map, markerWidth, turns } = this.stage;
    const centre = map.project(map.getCenter(), 0);
    const halfWidth = map.getSize().x / 4 / 2 ** map.getZoom();
    const middle = rectangle({
      left: centre.x - halfWidth,
      right: centre.x + halfWidth,
      top: centre.y,
      bottom: centre.y + markerWidth,
    });
    const shape = this.line?.outline.length
      ? shapeBelow(lines, this.chosen, turns)
      : turned(middle, -turns);
    const index = this.line ? this.chosen + 1 : insertionIndex(lines, shape, turns);
    this.#rearrange({ action: "add", at: index, lines: [shape] }, index);
  }

  toggleRedraw() {
    this.isRedrawing = !this.isRedrawing;
    if (this.isRedrawing && ["select", "region"].includes(this.stage.tool)) {
      this.setTool("rectangle");
    }
    this.show();
  }

  handleDrawn({ tool, shape }) {
    if (tool === "region") return this.#selectRegion(boxOf(shape.outline));
    if (this.line && (this.isRedrawing || !this.line.has_zone)) {
      this.reshape(shape);
      const next = this.session.lines[this.chosen + 1];
      const goesOn = !this.isRedrawing && next && !next.has_zone;
      return this.transcribe(goesOn ? this.chosen + 1 : this.chosen, false);
    }
    const index = insertionIndex(this.session.lines, shape, this.stage.turns);
    this.#rearrange({ action: "add", at: index, lines: [shape] }, index);
  }

  reshape(shape) {
    if (this.proposals.chosen !== null) return this.proposals.reshape(shape);
    this.session.edit({ action: "shape", lines: [{ line: this.chosen, ...shape }] });
  }

  select(spans, isInBox = false) {
    this.spans = spans;
    this.#isInBox = isInBox;
    this.stage.sketch([]);
    this.show();
  }

  selectInBox() {
    const [from, to] = this.box.selection;
    if (from < to) {
      this.save();
      this.select([{ start: [this.chosen, from], end: [this.chosen, to] }], true);
    } else if (this.#isInBox && this.spans.length) {
      this.select([], true);
    }
  }

  async #selectRegion({ left, top, width, height }) {
    this.choose(null);
    await this.session.whenIdle();
    const { view } = this.session;
    const xywh = [left, top, width, height].map((number) => number.toFixed(1));
    const contents = await this.session.get(
      `${this.#data.region}&${new URLSearchParams({ folio: view.folio, xywh })}`,
    );
    if (!contents || this.session.view !== view) return;
    this.select(spansOf(contents.regions, view.lines));
    this.stage.sketch(contents.regions.flatMap((region) => region.outlines));
    if (this.spans.length) this.tagForm.focus();
    else this.showStatus("No transcribed text lies in that region");
  }

  #selectedText() {
    const pieces = this.session.lines.flatMap(({ text }, index) =>
      rangesIn(this.spans, index, text).map(({ from, to }) => [...text].slice(from, to).join("")),
    );
    return pieces.join(" ").trim();
  }

  async tag(fields) {
    const { spans } = this;
    this.save();
    const answer = this.session.edit({ action: "tag", ...fields, spans });
    this.#leaveSelection();
    const isTagged = await answer;
    if (this.spans.length || this.box.isDirty) return; // the editor has gone on
    if (isTagged) this.tagForm.clear();
    else this.select(spans);
  }

  // Makes the selection an abbreviation. The line then reads with the expansion.
  expand(expansion) {
    const [{ start, end }, ...others] = this.spans;
    if (others.length || start[0] !== end[0]) {
      return this.showError({ message: "Select an abbreviation within one line." });
    }
    this.save();
    this.session.edit({
      action: "expand",
      line: start[0],
      start: start[1],
      end: end[1],
      expansion,
    });
    this.tagForm.clear();
    this.#leaveSelection();
  }

  // Returns to the line, with the cursor after what was selected so that typing does not replace it.
  #leaveSelection() {
    const { input } = this.box;
    const [line] = this.spans[0].start;
    const lettersAfter = line === this.chosen ? input.value.length - input.selectionEnd : 0;
    getSelection().removeAllRanges();
    this.transcribe(line, false);
    const cursor = Math.max(input.value.length - lettersAfter, 0);
    input.setSelectionRange(cursor, cursor);
  }

  insertGap(attributes) {
    const [at] = this.box.selection;
    this.editLine({ action: "gap", at, spaced: this.box.isBetweenWords, attributes });
    this.box.focus();
  }

  async undoOrRedo(direction) {
    this.save();
    this.#interruptedLine = null;
    const isInBox = document.activeElement === this.box.input;
    this.select([]);
    await this.session.undoOrRedo(direction);
    if (isInBox && !this.line) this.stage.element.focus({ preventScroll: true });
  }

  openFolio(label) {
    if (label === undefined) return;
    this.choose(null);
    this.session.open(label);
  }

  stepFolio(delta) {
    const { folios, folio } = this.session.view;
    this.openFolio(folios[folios.indexOf(folio) + delta]);
  }
}
