// What the editor has chosen and selected, and what can be done with it.

import { Box } from "./transcription-box.js";
import { byId, lengthOf, make } from "./dom.js";
import { below, boxOf, placeAmong, rectangle } from "./geometry.js";
import { Inspector } from "./inspector.js";
import { rangesIn, scrollToLine, showHistory, showLines, showXml, tintOf } from "./panes.js";
import { Proposals } from "./proposals.js";
import { Session } from "./session.js";
import { Stage } from "./stage.js";
import { TagForm, spansOf } from "./tagging.js";

export class Bench {
  #data;
  #shown = null;
  #isInBox = false;
  chosen = null;
  spans = [];
  isRedrawing = false;

  constructor(data) {
    this.#data = data;
    this.session = new Session(data.api, data.token);
    this.stage = new Stage(byId("stage"), data.images);
    this.box = new Box();
    this.tagForm = new TagForm();
    this.proposals = new Proposals(this);
    this.inspector = new Inspector(this);
  }

  get line() {
    return this.session.lines[this.chosen];
  }

  say(message) {
    byId("status").textContent = message;
  }

  show() {
    const { view, lines, isBlind } = this.session;
    if (view !== this.#shown) this.#showView(view);
    if (!this.line) this.chosen = null;
    const zones = lines.map((line, at) => ({ ...line, key: `line ${at}`, classes: [!line.text && "is-empty", !line.has_zone && "is-estimate"] }));
    const tags = view.tags.map((tag) => ({ outlines: tag.outlines, tint: tintOf(tag) }));
    const key = this.proposals.chosen === null ? `line ${this.chosen}` : `found ${this.proposals.chosen}`;
    this.stage.show([...zones.filter(({ outline }) => outline.length), ...this.proposals.zones], tags, key);
    this.box.show(this.line, false);
    this.box.input.readOnly = isBlind;
    showLines(lines, this.chosen, this.#isInBox || !getSelection().toString() ? this.spans : []);
    this.tagForm.show(view.hierarchies, this.#selectedText());
    this.inspector.show();
    this.proposals.show();
    byId("hint").hidden = !!this.line || !this.tagForm.form.hidden;
    this.place();
  }

  place() {
    this.box.place(this.stage.place);
    this.proposals.place(this.stage.place);
  }

  #showView(view) {
    if (view.folio !== this.#shown?.folio) this.#open(view);
    this.#shown = view;
    const at = view.folios.indexOf(view.folio);
    byId("folio").replaceChildren(...view.folios.map((label) => new Option(`Folio ${label}`, label, false, label === view.folio)));
    byId("previous-folio").disabled = at === 0;
    byId("next-folio").disabled = at === view.folios.length - 1;
    for (const [name, step] of [["undo", view.step], ["redo", view.step + 1]]) {
      const entry = view.history.find((each) => each.step === step);
      Object.assign(byId(name), { disabled: !entry, title: entry?.title ?? "" });
    }
    if (view.url) byId("read").href = view.url;
    byId("find").disabled = !view.images.length;
    showXml(view.xml);
    showHistory(view);
  }

  #open(view) {
    [this.chosen, this.spans, this.isRedrawing] = [null, [], false];
    this.proposals.clear();
    this.stage.open(view);
    this.setMarker();
    byId("image").replaceChildren(...view.images.map(({ caption, name }) => new Option(caption || name)));
    byId("image").hidden = view.images.length < 2;
    byId("label").elements.label.value = view.folio;
    byId("pane-text").scrollTop = 0;
    history.replaceState(null, "", `?${new URLSearchParams({ folio: view.folio })}`);
  }

  fault({ message, unsaved = [], mayRetry = false, isRefusal = false }) {
    const [notice, typed] = [byId("fault"), isRefusal && this.box.take()];
    const texts = [...unsaved, ...(typed ? [typed] : [])];
    notice.hidden = false;
    notice.querySelector("p").textContent = message.replace(/^[a-z]+ (?!has changed)/, (word) => word[0].toUpperCase() + word.slice(1)) + (texts.length ? " Not saved:" : "");
    notice.querySelector("ul").replaceChildren(...texts.map((text) => make("li", {}, text)));
    notice.querySelector("[name=retry]").hidden = !mayRetry;
    this.say(mayRetry ? "Not saved yet" : "");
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

  // Whatever has been typed or nudged is sent on its way.
  save() {
    this.stage.rest();
    const text = this.session.isBlind ? null : this.box.take();
    if (text !== null) this.session.edit({ action: "text", line: this.chosen, text });
  }

  choose(at) {
    this.save();
    if (!this.session.view) return;
    [this.chosen, this.proposals.chosen, this.isRedrawing] = [at, null, false];
    this.box.show(this.line, true);
    this.select([]);
    scrollToLine(at);
  }

  transcribe(at, mayZoom = true) {
    this.choose(at);
    this.stage.reveal(mayZoom);
    this.box.focus();
  }

  step(by) {
    if (this.session.lines[this.chosen + by]) return this.transcribe(this.chosen + by);
    this.save();
    if (!this.session.pending) this.say(by > 0 ? "That is the folio’s last line" : "That is the folio’s first line");
  }

  editLine(edit) {
    this.save();
    return this.session.edit({ line: this.chosen, ...edit });
  }

  // An edit that renumbers the lines, after which one of them is to be chosen.
  #rearrange(edit, next) {
    if (this.session.isBlind) return;
    this.choose(null);
    this.session.edit(edit);
    if (this.session.lines[next]) this.transcribe(next, false);
  }

  moveLine(by) {
    const isPassed = (at) => this.session.lines[at]?.is_aside && !this.line?.is_aside;
    let to = this.chosen + by;
    while (isPassed(to) && isPassed(to + by)) to += by; // a note is passed as a whole
    if (this.line && this.session.lines[to]) this.#rearrange({ action: "move", line: this.chosen, to }, to);
  }

  deleteLine() {
    if (!this.line) return;
    this.#rearrange({ action: "delete", line: this.chosen }, null);
    this.stage.element.focus({ preventScroll: true });
  }

  divideLine() {
    const [at] = this.box.selection;
    if (at > 0 && at < lengthOf(this.box.text)) this.#rearrange({ action: "split", line: this.chosen, at }, this.chosen + 1);
  }

  // With no line to go by, the new zone lies in the middle of what is in view.
  addBelow() {
    this.save();
    const { lines } = this.session;
    const seen = this.stage.map.getBounds().pad(-0.25);
    const [top, height] = [seen.getCenter().lat, this.stage.markerWidth];
    const middle = rectangle({ left: seen.getWest(), right: seen.getEast(), top, bottom: top + height });
    const shape = this.line?.outline.length ? below(lines, this.chosen) : middle;
    const at = this.line ? this.chosen + 1 : placeAmong(lines, shape);
    this.#rearrange({ action: "add", at, lines: [shape] }, at);
  }

  toggleRedraw() {
    this.isRedrawing = !this.isRedrawing;
    if (this.isRedrawing && ["select", "region"].includes(this.stage.tool)) this.setTool("rectangle");
    this.show();
  }

  drawn({ tool, shape }) {
    if (tool === "region") return this.#selectRegion(boxOf(shape.outline));
    if (this.line && (this.isRedrawing || !this.line.has_zone)) {
      this.reshape(shape);
      const next = this.session.lines[this.chosen + 1];
      return this.transcribe(this.chosen + (!this.isRedrawing && next && !next.has_zone ? 1 : 0), false);
    }
    const at = placeAmong(this.session.lines, shape);
    this.#rearrange({ action: "add", at, lines: [shape] }, at);
  }

  reshape(shape) {
    if (this.proposals.chosen !== null) return this.proposals.reshape(shape);
    this.session.edit({ action: "shape", lines: [{ line: this.chosen, ...shape }] });
  }

  select(spans, isInBox = false) {
    [this.spans, this.#isInBox] = [spans, isInBox];
    this.stage.sketch([]);
    this.show();
  }

  selectInBox() {
    const [from, to] = this.box.selection;
    if (from < to) this.save();
    if (from < to || (this.#isInBox && this.spans.length)) this.select(from < to ? [{ start: [this.chosen, from], end: [this.chosen, to] }] : [], true);
  }

  async #selectRegion({ left, top, width, height }) {
    this.choose(null);
    await this.session.settled();
    const { view } = this.session;
    const xywh = [left, top, width, height].map((number) => number.toFixed(1));
    const found = await this.session.get(`${this.#data.region}&${new URLSearchParams({ folio: view.folio, xywh })}`);
    if (!found || this.session.view !== view) return;
    this.select(spansOf(found.regions, view.lines));
    this.stage.sketch(found.regions.flatMap((region) => region.outlines));
    if (this.spans.length) this.tagForm.focus();
    else this.say("No transcribed text lies in that region");
  }

  #selectedText() {
    const pieces = this.session.lines.flatMap(({ text }, at) => rangesIn(this.spans, at, text).map(({ from, to }) => [...text].slice(from, to).join("")));
    return pieces.join(" ").trim();
  }

  async tag() {
    const { spans } = this;
    this.save();
    if (!(await this.session.edit({ action: "tag", ...this.tagForm.value, spans }))) return;
    this.tagForm.clear();
    if (this.spans !== spans) return; // the editor has gone on
    getSelection().removeAllRanges();
    this.transcribe(spans[0].start[0], false);
  }

  async travel(direction) {
    this.save();
    const isInBox = document.activeElement === this.box.input;
    this.select([]);
    await this.session.travel(direction);
    if (isInBox && !this.line) this.stage.element.focus({ preventScroll: true });
  }

  turn(label) {
    if (label === undefined) return;
    this.choose(null);
    this.session.open(label);
  }

  turnBy(by) {
    const { folios, folio } = this.session.view;
    this.turn(folios[folios.indexOf(folio) + by]);
  }
}
