// Draws the page's places on a map. Without a tile server, the land comes from the library itself.
"use strict";

function escaped(text) {
  return Object.assign(document.createElement("span"), { textContent: text }).innerHTML;
}

function addMarker(map, source) {
  const { at, name, count, doubtful } = source.dataset;
  const size = Math.min(10 + 3 * Math.sqrt(count - 1), 28);
  const className = doubtful === undefined ? "marker" : "marker doubtful";
  const popup = document.createElement("div");
  popup.append(...source.cloneNode(true).childNodes);
  return L.marker(at.split(",").map(Number), { icon: L.divIcon({ className, iconSize: [size, size] }), title: name })
    .bindPopup(popup, { maxHeight: 240 })
    .bindTooltip(escaped(name), { permanent: true, direction: "right", className: "name", offset: [size / 2 - 3, 0] })
    .addTo(map);
}

// Of names that would overlap, the one that is listed first is shown.
function thinNames(markers) {
  const shown = [];
  for (const label of markers.map((marker) => marker.getTooltip().getElement())) {
    const box = label.getBoundingClientRect();
    const meets = (b) => box.left < b.right && b.left < box.right && box.top < b.bottom && b.top < box.bottom;
    if (!label.classList.toggle("is-crowded", shown.some(meets))) shown.push(box);
  }
}

function addCoasts(map, address) {
  const style = ({ properties }) => ({ className: properties.water ? "water" : "land" });
  const layer = L.geoJSON(null, { style, interactive: false }).addTo(map);
  map.attributionControl.addAttribution("Coastlines: GSHHG");
  let pending, drawn;
  async function draw() {
    // Whole steps, so that nearby views ask for the same address and can be cached.
    const view = map.getBounds().pad(0.2);
    const step = 2 ** Math.ceil(Math.log2((view.getEast() - view.getWest()) / 8));
    const [down, up] = [Math.floor, Math.ceil].map((round) => (degrees, most) => Math.max(-most, Math.min(most, round(degrees / step) * step)));
    const box = `${[down(view.getWest(), 180), down(view.getSouth(), 90), up(view.getEast(), 180), up(view.getNorth(), 90)]}`;
    if (box === drawn) return;
    pending?.abort();
    pending = new AbortController();
    try {
      const shapes = await (await fetch(`${address}?bbox=${box}`, { signal: pending.signal })).json();
      layer.clearLayers().addData(shapes);
      drawn = box;
    } catch {
      // A later view has cancelled the request, or the server is away.
    }
  }
  map.on("moveend", draw);
  draw();
}

function drawMap(element, sources) {
  element.hidden = false;
  const { tiles, credit, coasts } = element.dataset;
  const map = L.map(element, { minZoom: 1, maxZoom: tiles ? 17 : 13, maxBounds: [[-85, -180], [85, 180]] });
  map.attributionControl.setPrefix(false);
  const points = sources.map((source) => source.dataset.at.split(",").map(Number));
  map.fitBounds(points, { padding: [50, 50], maxZoom: 8 });
  if (tiles) L.tileLayer(tiles, { attribution: escaped(credit) }).addTo(map);
  else addCoasts(map, coasts);
  const markers = sources.map((source) => addMarker(map, source));
  map.on("zoomend", () => thinNames(markers));
  thinNames(markers);
}

const located = [...document.querySelectorAll("[data-at]")];
if (located.length) drawMap(document.getElementById("map"), located);
