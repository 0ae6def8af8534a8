// A scan as a Leaflet layer, in the coordinates of its folio: x to the right, y downwards.

import { turnPoint, turnsOf } from "./rotation.js";

const TILE_PIXELS = 512; // pixels that are fetched for a tile, which is shown at half that or so
const TILE_OVERLAP = "0.75px"; // tiles overlap by this, or the background shows between them

export function boundsOf([x, y, width, height]) {
  return L.latLngBounds([y, x], [y + height, x + width]);
}

// Returns, for one axis, which of the scan's pixels a tile shows and where in the tile they go.
function cropOnAxis(index, tileExtent, start, extent, pixels) {
  const density = pixels / extent;
  const from = Math.max(Math.round((index * tileExtent - start) * density), 0);
  const to = Math.min(Math.round(((index + 1) * tileExtent - start) * density), pixels);
  const length = to - from;
  const fraction = length / density / tileExtent;
  const size = Math.min(Math.max(Math.ceil(fraction * TILE_PIXELS - 1e-6), 1), length);
  return { from, length, size, fraction, offset: (start + from / density) / tileExtent - index };
}

const ScanLayer = L.GridLayer.extend({
  createTile(coordinates, done) {
    const { image, service } = this.options;
    const [x, y, width, height] = image.covers;
    const tileExtent = TILE_PIXELS / 2 ** (coordinates.z + 1);
    // A turned view shows the upright folio's tiles, each turned about its centre.
    const turns = turnsOf(this._map);
    const centre = turnPoint([coordinates.x + 0.5, coordinates.y + 0.5], -turns);
    const [column, row] = centre.map(Math.floor);
    const horizontal = cropOnAxis(column, tileExtent, x, width, image.width);
    const vertical = cropOnAxis(row, tileExtent, y, height, image.height);
    const tile = document.createElement("div");
    if (horizontal.length < 1 || vertical.length < 1) return tile;
    const square = L.DomUtil.create("div", "scan-tile", tile);
    if (turns) square.style.rotate = `${90 * turns}deg`;
    const picture = square.appendChild(new Image());
    const [left, top, cssWidth, cssHeight] = [
      horizontal.offset,
      vertical.offset,
      horizontal.fraction,
      vertical.fraction,
    ].map((n) => `${100 * n}%`);
    Object.assign(picture.style, {
      left,
      top,
      width: `calc(${cssWidth} + ${TILE_OVERLAP})`,
      height: `calc(${cssHeight} + ${TILE_OVERLAP})`,
    });
    picture.alt = "";
    picture.onload = () => done(null, tile);
    picture.onerror = (error) => done(error, tile);
    const region = [horizontal.from, vertical.from, horizontal.length, vertical.length];
    picture.src = `${service}${image.id}/${region}/${horizontal.size},${vertical.size}/0/default.jpg`;
    return tile;
  },
});

// `image` is one of /api/folio's; `service` is the root of the IIIF service.
export function scanLayer(image, service, options = {}) {
  const maxNativeZoom = Math.ceil(Math.log2(image.width / image.covers[2]) - 1e-3) - 1;
  const bounds = boundsOf(image.covers);
  return new ScanLayer({
    image,
    service,
    bounds,
    maxNativeZoom,
    tileSize: TILE_PIXELS / 2,
    minZoom: -20,
    ...options,
  });
}
