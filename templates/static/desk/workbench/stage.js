// The scan with its zones, on which the pointer draws, moves and reshapes.
//
// A zone is {key, outline, baseline, classes}. It sends "choose" (a key, or null), "point" (a key),
// "draw" ({tool, shape}), "reshape" (the chosen zone's new shape) and "view" (when anything moves).

import { FOLIO_CRS, boundsOf, scanLayer } from "../../folios/tiles.js";
import { draw } from "./dom.js";
import { bent, boxOf, distance, marked, pathOf, shifted, stretched } from "./geometry.js";

const CLICK = 4; // these are pixels of the screen
const HANDLES_APART = 26;
const LEGIBLE = 30;
const KEYS_REST = 500; // milliseconds
const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;

export class Stage extends EventTarget {
  #service;
  #layers = L.layerGroup();
  #scan = null;
  #groups = {};
  #chosen = null;
  #nudging = null;
  #tool = "select";
  #isDragging = false;
  markerWidth = 20;

  constructor(element, service) {
    super();
    this.element = element;
    this.#service = service;
    const calm = { zoomAnimation: false, fadeAnimation: !isCalm, inertia: !isCalm };
    const zooms = { minZoom: -8, maxZoom: 3, zoomSnap: 0, zoomDelta: 0.5, doubleClickZoom: false, boxZoom: false };
    this.map = L.map(element, { crs: FOLIO_CRS, attributionControl: false, ...zooms, ...calm });
    this.map.setView([0, 0], 0).addLayer(this.#layers);
    this.map.on("move zoom resize", () => this.#tell("view")).on("zoomend", () => this.#showHandles());
    new ResizeObserver(() => this.map.invalidateSize()).observe(element);
    element.addEventListener("pointerdown", (event) => this.#press(event), { capture: true });
    element.addEventListener("pointerover", (event) => this.#tell("point", event.target.dataset.key));
  }

  get tool() {
    return this.#tool;
  }

  set tool(name) {
    this.#tool = name;
    this.element.classList.toggle("is-drawing", name !== "select");
    this.map.dragging[name === "select" ? "enable" : "disable"]();
    this.#showHandles();
  }

  get #pixel() {
    return 2 ** -this.map.getZoom();
  }

  open({ width, height, images }) {
    this.bounds = boundsOf([0, 0, width, height]);
    const svg = draw(null, "svg", { viewBox: `0 0 ${width} ${height}`, class: images.length ? "zones" : "zones is-bare" });
    for (const name of ["tags", "zones", "handles", "sketch"]) this.#groups[name] = draw(svg, "g");
    this.#layers.clearLayers();
    this.showImage(images[0]);
    this.#layers.addLayer(L.svgOverlay(svg, this.bounds));
    this.#chosen = null;
    this.fit();
  }

  showImage(image) {
    this.#scan?.remove();
    this.#scan = image && scanLayer(image, this.#service).addTo(this.map);
  }

  fit() {
    this.map.fitBounds(this.bounds, { padding: [12, 12], animate: false });
  }

  show(zones, tags, chosenKey) {
    if (this.#isDragging || this.#nudging) return; // it is shown again when that ends
    this.#groups.zones.replaceChildren();
    this.#groups.tags.replaceChildren();
    for (const { outlines, tint } of tags) draw(this.#groups.tags, "path", { d: outlines.map(pathOf).join(""), class: `tagged ${tint}` });
    this.#chosen = null;
    for (const zone of zones.toSorted((a, b) => (a.key === chosenKey) - (b.key === chosenKey))) {
      const classes = ["zone", ...zone.classes, zone.key === chosenKey && "is-chosen"].filter(Boolean);
      const path = draw(this.#groups.zones, "path", { d: pathOf(zone.outline), class: classes.join(" "), "data-key": zone.key });
      if (zone.key === chosenKey) this.#chosen = { path, shape: { outline: zone.outline, baseline: zone.baseline } };
    }
    this.element.classList.toggle("has-chosen", !!this.#chosen);
    this.#showHandles();
  }

  light(key) {
    for (const path of this.#groups.zones?.children ?? []) path.classList.toggle("is-lit", path.dataset.key === key);
  }

  sketch(outlines) {
    this.#groups.sketch?.replaceChildren();
    if (outlines.length) draw(this.#groups.sketch, "path", { d: outlines.map(pathOf).join(""), class: "sketch" });
  }

  // The chosen zone's box on the screen, from the stage's corner.
  get place() {
    const onScreen = ([x, y]) => this.map.latLngToContainerPoint([y, x]);
    return this.#chosen && boxOf(this.#chosen.shape.outline.map(onScreen).map(({ x, y }) => [x, y]));
  }

  // Bring the chosen zone into view, with room beneath it, and large enough to read if that is wanted.
  reveal(mayZoom) {
    if (!this.#chosen) return;
    const { left, top, right, bottom, width, height } = boxOf(this.#chosen.shape.outline);
    const size = this.map.getSize();
    const zoom = Math.min(Math.log2((size.x - 90) / width), Math.log2((2 * LEGIBLE) / height), 1);
    const isSmall = this.place.height < LEGIBLE && zoom > this.map.getZoom() + 0.2;
    if (mayZoom && (isSmall || this.place.width > size.x)) {
      const within = (middle, half, most) => (most < 2 * half ? most / 2 : Math.min(Math.max(middle, half), most - half));
      const [across, down] = [size.x, size.y].map((length) => (length / 2 - 30) / 2 ** zoom);
      const centre = [Math.max((top + bottom) / 2, down), within((left + right) / 2, across, this.bounds.getEast())];
      this.map.setView(centre, zoom, { animate: false });
    } else {
      const padding = { paddingTopLeft: [20, size.y / 8], paddingBottomRight: [20, size.y / 3], animate: false };
      const corners = this.place.width < size.x - 40 ? [[top, left], [bottom, right]] : [[top, this.map.getCenter().lng]];
      for (const corner of corners) this.map.panInside(corner, padding);
    }
  }

  // A run of key presses is one edit.
  nudge(dx, dy, stretches) {
    if (!this.#chosen) return false;
    const [x, y] = [dx, dy].map((step) => step * Math.max(2 * this.#pixel, 1));
    const { shape } = this.#chosen;
    this.#preview(stretches ? stretched(shape, dx ? "right" : "bottom", x + y) : shifted(shape, x, y));
    clearTimeout(this.#nudging);
    this.#nudging = setTimeout(() => this.rest(), KEYS_REST);
  }

  rest() {
    if (!this.#nudging) return;
    clearTimeout(this.#nudging);
    this.#nudging = null;
    this.#tell("reshape", this.#chosen.shape);
  }

  #preview(shape) {
    this.#chosen.shape = shape;
    this.#chosen.path.setAttribute("d", pathOf(shape.outline));
    this.#showHandles();
    this.#tell("view");
  }

  #showHandles() {
    this.#groups.handles?.replaceChildren();
    if (!this.#chosen || this.#tool !== "select" || this.#isDragging) return;
    const { outline } = this.#chosen.shape;
    const corners = [0];
    outline.forEach((point, at) => {
      const isApart = distance(point, outline[corners.at(-1)]) > HANDLES_APART * this.#pixel;
      if (at && (isApart || outline.length <= 8)) corners.push(at);
    });
    corners.forEach((corner, at) => {
      const [cx, cy] = outline[corner];
      const around = [corners.at(at - 1), corner, corners[(at + 1) % corners.length]];
      draw(this.#groups.handles, "circle", { cx, cy, r: 3.2 * this.#pixel, class: "handle", "data-corner": around });
    });
    const { left, top, right, bottom } = boxOf(outline);
    const [x, y, out, half] = [(left + right) / 2, (top + bottom) / 2, 9 * this.#pixel, 4.5 * this.#pixel];
    const sides = { left: [left - out, y], right: [right + out, y], top: [x, top - out], bottom: [x, bottom + out] };
    for (const [side, [cx, cy]] of Object.entries(sides)) {
      draw(this.#groups.handles, "rect", { x: cx - half, y: cy - half, width: 2 * half, height: 2 * half, class: "handle", "data-side": side });
    }
  }

  #at(event) {
    const { lat, lng } = this.map.mouseEventToLatLng(event);
    return [lng, lat];
  }

  #press(event) {
    if (event.button || !event.isPrimary || event.target.closest(".leaflet-control")) return;
    this.rest();
    const { key, side, corner } = event.target.dataset;
    const isOwn = side || corner || event.target.classList.contains("is-chosen");
    if (this.#tool !== "select") this.#follow(event, this.#drawing());
    else if (isOwn) this.#follow(event, this.#reshaping(side, corner?.split(",").map(Number), key));
    else this.#follow(event, { click: () => this.#tell("choose", key ?? null) });
  }

  #drawing() {
    const shapeOf = (trace) => marked(this.#tool, trace, this.markerWidth, this.#pixel);
    return {
      drag: (trace) => this.sketch([shapeOf(trace).outline]),
      drop: (trace) => {
        const shape = shapeOf(trace);
        const { width, height } = boxOf(shape.outline);
        this.sketch([]);
        if (shape.outline.length > 2 && Math.min(width, height) >= 1) this.#tell("draw", { tool: this.#tool, shape });
      },
      cancel: () => this.sketch([]),
    };
  }

  #reshaping(side, corner, key) {
    const { shape } = this.#chosen;
    const drag = (trace) => {
      const [dx, dy] = [0, 1].map((axis) => trace.at(-1)[axis] - trace[0][axis]);
      if (side) this.#preview(stretched(shape, side, side === "left" || side === "right" ? dx : dy));
      else this.#preview(corner ? bent(shape, corner, dx, dy) : shifted(shape, dx, dy));
    };
    const click = () => key && this.#tell("choose", key);
    return { drag, click, drop: () => this.#tell("reshape", this.#chosen.shape), cancel: () => this.#preview(shape) };
  }

  // A gesture without `drag` leaves dragging to the map.
  #follow(press, gesture) {
    const [trace, ended] = [[this.#at(press)], new AbortController()];
    let hasMoved = false;
    const on = (type, listener) => addEventListener(type, (event) => event.pointerId === press.pointerId && listener(event), { signal: ended.signal });
    const end = (last) => {
      ended.abort();
      this.#isDragging = false;
      this.tool = this.#tool;
      last?.(trace);
    };
    if (gesture.drag) this.map.dragging.disable();
    this.#isDragging = !!gesture.drag;
    on("pointermove", (event) => {
      hasMoved ||= distance([event.clientX, event.clientY], [press.clientX, press.clientY]) > CLICK;
      trace.push(this.#at(event));
      if (hasMoved) gesture.drag?.(trace);
    });
    on("pointerup", () => end(hasMoved ? gesture.drop : gesture.click));
    on("pointercancel", () => end(gesture.cancel));
  }

  #tell(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
