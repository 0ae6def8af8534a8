// The image of the folio, on which the editor draws, moves and reshapes zones.
//
// A zone is {key, outline, baseline, classes}. It sends "choose" (a key, or null), "point" (a key),
// "draw" ({tool, shape}), "reshape" (the chosen zone's new shape) and "view" (when anything moves).

import { folioCrs, turnOverlay, turnPoint, turnsOf } from "../../folios/rotation.js";
import { addSvgElement } from "../../folios/svg.js";
import { boundsOf, scanLayer } from "../../folios/tiles.js";
import {
  boxOf,
  distance,
  pathOf,
  shapeFromTrace,
  shifted,
  stretched,
  turned,
  withCornerMoved,
} from "./geometry.js";

// These sizes are in pixels of the screen.
const DRAG_THRESHOLD = 4;
const MIN_HANDLE_DISTANCE = 26;
const LEGIBLE_HEIGHT = 30;
const NUDGE_DELAY_MS = 500;
const prefersReducedMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;

export class Stage extends EventTarget {
  #service;
  #layers = L.layerGroup();
  #scan = null;
  #svg = null;
  #size = null;
  #groups = {};
  #chosen = null;
  #nudgeTimer = null;
  #tool = "select";
  #isDragging = false;
  markerWidth = 20;

  constructor(element, service) {
    super();
    this.element = element;
    this.#service = service;
    const animations = {
      zoomAnimation: false,
      fadeAnimation: !prefersReducedMotion,
      inertia: !prefersReducedMotion,
    };
    const zooms = {
      minZoom: -8,
      maxZoom: 3,
      zoomSnap: 0,
      zoomDelta: 0.5,
      doubleClickZoom: false,
      boxZoom: false,
    };
    this.map = L.map(element, {
      crs: folioCrs(),
      attributionControl: false,
      ...zooms,
      ...animations,
    });
    this.map.setView([0, 0], 0).addLayer(this.#layers);
    this.map
      .on("move zoom resize", () => this.#emit("view"))
      .on("turn", () => this.#svg && turnOverlay(this.#svg, this.#size, this.turns))
      .on("zoomend", () => this.#showHandles());
    new ResizeObserver(() => this.map.invalidateSize()).observe(element);
    element.addEventListener("pointerdown", (event) => this.#handlePress(event), { capture: true });
    element.addEventListener("pointerover", (event) =>
      this.#emit("point", event.target.dataset.key),
    );
  }

  get tool() {
    return this.#tool;
  }

  set tool(name) {
    this.#tool = name;
    this.element.classList.toggle("is-drawing", name !== "select");
    if (name === "select") this.map.dragging.enable();
    else this.map.dragging.disable();
    this.#showHandles();
  }

  get turns() {
    return turnsOf(this.map);
  }

  get #screenPixel() {
    return 2 ** -this.map.getZoom();
  }

  open({ width, height, images }) {
    this.bounds = boundsOf([0, 0, width, height]);
    this.#size = { width, height };
    this.#svg = addSvgElement(null, "svg", { class: images.length ? "zones" : "zones is-bare" });
    const sheet = addSvgElement(this.#svg, "g");
    turnOverlay(this.#svg, this.#size, this.turns);
    for (const name of ["tags", "zones", "handles", "sketch"]) {
      this.#groups[name] = addSvgElement(sheet, "g");
    }
    this.#layers.clearLayers();
    this.showImage(images[0]);
    this.#layers.addLayer(L.svgOverlay(this.#svg, this.bounds));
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
    if (this.#isDragging || this.#nudgeTimer) return; // it is shown again when that ends
    this.#groups.zones.replaceChildren();
    this.#groups.tags.replaceChildren();
    for (const { outlines, tint } of tags) {
      addSvgElement(this.#groups.tags, "path", {
        d: outlines.map(pathOf).join(""),
        class: `tagged ${tint}`,
      });
    }
    this.#chosen = null;
    const isChosen = (zone) => zone.key === chosenKey;
    const chosenLast = [...zones.filter((zone) => !isChosen(zone)), ...zones.filter(isChosen)];
    for (const zone of chosenLast) {
      const classes = ["zone", ...zone.classes, isChosen(zone) && "is-chosen"].filter(Boolean);
      const path = addSvgElement(this.#groups.zones, "path", {
        d: pathOf(zone.outline),
        class: classes.join(" "),
        "data-key": zone.key,
      });
      if (isChosen(zone)) {
        this.#chosen = { path, shape: { outline: zone.outline, baseline: zone.baseline } };
      }
    }
    this.element.classList.toggle("has-chosen", !!this.#chosen);
    this.#showHandles();
  }

  highlight(key) {
    for (const path of this.#groups.zones?.children ?? []) {
      path.classList.toggle("is-lit", path.dataset.key === key);
    }
  }

  sketch(outlines) {
    this.#groups.sketch?.replaceChildren();
    if (outlines.length) {
      addSvgElement(this.#groups.sketch, "path", {
        d: outlines.map(pathOf).join(""),
        class: "sketch",
      });
    }
  }

  // The chosen zone's box on the screen, from the stage's corner.
  get chosenScreenBox() {
    const onScreen = ([x, y]) => this.map.latLngToContainerPoint([y, x]);
    return (
      this.#chosen && boxOf(this.#chosen.shape.outline.map(onScreen).map(({ x, y }) => [x, y]))
    );
  }

  // Bring the chosen zone into view, with room beneath it, and large enough to read if that is wanted.
  reveal(mayZoom) {
    if (!this.#chosen) return;
    // These are in the folio's pixels, but along the axes of the screen.
    const { outline } = turned(this.#chosen.shape, this.turns);
    const { left, top, right, bottom, width, height } = boxOf(outline);
    const folio = boxOf([[0, 0], turnPoint([this.#size.width, this.#size.height], this.turns)]);
    const onFolio = (point) => this.map.unproject(point, 0);
    const size = this.map.getSize();
    const zoom = Math.min(
      Math.log2((size.x - 90) / width),
      Math.log2((2 * LEGIBLE_HEIGHT) / height),
      1,
    );
    const isSmall = this.chosenScreenBox.height < LEGIBLE_HEIGHT && zoom > this.map.getZoom() + 0.2;
    if (mayZoom && (isSmall || this.chosenScreenBox.width > size.x)) {
      const clampCentre = (middle, half, extent) =>
        extent < 2 * half ? extent / 2 : Math.min(Math.max(middle, half), extent - half);
      const [across, down] = [size.x, size.y].map((length) => (length / 2 - 30) / 2 ** zoom);
      const centre = [
        folio.left + clampCentre((left + right) / 2 - folio.left, across, folio.width),
        Math.max((top + bottom) / 2, folio.top + down),
      ];
      this.map.setView(onFolio(centre), zoom, { animate: false });
    } else {
      const padding = {
        paddingTopLeft: [20, size.y / 8],
        paddingBottomRight: [20, size.y / 3],
        animate: false,
      };
      const corners =
        this.chosenScreenBox.width < size.x - 40
          ? [
              [left, top],
              [right, bottom],
            ]
          : [[this.map.project(this.map.getCenter(), 0).x, top]];
      for (const corner of corners) this.map.panInside(onFolio(corner), padding);
    }
  }

  // Moves or stretches the chosen zone by a step. A run of steps is sent as one edit.
  nudge([dx, dy], stretches) {
    if (!this.#chosen) return false;
    const [x, y] = [dx, dy].map((step) => step * Math.max(2 * this.#screenPixel, 1));
    const seen = turned(this.#chosen.shape, this.turns);
    const moved = stretches ? stretched(seen, dx ? "right" : "bottom", x + y) : shifted(seen, x, y);
    this.#preview(turned(moved, -this.turns));
    clearTimeout(this.#nudgeTimer);
    this.#nudgeTimer = setTimeout(() => this.flushNudge(), NUDGE_DELAY_MS);
  }

  flushNudge() {
    if (!this.#nudgeTimer) return;
    clearTimeout(this.#nudgeTimer);
    this.#nudgeTimer = null;
    this.#emit("reshape", this.#chosen.shape);
  }

  #preview(shape) {
    this.#chosen.shape = shape;
    this.#chosen.path.setAttribute("d", pathOf(shape.outline));
    this.#showHandles();
    this.#emit("view");
  }

  #showHandles() {
    this.#groups.handles?.replaceChildren();
    if (!this.#chosen || this.#tool !== "select" || this.#isDragging) return;
    const { outline } = this.#chosen.shape;
    const corners = [0];
    outline.forEach((point, index) => {
      const isApart =
        distance(point, outline[corners.at(-1)]) > MIN_HANDLE_DISTANCE * this.#screenPixel;
      if (index && (isApart || outline.length <= 8)) corners.push(index);
    });
    corners.forEach((corner, index) => {
      const [cx, cy] = outline[corner];
      const around = [corners.at(index - 1), corner, corners[(index + 1) % corners.length]];
      addSvgElement(this.#groups.handles, "circle", {
        cx,
        cy,
        r: 3.2 * this.#screenPixel,
        class: "handle",
        "data-corner": around,
      });
    });
    const { left, top, right, bottom } = boxOf(outline);
    const x = (left + right) / 2;
    const y = (top + bottom) / 2;
    const out = 9 * this.#screenPixel;
    const half = 4.5 * this.#screenPixel;
    const sides = {
      left: [left - out, y],
      right: [right + out, y],
      top: [x, top - out],
      bottom: [x, bottom + out],
    };
    for (const [side, [cx, cy]] of Object.entries(sides)) {
      addSvgElement(this.#groups.handles, "rect", {
        x: cx - half,
        y: cy - half,
        width: 2 * half,
        height: 2 * half,
        class: "handle",
        "data-side": side,
      });
    }
  }

  #folioPoint(event) {
    const { lat, lng } = this.map.mouseEventToLatLng(event);
    return [lng, lat];
  }

  #handlePress(event) {
    if (event.button || !event.isPrimary || event.target.closest(".leaflet-control")) return;
    this.flushNudge();
    const { key, side, corner } = event.target.dataset;
    const isOnChosenZone = side || corner || event.target.classList.contains("is-chosen");
    if (this.#tool !== "select") this.#trackGesture(event, this.#drawGesture());
    else if (isOnChosenZone) {
      this.#trackGesture(event, this.#reshapeGesture(side, corner?.split(",").map(Number), key));
    } else this.#trackGesture(event, { click: () => this.#emit("choose", key ?? null) });
  }

  #drawGesture() {
    const shapeOf = (trace) => {
      const seen = trace.map((point) => turnPoint(point, this.turns));
      const shape = shapeFromTrace(this.#tool, seen, this.markerWidth, this.#screenPixel);
      return turned(shape, -this.turns);
    };
    return {
      drag: (trace) => this.sketch([shapeOf(trace).outline]),
      drop: (trace) => {
        const shape = shapeOf(trace);
        const { width, height } = boxOf(shape.outline);
        this.sketch([]);
        if (shape.outline.length > 2 && Math.min(width, height) >= 1) {
          this.#emit("draw", { tool: this.#tool, shape });
        }
      },
      cancel: () => this.sketch([]),
    };
  }

  #reshapeGesture(side, corner, key) {
    const { shape } = this.#chosen;
    const drag = (trace) => {
      const [dx, dy] = [0, 1].map((axis) => trace.at(-1)[axis] - trace[0][axis]);
      if (side) {
        this.#preview(stretched(shape, side, side === "left" || side === "right" ? dx : dy));
      } else
        this.#preview(corner ? withCornerMoved(shape, corner, dx, dy) : shifted(shape, dx, dy));
    };
    const click = () => {
      if (key) this.#emit("choose", key);
    };
    return {
      drag,
      click,
      drop: () => this.#emit("reshape", this.#chosen.shape),
      cancel: () => this.#preview(shape),
    };
  }

  // A gesture without `drag` leaves dragging to the map.
  #trackGesture(press, gesture) {
    const trace = [this.#folioPoint(press)];
    const ended = new AbortController();
    let hasMoved = false;
    const on = (type, listener) => {
      const ifSamePointer = (event) => {
        if (event.pointerId === press.pointerId) listener(event);
      };
      addEventListener(type, ifSamePointer, { signal: ended.signal });
    };
    const end = (finish) => {
      ended.abort();
      this.#isDragging = false;
      this.tool = this.#tool; // the setter restores dragging and the handles
      finish?.(trace);
    };
    if (gesture.drag) this.map.dragging.disable();
    this.#isDragging = !!gesture.drag;
    on("pointermove", (event) => {
      hasMoved ||=
        distance([event.clientX, event.clientY], [press.clientX, press.clientY]) > DRAG_THRESHOLD;
      trace.push(this.#folioPoint(event));
      if (hasMoved) gesture.drag?.(trace);
    });
    on("pointerup", () => end(hasMoved ? gesture.drop : gesture.click));
    on("pointercancel", () => end(gesture.cancel));
  }

  #emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
