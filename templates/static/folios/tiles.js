// A scan as a Leaflet layer, in the coordinates of its folio: x to the right, y downwards.

const TILE = 512; // pixels that are fetched for a tile, which is shown at half that or so
const SEAM = "0.75px"; // tiles overlap by this, or the ground shows between them

export const FOLIO_CRS = L.extend({}, L.CRS.Simple, { transformation: new L.Transformation(1, 0, 1, 0) });

export function boundsOf([x, y, width, height]) {
  return L.latLngBounds([y, x], [y + height, x + width]);
}

// Along one axis: the scan's pixels that a tile shows, and where in the tile they go.
function along(index, reach, start, extent, pixels) {
  const density = pixels / extent;
  const from = Math.max(Math.round((index * reach - start) * density), 0);
  const to = Math.min(Math.round(((index + 1) * reach - start) * density), pixels);
  const length = to - from;
  const share = length / density / reach;
  const size = Math.min(Math.max(Math.ceil(share * TILE - 1e-6), 1), length);
  return { from, length, size, share, offset: (start + from / density) / reach - index };
}

const ScanLayer = L.GridLayer.extend({
  createTile(place, done) {
    const { image, service } = this.options;
    const [x, y, width, height] = image.covers;
    const reach = TILE / 2 ** (place.z + 1);
    const across = along(place.x, reach, x, width, image.width);
    const down = along(place.y, reach, y, height, image.height);
    const tile = document.createElement("div");
    if (across.length < 1 || down.length < 1) return tile;
    const picture = tile.appendChild(new Image());
    const [left, top, wide, high] = [across.offset, down.offset, across.share, down.share].map((n) => `${100 * n}%`);
    Object.assign(picture.style, { left, top, width: `calc(${wide} + ${SEAM})`, height: `calc(${high} + ${SEAM})` });
    picture.alt = "";
    picture.onload = () => done(null, tile);
    picture.onerror = (error) => done(error, tile);
    const region = [across.from, down.from, across.length, down.length];
    picture.src = `${service}${image.id}/${region}/${across.size},${down.size}/0/default.jpg`;
    return tile;
  },
});

// `image` is one of /api/folio's; `service` is the root of the IIIF service.
export function scanLayer(image, service, options = {}) {
  const maxNativeZoom = Math.ceil(Math.log2(image.width / image.covers[2]) - 1e-3) - 1;
  const bounds = boundsOf(image.covers);
  return new ScanLayer({ image, service, bounds, maxNativeZoom, tileSize: TILE / 2, minZoom: -20, ...options });
}
