// What makes the map a street map: its projection, the course of the roads, and the tiles beneath.

const TILE_PIXELS = 256;
const DEEPEST_TILES = 18; // most servers end here, so these are enlarged for a closer look
const LEAST_VIEW = 2e-5; // of the equator, so that a lone stop is seen with its streets

// Degrees go to Web Mercator, as tiles do: the world is a square of side 1 around (0, 0).
function projected([east, north]) {
  if (!data.geographic) return [east, north];
  const latitude = (Math.min(Math.max(north, -89.9), 89.9) * Math.PI) / 180;
  return [east / 360, Math.asinh(Math.tan(latitude)) / (2 * Math.PI)];
}

const unpackedRoads = new Map();

// The projected points of a leg's road. There are none if it is unknown.
function roadOf(leg) {
  const polyline = data.roads?.[leg];
  if (!polyline) return [];
  if (!unpackedRoads.has(polyline)) {
    const steps = numbersIn(polyline);
    const road = [];
    let north = 0;
    let east = 0;
    for (let at = 0; at < steps.length; at += 2) {
      north += steps[at] / 1e5;
      east += steps[at + 1] / 1e5;
      const turns = Math.round((east - data.points[0][0]) / 360); // keeps a road across the date line in one piece
      road.push(projected([east - 360 * turns, north]));
    }
    unpackedRoads.set(polyline, road);
  }
  return unpackedRoads.get(polyline);
}

function noteStraightLegs(routes) {
  if (!data.roads) return;
  const legs = routes.flatMap(legsOf);
  const straight = legs.filter((leg) => data.roads[leg] === undefined).length;
  $("#road-note").hidden = !straight;
  $("#road-note").textContent = `Straight lines stand in for the roads of ${straight} of ${counted(legs.length, "leg")}.`;
}

let tilesShown = new Map();

function drawTiles({ width, height, centre, scale }) {
  const level = Math.min(Math.max(Math.round(Math.log2(scale / TILE_PIXELS)), 0), DEEPEST_TILES);
  const across = 2 ** level;
  const side = scale / across;
  // Tiles count from the north-west corner of the world, which lies at this pixel.
  const left = width / 2 - (centre[0] + 0.5) * scale;
  const top = height / 2 - (0.5 - centre[1]) * scale;
  const columns = range(Math.floor(-left / side), Math.floor((width - left) / side));
  const rows = range(Math.max(Math.floor(-top / side), 0), Math.min(Math.floor((height - top) / side), across - 1));
  const wanted = new Map();
  for (const x of columns) {
    for (const y of rows) {
      const key = `${level}/${x}/${y}`;
      const tile = tilesShown.get(key) ?? newTile(level, ((x % across) + across) % across, y);
      // Whole pixels leave no seams.
      const [west, east] = [x, x + 1].map((edge) => Math.round(left + edge * side));
      const [north, south] = [y, y + 1].map((edge) => Math.round(top + edge * side));
      tile.style.cssText = `left:${west}px;top:${north}px;width:${east - west}px;height:${south - north}px`;
      wanted.set(key, tile);
    }
  }
  tilesShown = wanted;
  $("#tiles").replaceChildren(...wanted.values());
  noteMissingTiles();
}

function newTile(z, x, y) {
  const values = { "{z}": z, "{x}": x, "{y}": y, "{-y}": 2 ** z - 1 - y };
  const tile = html("img", { alt: "", src: data.tiles.replace(/\{(z|x|-?y)\}/g, (name) => values[name]) });
  tile.onerror = () => {
    tile.hidden = true;
    noteMissingTiles();
  };
  return tile;
}

function noteMissingTiles() {
  $("#tile-note").hidden = [...tilesShown.values()].some((tile) => !tile.hidden);
}
