// A passage with its folios: pointing at the text lights the image, and the other way.
//
// It sends "folio" ({label, wall}) when another folio comes into view.

import { keep, pictureOf } from "../tools/bookmarks/store.js";
import { fetchJson } from "../requests.js";
import { showFound } from "./box-contents.js";
import { Viewer } from "./viewer.js";

const DWELL = 250; // milliseconds; the text does not scroll for a pointer that is only passing

// The mode goes along from page to page, where the browser lets it be kept.
function remembered(mode) {
  try {
    if (mode) sessionStorage.setItem("dl-facsimile", mode);
    return sessionStorage.getItem("dl-facsimile");
  } catch {
    return mode;
  }
}

export class Facsimile extends EventTarget {
  #root;
  #main;
  #viewer;
  #entries;
  #loaded = new Map();
  #closing = new AbortController();
  #shown = null;
  #wanted = null;
  #box = null;
  #pointed = {};
  #scrolling = 0;
  #asked = 0;

  // `root` is the section of tools/folios/above.html, and the text is among its siblings.
  constructor(root, label = "") {
    super();
    this.#root = root;
    this.#main = root.parentElement;
    this.#entries = JSON.parse(root.dataset.folios);
    this.#part("live").hidden = false;
    this.#viewer = new Viewer(this.#part("stage"), root.dataset.images);
    this.#hearViewer();
    this.#hearControls();
    this.#setMode(remembered());
    const first = this.#entries.find((each) => each.label === label) ?? this.#entries.find((each) => each.first);
    this.#show(first.key);
  }

  close() {
    this.#closing.abort();
    this.#shown = this.#wanted = null;
    clearTimeout(this.#scrolling);
    this.#viewer.map.stop().remove();
  }

  #part(name) {
    return this.#root.querySelector(`.facsimile-${name}`);
  }

  #control(name) {
    return this.#root.querySelector(`[name="${name}"]`);
  }

  #say(text) {
    this.#part("caption").textContent = text;
  }

  #hearViewer() {
    for (const [type, delay] of [["point", DWELL], ["choose", 0]]) {
      this.#viewer.addEventListener(type, ({ detail }) => {
        if (!this.#shown) return;
        this.#light(detail);
        this.#followInText(detail.line, delay);
      });
    }
    this.#viewer.addEventListener("box", ({ detail }) => {
      this.#setSelecting(false);
      this.#readBox(detail);
    });
    this.#viewer.addEventListener("fault", ({ detail }) => this.#say(detail));
    this.#viewer.map.on("moveend", () => this.#showTip(this.#pointed.line));
  }

  #hearControls() {
    const on = (element, type, action) => element.addEventListener(type, action, { signal: this.#closing.signal });
    on(this.#main, "pointermove", (event) => this.#pointAtText(event));
    on(this.#main, "click", (event) => this.#pointAtText(event));
    on(this.#part("stage"), "keydown", (event) => this.#followKey(event));
    on(this.#part("modes"), "change", ({ target }) => this.#setMode(remembered(target.value)));
    on(this.#control("folio"), "change", ({ target }) => this.#show(target.value));
    on(this.#control("outlines"), "change", ({ target }) => this.#root.classList.toggle("has-outlines", target.checked));
    on(this.#control("select"), "click", ({ target }) => this.#setSelecting(target.ariaPressed !== "true"));
    on(this.#control("close"), "click", () => this.#closeBox());
    on(this.#control("keep"), "click", () => this.#bookmark());
  }

  #followKey(event) {
    const actions = {
      n: () => this.#step(1),
      p: () => this.#step(-1),
      b: () => this.#bookmark(),
      Enter: () => this.#viewer.selectView(),
      Escape: () => this.#closeBox(),
    };
    const isPlain = !(event.ctrlKey || event.metaKey || event.altKey);
    if (this.#shown && isPlain && event.target === this.#part("stage")) actions[event.key]?.();
  }

  async #show(key) {
    const entry = (this.#wanted = this.#entries.find((each) => each.key === key));
    if (!entry || entry === this.#shown) return;
    try {
      if (!this.#loaded.has(key)) this.#loaded.set(key, fetchJson(entry.source));
      const folio = await this.#loaded.get(key);
      if (entry === this.#wanted && entry !== this.#shown) this.#present(entry, folio);
    } catch (error) {
      this.#loaded.delete(key);
      this.#say(`Folio ${entry.label} cannot be loaded: ${error.message}`);
    }
  }

  #present(entry, folio) {
    this.#shown = entry;
    this.#control("folio").value = entry.key;
    this.#part("wall").href = entry.wall;
    this.#root.classList.toggle("has-no-image", !folio.images.length);
    this.#closeBox();
    this.#part("blends").replaceChildren(...folio.images.slice(1).map((image, at) => this.#slider(image, at + 1)));
    this.#viewer.show(folio, entry.marks);
    this.#light({});
    this.dispatchEvent(new CustomEvent("folio", { detail: entry }));
  }

  #slider(image, at) {
    const label = document.createElement("label");
    const input = Object.assign(document.createElement("input"), { type: "range", name: "blend", value: 0 });
    input.addEventListener("input", () => this.#viewer.blend(at, input.value / 100));
    label.append(`${image.caption || image.name} `, input);
    return label;
  }

  #inText(line, word) {
    const all = (selector) => [...this.#main.querySelectorAll(selector)];
    const pieces = line ? all(`span[data-folio="${this.#shown.key}"][data-line="${line.start}"]`) : [];
    return [...pieces, ...(word ? all(`span[data-zone="${word.start}"]`) : [])];
  }

  #light({ line, word }) {
    if (line && line === this.#pointed.line && word === this.#pointed.word) return;
    this.#pointed = { line, word };
    for (const lit of this.#main.querySelectorAll("span.is-pointed")) lit.classList.remove("is-pointed");
    for (const piece of this.#inText(line, word)) piece.classList.add("is-pointed");
    this.#viewer.light(line, word);
    const place = [this.#shown.label, line?.line].filter(Boolean).join(".");
    const idle = this.#viewer.folio.images.length ? "" : ". The library has no image of it";
    this.#say(line ? `${place}  ${line.text}` : `Folio ${place}${idle}`);
    this.#showTip(line);
  }

  #showTip(line) {
    const tip = this.#part("tip");
    tip.hidden = !line || this.#root.dataset.mode !== "tooltip";
    if (tip.hidden) return;
    tip.textContent = line.text;
    const [frame, zone] = [this.#part("frame").getBoundingClientRect(), this.#viewer.placeOf(line)];
    const within = (value, most) => `${Math.max(Math.min(value, most), 0)}px`;
    tip.style.left = "0";
    tip.style.left = within(zone.left - frame.left, frame.width - tip.offsetWidth);
    tip.style.top = within(zone.bottom - frame.top + 4, frame.height - tip.offsetHeight);
  }

  #followInText(line, delay) {
    clearTimeout(this.#scrolling);
    this.#scrolling = setTimeout(() => this.#inText(line)[0]?.scrollIntoView({ block: "nearest" }), delay);
  }

  async #pointAtText({ target }) {
    const piece = target.closest("span[data-line]");
    if (this.#root.contains(target)) return;
    if (piece) await this.#show(piece.dataset.folio);
    if (!this.#shown || (piece && piece.dataset.folio !== this.#shown.key)) return;
    const line = this.#viewer.folio.lines.find((each) => each.words.length && `${each.start}` === piece?.dataset.line);
    const word = line?.words.find((each) => `${each.start}` === target.closest("[data-zone]")?.dataset.zone);
    this.#light({ line, word });
    if (line) this.#viewer.reveal(word ?? line);
  }

  #step(by) {
    const lines = this.#viewer.folio.lines.filter((each) => each.words.length);
    const current = this.#pointed.line;
    const line = lines.at(current ? (lines.indexOf(current) + by) % lines.length : Math.min(by, 0));
    if (!line) return;
    this.#viewer.reveal(line);
    this.#light({ line });
    this.#followInText(line, 0);
  }

  #contents(xywh) {
    return fetchJson(`${this.#shown.region}&xywh=${xywh}`);
  }

  async #readBox(xywh) {
    const turn = ++this.#asked;
    this.#box = xywh;
    try {
      const found = await this.#contents(xywh);
      if (turn === this.#asked) showFound(this.#part("found"), found);
    } catch (error) {
      this.#say(`The box cannot be read: ${error.message}`);
    }
  }

  #closeBox() {
    this.#asked += 1;
    this.#box = null;
    this.#part("found").hidden = true;
    this.#viewer.clearBox();
  }

  // A box is kept as its lines, and anything else as its folio.
  async #bookmark() {
    if (!this.#shown) return;
    const [{ folio }, box, { wall }] = [this.#viewer, this.#box, this.#shown];
    try {
      const found = await this.#contents(box ?? [0, 0, folio.width, folio.height]);
      const { citation, url } = box && found.url ? found : folio;
      const title = citation ?? `Folio ${folio.folio}`;
      const [picture, source] = [pictureOf(found), this.#root.dataset.title];
      keep({ title, source, url: url ? `${url}#cited` : wall, picture, text: found.text, lang: this.#part("stage").lang });
      this.#say(`${title} is among your bookmarks`);
    } catch (error) {
      this.#say(`It cannot be bookmarked: ${error.message}`);
    }
  }

  #setSelecting(value) {
    this.#viewer.isSelecting = value;
    this.#control("select").setAttribute("aria-pressed", value);
  }

  #setMode(mode) {
    const input = [...this.#root.querySelectorAll("[name=mode]")].find((each) => each.value === mode);
    if (!input) return;
    input.checked = true;
    this.#root.dataset.mode = mode;
    this.#part("tip").hidden = true;
    if (this.#shown) this.#viewer.fit();
  }
}
