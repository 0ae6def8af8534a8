// One folio in deep zoom, with its zones over it. It knows nothing of the page around it.
//
// It sends "point" ({line, word, event}; no line when the pointer has left them all),
// "choose" (the same, for a click or a tap), "box" (xywh) and "fault" (a message).

import { FOLIO_CRS, boundsOf, scanLayer } from "./tiles.js";

const SMALLEST_BOX = 4; // on the screen; anything less was a click
const TYPE = 0.85; // of a line's height; outlines of handwriting overlap, and type should not
const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;

export function shape(parent, name, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  parent?.append(element);
  return element;
}

export function pathOf(outlines) {
  return outlines.map((outline) => `M${outline.join(" ")}Z`).join("");
}

function boundsAround(element) {
  const { x, y, width, height } = element.getBBox();
  return boundsOf([x, y, width, height]);
}

function setWord(parent, { text, setting: { x, y, angle, length, size } }) {
  const place = { transform: `translate(${x} ${y}) rotate(${angle})`, "font-size": size * TYPE };
  const element = shape(parent, "text", place);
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
      crs: FOLIO_CRS, minZoom: -20, maxZoom: 2, zoomSnap: 0, zoomDelta: 0.75, wheelPxPerZoomLevel: 90,
      attributionControl: false, boxZoom: false, zoomAnimation: !isCalm, fadeAnimation: !isCalm, inertia: !isCalm,
    });
    this.#layers.addTo(this.map);
    container.addEventListener("pointermove", (event) => this.#tell("point", this.#under(event)));
    container.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.#tell("point", {}));
    container.addEventListener("pointerdown", (event) => this.#startBox(event));
    this.map.on("click", ({ originalEvent }) => this.#tell("choose", this.#under(originalEvent)));
  }

  // `folio` is an answer of /api/folio. Each mark has a kind, a title and an SVG path.
  show(folio, marks = []) {
    this.folio = folio;
    this.#layers.clearLayers();
    this.scans = folio.images.map((image, at) => scanLayer(image, this.#service, { zIndex: at }));
    for (const scan of this.scans) scan.on("tileerror", () => this.#tell("fault", "The image cannot be loaded."));
    this.svg = this.#draw(folio, marks);
    this.#frame(this.#whole);
    this.#layers.addLayer(L.svgOverlay(this.svg, this.#whole));
    this.fit();
    this.blend(0, 1);
  }

  get #whole() {
    return boundsOf([0, 0, this.folio.width, this.folio.height]);
  }

  // Show what is cited or found, with some of what is around it; failing that, all the writing.
  fit() {
    const around = (selector) => [...this.svg.querySelectorAll(selector)].map(boundsAround).reduce((all, each) => all?.extend(each) ?? each, null);
    const marked = around(".zone-mark:is(.cited, .hit)");
    const margin = this.folio.width / 8;
    const { lat, lng } = marked?.getCenter() ?? {};
    const near = marked?.extend(boundsOf([lng - 2 * margin, lat - margin, 4 * margin, 2 * margin]));
    this.#frame((near ?? around(".zone-lines path"))?.pad(0.06) ?? this.#whole);
  }

  #frame(bounds) {
    this.map.invalidateSize({ animate: false });
    this.map.options.minZoom = -20;
    this.map.setMaxBounds(null).fitBounds(bounds, { animate: false });
    this.map.options.minZoom = Math.min(this.map.getBoundsZoom(this.#whole) - 1, this.map.getZoom());
    this.map.setMaxBounds(this.#whole.pad(3));
  }

  // An image that cannot be seen is not fetched.
  blend(at, opacity) {
    const scan = this.scans[at]?.setOpacity(opacity);
    if (scan) this.#layers[opacity ? "addLayer" : "removeLayer"](scan);
  }

  light(...linesAndWords) {
    for (const lit of this.svg.querySelectorAll(".is-pointed")) lit.classList.remove("is-pointed");
    for (const each of linesAndWords) this.#shapes.get(each)?.classList.add("is-pointed");
  }

  reveal(lineOrWord) {
    const bounds = boundsAround(this.#shapes.get(lineOrWord));
    if (!this.map.getBounds().contains(bounds)) this.map.panTo(bounds.getCenter(), { animate: !isCalm });
  }

  // Where a line is in the window.
  placeOf(line) {
    return this.#shapes.get(line).getBoundingClientRect();
  }

  set isSelecting(value) {
    this.#isSelecting = value;
    this.map.dragging[value ? "disable" : "enable"]();
    this.map.getContainer().classList.toggle("is-selecting", value);
  }

  selectView() {
    const view = this.map.getBounds();
    this.#tell("box", this.#drawBox(view.getSouthWest(), view.getNorthEast()));
  }

  clearBox() {
    this.#box?.remove();
    this.#box = null;
  }

  #tell(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  #under(event) {
    return { ...this.#targets.get(event.target), event };
  }

  #draw(folio, marks) {
    const svg = shape(null, "svg", { class: "zones", viewBox: `0 0 ${folio.width} ${folio.height}`, preserveAspectRatio: "none" });
    shape(svg, "rect", { class: "zone-sheet", width: folio.width, height: folio.height });
    for (const { kind, path } of marks) shape(svg, "path", { class: `zone-mark ${kind}`, d: path });
    const [lines, type, words] = ["zone-lines", "zone-type", "zone-words"].map((name) => shape(svg, "g", { class: name }));
    this.#shapes.clear();
    for (const line of folio.lines.filter((each) => each.words.length)) {
      this.#add(lines, { line }, { "data-line": line.start, d: pathOf([line.outline]) });
      for (const word of line.words) {
        setWord(type, word);
        this.#add(words, { line, word }, { "data-zone": word.start, d: pathOf(word.outlines) });
      }
    }
    return svg;
  }

  #add(parent, target, attributes) {
    const path = shape(parent, "path", attributes);
    this.#targets.set(path, target);
    this.#shapes.set(target.word ?? target.line, path);
  }

  #startBox(down) {
    if (!(this.#isSelecting || down.shiftKey) || down.button || !this.folio) return;
    if (down.target.closest(".leaflet-control")) return;
    const [container, dragging] = [this.map.getContainer(), new AbortController()];
    const start = this.map.mouseEventToLatLng(down);
    const on = (type, action) => container.addEventListener(type, action, { signal: dragging.signal });
    const follow = (event) => this.#drawBox(start, this.map.mouseEventToLatLng(event));
    down.preventDefault();
    container.setPointerCapture(down.pointerId);
    on("pointermove", follow);
    on("lostpointercapture", () => dragging.abort());
    on("pointerup", (up) => {
      if (Math.hypot(up.x - down.x, up.y - down.y) < SMALLEST_BOX) this.clearBox();
      else this.#tell("box", follow(up));
    });
  }

  #drawBox(one, other) {
    const [x, y] = [Math.min(one.lng, other.lng), Math.min(one.lat, other.lat)].map(Math.round);
    const [width, height] = [one.lng - other.lng, one.lat - other.lat].map((n) => Math.max(Math.round(Math.abs(n)), 1));
    this.clearBox();
    this.#box = shape(this.svg, "rect", { class: "zone-box", x, y, width, height });
    return [x, y, width, height];
  }
}
