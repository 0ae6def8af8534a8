// Showing a folio turned by quarters, clockwise. The turn is made in the map's projection, so
// Leaflet's positions and bounds stay in the folio's own pixels: x to the right, y downwards.

// Returns a point turned about the origin. A negative number of turns takes it back.
export function turnPoint([x, y], turns) {
  return [
    [x, y],
    [-y, x],
    [-x, -y],
    [y, -x],
  ].at(turns % 4);
}

export function folioCrs(turns = 0) {
  const projection = {
    project: ({ lat, lng }) => L.point(turnPoint([lng, lat], turns)),
    unproject: ({ x, y }) => L.latLng(turnPoint([x, y], -turns).reverse()),
  };
  const transformation = new L.Transformation(1, 0, 1, 0);
  return L.extend({}, L.CRS.Simple, { turns, projection, transformation });
}

export const turnsOf = (map) => map.options.crs.turns;

// Turns the view about its centre, and sends the map's event "turn".
export function turnMap(map, turns) {
  const centre = map.stop().getCenter();
  map.options.crs = folioCrs((turnsOf(map) + turns + 4) % 4);
  map.setView(centre, map.getZoom(), { reset: true });
  map.fire("turn");
}

// Turns an overlay whose only child is a group that is drawn in the folio's pixels.
export function turnOverlay(svg, { width, height }, turns) {
  const [x, y] = turnPoint([width, height], turns);
  svg.setAttribute("viewBox", [Math.min(x, 0), Math.min(y, 0), Math.abs(x), Math.abs(y)].join(" "));
  svg.firstElementChild.setAttribute("transform", `rotate(${90 * turns})`);
}
