// Couples a passage with its folios: pointing at the text highlights the image, and vice versa.
//
// It sends "folio" ({label, wall}) when another folio comes into view.

import { fetchJson } from "../requests.js";
import { pictureOf, saveBookmark } from "../tools/bookmarks/store.js";
import { showBoxContents } from "./box-contents.js";
import { addImageControls } from "./image-controls.js";
import { Viewer } from "./viewer.js";

const HOVER_DELAY_MS = 250; // the text does not scroll for a pointer that is only passing

function loadMode() {
  try {
    return sessionStorage.getItem("dl-facsimile");
  } catch {
    return null; // the browser's storage is switched off
  }
}

function saveMode(mode) {
  try {
    sessionStorage.setItem("dl-facsimile", mode);
  } catch {
    // Without storage, the mode lasts for this page only.
  }
}

export class Facsimile extends EventTarget {
  #root;
  #main;
  #viewer;
  #entries;
  #folioRequests = new Map();
  #listeners = new AbortController();
  #shown = null;
  #requested = null;
  #box = null;
  #pointed = {};
  #scrollTimer = 0;
  #boxRequestCount = 0;

  // `root` is the section of tools/folios/above.html, and the text is among its siblings.
  constructor(root, label = "") {
    super();
    this.#root = root;
    this.#main = root.parentElement;
    this.#entries = JSON.parse(root.dataset.folios);
    this.#part("live").hidden = false;
    this.#viewer = new Viewer(this.#part("stage"), root.dataset.images);
    addImageControls(this.#viewer.map, this.#part("live"));
    this.#listenToViewer();
    this.#listenToControls();
    this.#setMode(loadMode());
    const first =
      this.#entries.find((each) => each.label === label) ??
      this.#entries.find((each) => each.first);
    this.#show(first.key);
  }

  close() {
    this.#listeners.abort();
    this.#shown = null;
    this.#requested = null;
    clearTimeout(this.#scrollTimer);
    this.#viewer.map.stop().remove();
  }

  #part(name) {
    return this.#root.querySelector(`.facsimile-${name}`);
  }

  #control(name) {
    return this.#root.querySelector(`[name="${name}"]`);
  }

  #setCaption(text) {
    this.#part("caption").textContent = text;
  }

  #listenToViewer() {
    for (const [type, delay] of [
      ["point", HOVER_DELAY_MS],
      ["choose", 0],
    ]) {
      this.#viewer.addEventListener(type, ({ detail }) => {
        if (!this.#shown) return;
        this.#highlight(detail);
        this.#scrollTextTo(detail.line, delay);
      });
    }
    this.#viewer.addEventListener("box", ({ detail }) => {
      this.#setSelecting(false);
      this.#readBox(detail);
    });
    this.#viewer.addEventListener("failure", ({ detail }) => this.#setCaption(detail));
    this.#viewer.map.on("moveend", () => this.#showTip(this.#pointed.line));
  }

  #listenToControls() {
    const on = (element, type, action) =>
      element.addEventListener(type, action, { signal: this.#listeners.signal });
    on(this.#main, "pointermove", (event) => this.#pointAtText(event));
    on(this.#main, "click", (event) => this.#pointAtText(event));
    on(this.#part("stage"), "keydown", (event) => this.#handleKey(event));
    on(this.#part("live"), "fullscreenchange", () => this.#shown && this.#viewer.fit());
    on(this.#part("modes"), "change", ({ target }) => {
      saveMode(target.value);
      this.#setMode(target.value);
    });
    on(this.#control("folio"), "change", ({ target }) => this.#show(target.value));
    on(this.#control("outlines"), "change", ({ target }) =>
      this.#root.classList.toggle("has-outlines", target.checked),
    );
    on(this.#control("select"), "click", ({ target }) =>
      this.#setSelecting(target.ariaPressed !== "true"),
    );
    on(this.#control("close"), "click", () => this.#closeBox());
    on(this.#control("keep"), "click", () => this.#bookmark());
  }

  #handleKey(event) {
    const actions = {
      n: () => this.#step(1),
      p: () => this.#step(-1),
      b: () => this.#bookmark(),
      Enter: () => this.#viewer.selectView(),
      Escape: () => this.#closeBox(),
    };
    const hasNoModifier = !(event.ctrlKey || event.metaKey || event.altKey);
    if (this.#shown && hasNoModifier && event.target === this.#part("stage")) {
      actions[event.key]?.();
    }
  }

  async #show(key) {
    const entry = this.#entries.find((each) => each.key === key);
    this.#requested = entry;
    if (!entry || entry === this.#shown) return;
    try {
      if (!this.#folioRequests.has(key)) this.#folioRequests.set(key, fetchJson(entry.source));
      const folio = await this.#folioRequests.get(key);
      if (entry === this.#requested && entry !== this.#shown) this.#present(entry, folio);
    } catch (error) {
      this.#folioRequests.delete(key);
      this.#setCaption(`Folio ${entry.label} cannot be loaded: ${error.message}`);
    }
  }

  #present(entry, folio) {
    this.#shown = entry;
    this.#control("folio").value = entry.key;
    this.#part("wall").href = entry.wall;
    this.#root.classList.toggle("has-no-image", !folio.images.length);
    this.#closeBox();
    this.#part("blends").replaceChildren(
      ...folio.images.slice(1).map((image, index) => this.#createBlendSlider(image, index + 1)),
    );
    this.#viewer.show(folio, entry.marks);
    this.#highlight({});
    this.dispatchEvent(new CustomEvent("folio", { detail: entry }));
  }

  #createBlendSlider(image, index) {
    const label = document.createElement("label");
    const input = Object.assign(document.createElement("input"), {
      type: "range",
      name: "blend",
      value: 0,
    });
    input.addEventListener("input", () => this.#viewer.blend(index, input.value / 100));
    label.append(`${image.caption || image.name} `, input);
    return label;
  }

  #spansInText(line, word) {
    const all = (selector) => [...this.#main.querySelectorAll(selector)];
    const pieces = line
      ? all(`span[data-folio="${this.#shown.key}"][data-line="${line.start}"]`)
      : [];
    return [...pieces, ...(word ? all(`span[data-zone="${word.start}"]`) : [])];
  }

  #highlight({ line, word }) {
    if (line && line === this.#pointed.line && word === this.#pointed.word) return;
    this.#pointed = { line, word };
    for (const highlighted of this.#main.querySelectorAll("span.is-pointed")) {
      highlighted.classList.remove("is-pointed");
    }
    for (const piece of this.#spansInText(line, word)) piece.classList.add("is-pointed");
    this.#viewer.highlight(line, word);
    const place = [this.#shown.label, line?.line].filter(Boolean).join(".");
    const noImageNote = this.#viewer.folio.images.length ? "" : ". The library has no image of it";
    this.#setCaption(line ? `${place}  ${line.text}` : `Folio ${place}${noImageNote}`);
    this.#showTip(line);
  }

  #showTip(line) {
    const tip = this.#part("tip");
    tip.hidden = !line || this.#root.dataset.mode !== "tooltip";
    if (tip.hidden) return;
    tip.textContent = line.text;
    const frame = this.#part("frame").getBoundingClientRect();
    const zone = this.#viewer.screenBoxOf(line);
    const clampToPixels = (value, max) => `${Math.max(Math.min(value, max), 0)}px`;
    tip.style.left = "0";
    tip.style.left = clampToPixels(zone.left - frame.left, frame.width - tip.offsetWidth);
    tip.style.top = clampToPixels(zone.bottom - frame.top + 4, frame.height - tip.offsetHeight);
  }

  #scrollTextTo(line, delay) {
    clearTimeout(this.#scrollTimer);
    this.#scrollTimer = setTimeout(
      () => this.#spansInText(line)[0]?.scrollIntoView({ block: "nearest" }),
      delay,
    );
  }

  async #pointAtText({ target }) {
    const piece = target.closest("span[data-line]");
    if (this.#root.contains(target)) return;
    if (piece) await this.#show(piece.dataset.folio);
    if (!this.#shown || (piece && piece.dataset.folio !== this.#shown.key)) return;
    const line = this.#viewer.folio.lines.find(
      (each) => each.words.length && `${each.start}` === piece?.dataset.line,
    );
    const word = line?.words.find(
      (each) => `${each.start}` === target.closest("[data-zone]")?.dataset.zone,
    );
    this.#highlight({ line, word });
    if (line) this.#viewer.reveal(word ?? line);
  }

  #step(delta) {
    const lines = this.#viewer.folio.lines.filter((each) => each.words.length);
    const current = this.#pointed.line;
    const firstOrLast = delta > 0 ? 0 : -1;
    const line = lines.at(current ? (lines.indexOf(current) + delta) % lines.length : firstOrLast);
    if (!line) return;
    this.#viewer.reveal(line);
    this.#highlight({ line });
    this.#scrollTextTo(line, 0);
  }

  #fetchBoxContents(xywh) {
    return fetchJson(`${this.#shown.region}&xywh=${xywh}`);
  }

  async #readBox(xywh) {
    const requestNumber = ++this.#boxRequestCount;
    this.#box = xywh;
    try {
      const contents = await this.#fetchBoxContents(xywh);
      if (requestNumber === this.#boxRequestCount) showBoxContents(this.#part("found"), contents);
    } catch (error) {
      this.#setCaption(`The box cannot be read: ${error.message}`);
    }
  }

  #closeBox() {
    this.#boxRequestCount += 1;
    this.#box = null;
    this.#part("found").hidden = true;
    this.#viewer.clearBox();
  }

  // Bookmarks the lines in the drawn box, or the whole folio if there is no box.
  async #bookmark() {
    if (!this.#shown) return;
    const { folio } = this.#viewer;
    const box = this.#box;
    const { wall } = this.#shown;
    try {
      const contents = await this.#fetchBoxContents(box ?? [0, 0, folio.width, folio.height]);
      const { citation, url } = box && contents.url ? contents : folio;
      const title = citation ?? `Folio ${folio.folio}`;
      const picture = pictureOf(contents);
      const source = this.#root.dataset.title;
      saveBookmark({
        title,
        source,
        url: url ? `${url}#cited` : wall,
        picture,
        text: contents.text,
        lang: this.#part("stage").lang,
      });
      this.#setCaption(`${title} is among your bookmarks`);
    } catch (error) {
      this.#setCaption(`It cannot be bookmarked: ${error.message}`);
    }
  }

  #setSelecting(value) {
    this.#viewer.isSelecting = value;
    this.#control("select").setAttribute("aria-pressed", value);
  }

  #setMode(mode) {
    const input = [...this.#root.querySelectorAll("[name=mode]")].find(
      (each) => each.value === mode,
    );
    if (!input) return;
    input.checked = true;
    this.#root.dataset.mode = mode;
    this.#part("tip").hidden = true;
    if (this.#shown) this.#viewer.fit();
  }
}
