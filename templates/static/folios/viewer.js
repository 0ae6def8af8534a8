// One folio in deep zoom, with its zones over it. It knows nothing of the page around it.
//
// It sends "point" ({line, word, event}; no line when the pointer has left them all),
// "choose" (the same, for a click or a tap), "box" (xywh) and "failure" (a message).

import { folioCrs, turnOverlay, turnsOf } from "./rotation.js";
import { addSvgElement } from "./svg.js";
import { boundsOf, scanLayer } from "./tiles.js";

const MIN_BOX_PIXELS = 4; // on the screen; a shorter drag is a click
const FONT_SCALE = 0.85; // of a line's height; outlines of handwriting overlap, and type should not
const prefersReducedMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;

function pathOf(outlines) {
  return outlines.map((outline) => `M${outline.join(" ")}Z`).join("");
}

function boundsAround(element) {
  const { x, y, width, height } = element.getBBox();
  return boundsOf([x, y, width, height]);
}

function drawWord(parent, { text, setting: { x, y, angle, length, size } }) {
  const place = {
    transform: `translate(${x} ${y}) rotate(${angle})`,
    "font-size": size * FONT_SCALE,
  };
  const element = addSvgElement(parent, "text", place);
  element.textContent = text;
  // Long words are fitted to their room. A short one in much room would only be distorted.
  if (text.length * size * 0.8 > length) {
    element.setAttribute("textLength", length);
    element.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
}

export class Viewer extends EventTarget {
  #service;
  #layers = L.layerGroup();
  #targets = new WeakMap();
  #shapes = new Map();
  #box = null;
  #isSelecting = false;
  folio = null;
  scans = [];
  svg = null;

  constructor(container, service) {
    super();
    this.#service = service;
    this.map = L.map(container, {
      crs: folioCrs(),
      minZoom: -20,
      maxZoom: 2,
      zoomSnap: 0,
      zoomDelta: 0.75,
      wheelPxPerZoomLevel: 90,
      attributionControl: false,
      boxZoom: false,
      zoomAnimation: !prefersReducedMotion,
      fadeAnimation: !prefersReducedMotion,
      inertia: !prefersReducedMotion,
    });
    this.#layers.addTo(this.map);
    this.map.on("turn", () => this.svg && turnOverlay(this.svg, this.folio, turnsOf(this.map)));
    container.addEventListener("pointermove", (event) =>
      this.#emit("point", this.#targetOf(event)),
    );
    container.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch") this.#emit("point", {});
    });
    container.addEventListener("pointerdown", (event) => this.#startBox(event));
    this.map.on("click", ({ originalEvent }) =>
      this.#emit("choose", this.#targetOf(originalEvent)),
    );
  }

  // `folio` is an answer of /api/folio. Each mark has a kind, a title and an SVG path.
  show(folio, marks = []) {
    this.folio = folio;
    this.#layers.clearLayers();
    this.scans = folio.images.map((image, index) =>
      scanLayer(image, this.#service, { zIndex: index }),
    );
    for (const scan of this.scans) {
      scan.on("tileerror", () => this.#emit("failure", "The image cannot be loaded."));
    }
    this.svg = this.#draw(folio, marks);
    this.#zoomTo(this.#folioBounds);
    this.#layers.addLayer(L.svgOverlay(this.svg, this.#folioBounds));
    this.fit();
    this.blend(0, 1);
  }

  get #folioBounds() {
    return boundsOf([0, 0, this.folio.width, this.folio.height]);
  }

  // Zooms to the cited text or search hits with a margin, or else to all the writing.
  fit() {
    const marked = this.#boundsOfAll(".zone-mark:is(.cited, .hit)");
    if (marked) {
      const margin = this.folio.width / 8;
      const { lat, lng } = marked.getCenter();
      marked.extend(boundsOf([lng - 2 * margin, lat - margin, 4 * margin, 2 * margin]));
    }
    const bounds = marked ?? this.#boundsOfAll(".zone-lines path");
    this.#zoomTo(bounds ? bounds.pad(0.06) : this.#folioBounds);
  }

  // Returns the bounds around all the shapes that match, or null if none does.
  #boundsOfAll(selector) {
    const bounds = [...this.svg.querySelectorAll(selector)].map(boundsAround);
    return bounds.length ? bounds.reduce((union, next) => union.extend(next)) : null;
  }

  #zoomTo(bounds) {
    this.map.invalidateSize({ animate: false });
    this.map.options.minZoom = -20;
    this.map.setMaxBounds(null).fitBounds(bounds, { animate: false });
    this.map.options.minZoom = Math.min(
      this.map.getBoundsZoom(this.#folioBounds) - 1,
      this.map.getZoom(),
    );
    this.map.setMaxBounds(this.#folioBounds.pad(3));
  }

  // Sets the opacity of one scan. An invisible scan is removed, so that it is not fetched.
  blend(index, opacity) {
    const scan = this.scans[index]?.setOpacity(opacity);
    if (!scan) return;
    if (opacity) this.#layers.addLayer(scan);
    else this.#layers.removeLayer(scan);
  }

  highlight(...linesAndWords) {
    for (const highlighted of this.svg.querySelectorAll(".is-pointed")) {
      highlighted.classList.remove("is-pointed");
    }
    for (const each of linesAndWords) this.#shapes.get(each)?.classList.add("is-pointed");
  }

  reveal(lineOrWord) {
    const bounds = boundsAround(this.#shapes.get(lineOrWord));
    if (!this.map.getBounds().contains(bounds)) {
      this.map.panTo(bounds.getCenter(), { animate: !prefersReducedMotion });
    }
  }

  // Returns a line's bounding box in the window.
  screenBoxOf(line) {
    return this.#shapes.get(line).getBoundingClientRect();
  }

  set isSelecting(value) {
    this.#isSelecting = value;
    if (value) this.map.dragging.disable();
    else this.map.dragging.enable();
    this.map.getContainer().classList.toggle("is-selecting", value);
  }

  selectView() {
    const view = this.map.getBounds();
    this.#emit("box", this.#drawBox(view.getSouthWest(), view.getNorthEast()));
  }

  clearBox() {
    this.#box?.remove();
    this.#box = null;
  }

  #emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  #targetOf(event) {
    return { ...this.#targets.get(event.target), event };
  }

  #draw(folio, marks) {
    const svg = addSvgElement(null, "svg", { class: "zones", preserveAspectRatio: "none" });
    const sheet = addSvgElement(svg, "g");
    turnOverlay(svg, folio, turnsOf(this.map));
    addSvgElement(sheet, "rect", { class: "zone-sheet", width: folio.width, height: folio.height });
    for (const { kind, path } of marks) {
      addSvgElement(sheet, "path", { class: `zone-mark ${kind}`, d: path });
    }
    const [lines, type, words] = ["zone-lines", "zone-type", "zone-words"].map((name) =>
      addSvgElement(sheet, "g", { class: name }),
    );
    this.#shapes.clear();
    for (const line of folio.lines.filter((each) => each.words.length)) {
      this.#addZone(lines, { line }, { "data-line": line.start, d: pathOf([line.outline]) });
      for (const word of line.words) {
        drawWord(type, word);
        this.#addZone(words, { line, word }, { "data-zone": word.start, d: pathOf(word.outlines) });
      }
    }
    return svg;
  }

  #addZone(parent, target, attributes) {
    const path = addSvgElement(parent, "path", attributes);
    this.#targets.set(path, target);
    this.#shapes.set(target.word ?? target.line, path);
  }

  #startBox(press) {
    if (!(this.#isSelecting || press.shiftKey) || press.button || !this.folio) return;
    if (press.target.closest(".leaflet-control")) return;
    const container = this.map.getContainer();
    const dragging = new AbortController();
    const start = this.map.mouseEventToLatLng(press);
    const on = (type, action) =>
      container.addEventListener(type, action, { signal: dragging.signal });
    const dragTo = (event) => this.#drawBox(start, this.map.mouseEventToLatLng(event));
    press.preventDefault();
    container.setPointerCapture(press.pointerId);
    on("pointermove", dragTo);
    on("lostpointercapture", () => dragging.abort());
    on("pointerup", (release) => {
      if (Math.hypot(release.x - press.x, release.y - press.y) < MIN_BOX_PIXELS) this.clearBox();
      else this.#emit("box", dragTo(release));
    });
  }

  #drawBox(one, other) {
    const [x, y] = [Math.min(one.lng, other.lng), Math.min(one.lat, other.lat)].map(Math.round);
    const [width, height] = [one.lng - other.lng, one.lat - other.lat].map((n) =>
      Math.max(Math.round(Math.abs(n)), 1),
    );
    this.clearBox();
    const sheet = this.svg.firstElementChild;
    this.#box = addSvgElement(sheet, "rect", { class: "zone-box", x, y, width, height });
    return [x, y, width, height];
  }
}
