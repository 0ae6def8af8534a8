// Draws the page's places on a map. Without a tile server, the land comes from the library itself.
"use strict";

function escapeHtml(text) {
  return Object.assign(document.createElement("span"), { textContent: text }).innerHTML;
}

function addMarker(map, source) {
  const { at, name, count, doubtful } = source.dataset;
  const size = Math.min(10 + 3 * Math.sqrt(count - 1), 28);
  const className = doubtful === undefined ? "marker" : "marker doubtful";
  const popup = document.createElement("div");
  popup.append(...source.cloneNode(true).childNodes);
  return L.marker(at.split(",").map(Number), {
    icon: L.divIcon({ className, iconSize: [size, size] }),
    title: name,
  })
    .bindPopup(popup, { maxHeight: 240 })
    .bindTooltip(escapeHtml(name), {
      permanent: true,
      direction: "right",
      className: "name",
      offset: [size / 2 - 3, 0],
    })
    .addTo(map);
}

// Hides each name that would overlap one that is listed before it.
function hideOverlappingNames(markers) {
  const shown = [];
  for (const label of markers.map((marker) => marker.getTooltip().getElement())) {
    const box = label.getBoundingClientRect();
    const overlaps = (b) =>
      box.left < b.right && b.left < box.right && box.top < b.bottom && b.top < box.bottom;
    const isCrowded = shown.some(overlaps);
    label.classList.toggle("is-crowded", isCrowded);
    if (!isCrowded) shown.push(box);
  }
}

function addCoasts(map, url) {
  const style = ({ properties }) => ({ className: properties.water ? "water" : "land" });
  const layer = L.geoJSON(null, { style, interactive: false }).addTo(map);
  map.attributionControl.addAttribution("Coastlines: GSHHG");
  let pendingRequest;
  let drawnBox;
  async function draw() {
    // Whole steps, so that nearby views ask for the same address and can be cached.
    const view = map.getBounds().pad(0.2);
    const step = 2 ** Math.ceil(Math.log2((view.getEast() - view.getWest()) / 8));
    const clamp = (degrees, limit) => Math.max(-limit, Math.min(limit, degrees));
    const west = clamp(Math.floor(view.getWest() / step) * step, 180);
    const south = clamp(Math.floor(view.getSouth() / step) * step, 90);
    const east = clamp(Math.ceil(view.getEast() / step) * step, 180);
    const north = clamp(Math.ceil(view.getNorth() / step) * step, 90);
    const box = `${west},${south},${east},${north}`;
    if (box === drawnBox) return;
    pendingRequest?.abort();
    pendingRequest = new AbortController();
    try {
      const shapes = await (
        await fetch(`${url}?bbox=${box}`, { signal: pendingRequest.signal })
      ).json();
      layer.clearLayers().addData(shapes);
      drawnBox = box;
    } catch {
      // A later view has cancelled the request, or the server cannot be reached.
    }
  }
  map.on("moveend", draw);
  draw();
}

function drawMap(element, sources) {
  element.hidden = false;
  const { tiles, credit, coasts } = element.dataset;
  const map = L.map(element, {
    minZoom: 1,
    maxZoom: tiles ? 17 : 13,
    maxBounds: [
      [-85, -180],
      [85, 180],
    ],
  });
  map.attributionControl.setPrefix(false);
  const points = sources.map((source) => source.dataset.at.split(",").map(Number));
  map.fitBounds(points, { padding: [50, 50], maxZoom: 8 });
  if (tiles) L.tileLayer(tiles, { attribution: escapeHtml(credit) }).addTo(map);
  else addCoasts(map, coasts);
  const markers = sources.map((source) => addMarker(map, source));
  map.on("zoomend", () => hideOverlappingNames(markers));
  hideOverlappingNames(markers);
}

const placeElements = [...document.querySelectorAll("[data-at]")];
if (placeElements.length) drawMap(document.getElementById("map"), placeElements);
