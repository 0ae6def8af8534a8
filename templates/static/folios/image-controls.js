// The buttons on a folio's image: rotation, brightness and contrast, and full screen.
// They change only how the image is shown.

import { turnMap } from "./rotation.js";
import { addSvgElement } from "./svg.js";

const ICONS = {
  left: "M4 3v4h4M4.4 7A6.3 6.3 0 1 1 4 12",
  right: "M16 3v4h-4M15.6 7A6.3 6.3 0 1 0 16 12",
  light: "M10 3a7 7 0 0 0 0 14A7 7 0 0 0 10 3v14M10 7h6M10 10h7M10 13h6",
  screen: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
};

function addButton(parent, name, icon, action) {
  const button = L.DomUtil.create("button", "", parent);
  Object.assign(button, { type: "button", title: name, ariaLabel: name });
  const svg = addSvgElement(button, "svg", { viewBox: "0 0 20 20", "aria-hidden": true });
  addSvgElement(svg, "path", { d: ICONS[icon] });
  button.addEventListener("click", action);
  return button;
}

// Returns a slider of percentages.
function addSlider(parent, name) {
  const label = L.DomUtil.create("label", "", parent);
  label.append(name);
  const slider = L.DomUtil.create("input", "", label);
  return Object.assign(slider, { type: "range", min: 20, max: 300, step: 5, defaultValue: 100 });
}

function addLightControls(map, bar, container) {
  const panel = L.DomUtil.create("form", "", container);
  const brightness = addSlider(panel, "Brightness");
  const contrast = addSlider(panel, "Contrast");
  const { style } = map.getPane("tilePane");
  Object.assign(L.DomUtil.create("button", "", panel), { type: "reset", textContent: "Reset" });
  panel.addEventListener("input", () => {
    style.filter = `brightness(${brightness.value}%) contrast(${contrast.value}%)`;
  });
  panel.addEventListener("reset", () => style.removeProperty("filter"));

  const setOpen = (isOpen) => {
    panel.hidden = !isOpen;
    button.ariaExpanded = isOpen;
  };
  const button = addButton(bar, "Brightness and contrast", "light", () => setOpen(panel.hidden));
  container.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape" || panel.hidden) return;
    setOpen(false);
    button.focus();
  });
  setOpen(false);
}

function addFullScreenButton(bar, element) {
  const button = addButton(bar, "Full screen", "screen", () =>
    document.fullscreenElement ? document.exitFullscreen() : element.requestFullscreen(),
  );
  button.ariaPressed = false;
  element.addEventListener("fullscreenchange", () => {
    button.ariaPressed = document.fullscreenElement === element;
  });
}

// `fullScreenElement` is what fills the screen: the image together with its tools.
export function addImageControls(map, fullScreenElement) {
  const container = L.DomUtil.create("div", "image-controls");
  const bar = L.DomUtil.create("div", "", container);
  addButton(bar, "Rotate left", "left", () => turnMap(map, -1));
  addButton(bar, "Rotate right", "right", () => turnMap(map, 1));
  addLightControls(map, bar, container);
  if (document.fullscreenEnabled) addFullScreenButton(bar, fullScreenElement);
  L.DomEvent.disableClickPropagation(container).disableScrollPropagation(container);
  Object.assign(L.control({ position: "topright" }), { onAdd: () => container }).addTo(map);
}
