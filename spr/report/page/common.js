// What every part of the page uses. Text enters the page only as text nodes, never as markup.

const $ = (selector) => document.querySelector(selector);
const data = JSON.parse($("#data").textContent);
const { plans } = data;
const isChecked = document.body.classList.contains("checked"); // one plan that was made by hand, and no front

const isCustomer = (node) => node >= 1 && node <= data.customers;
const depotTitle = (node) => (data.depots > 1 ? `Depot ${node ? node - data.customers + 1 : 1}` : "Depot");
const nameOf = (node) => data.names?.[node] ?? (isCustomer(node) ? String(node) : depotTitle(node));
const driverOf = (route) => data.drivers[route.driver];
const hasFleet = data.drivers[0].name !== "";
// A checked plan keeps the labels that its file gave its routes.
const shortTitleOf = (route, k) => driverOf(route).name || (data.labels?.[k].short ?? String(k + 1));
const hasNames = hasFleet || (data.labels ?? []).some(({ short }) => short.length > 2);
const titleOf = (route, k) => driverOf(route).name || (data.labels?.[k].title ?? `Route ${k + 1}`);
const counted = (amount, noun) => `${amount} ${noun}${amount === 1 ? "" : "s"}`;
const totalsOf = (route) => `${counted(route.stops.length, "stop")} · ${route.distance} · ${route.duration}`;

// Left to itself, a browser shows "A → B" as "B → A" if both are Hebrew or Arabic, and lets a name's number stray.
// So wherever such a name stands in a text, it is set apart from what surrounds it.
const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const turningNames = new Set(
  [data.name, data.inputs, data.names ?? [], data.sheet.quantities, data.sheet.ownTitles]
    .concat(data.drivers.flatMap(({ name, breaks }) => [name, breaks]))
    .concat((data.labels ?? []).map(({ short }) => short))
    .flat()
    .filter((name) => RIGHT_TO_LEFT.test(name)),
);
const nameLengths = [...new Set([...turningNames].map((name) => name.length))].sort((a, b) => b - a);

function isolated(text) {
  if (typeof text !== "string" || !RIGHT_TO_LEFT.test(text)) return [text];
  const parts = [];
  let from = 0;
  for (let at = 0; at < text.length; at++) {
    const length = nameLengths.find((length) => turningNames.has(text.slice(at, at + length)));
    if (!length) continue;
    parts.push(text.slice(from, at), apartFromOthers(text.slice(at, at + length)));
    from = at + length;
    at = from - 1;
  }
  return [...parts, text.slice(from)];
}

const apartFromOthers = (text) => filled(document.createElement("bdi"), {}, [text]);

// The same for what the template wrote.
function isolateNamesIn(element) {
  for (const child of [...element.childNodes]) {
    if (child.nodeType === Node.TEXT_NODE) child.replaceWith(...isolated(child.data));
    else isolateNamesIn(child);
  }
}

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children.flatMap(isolated));
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const range = (first, last) => Array.from({ length: Math.max(last - first + 1, 0) }, (_, k) => first + k);

// Whole numbers, from the letters in which a polyline writes them. "!" is one that is unknown.
function numbersIn(letters) {
  const numbers = [];
  let value = 0;
  let weight = 1;
  for (let at = 0; at < letters.length; at++) {
    const digit = letters[at] === "!" ? NaN : letters.charCodeAt(at) - 63;
    value += (digit % 32) * weight;
    weight *= 32;
    if (digit >= 32) continue;
    numbers.push(value % 2 ? -(value + 1) / 2 : value / 2);
    value = 0;
    weight = 1;
  }
  return numbers;
}

const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function pointerIn(element, { clientX, clientY }) {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

// The index of the nearest spot, if it is within reach.
function nearest(spots, point, reach) {
  const gaps = spots.map((spot) => apart(spot, point));
  const best = gaps.reduce((best, gap, index) => (gap < gaps[best] ? index : best), 0);
  return gaps[best] <= reach ? best : undefined;
}

// Colours go round the depot, so that neighbours differ and an area keeps its colour from plan to plan.
// In a small fleet, each vehicle keeps its own.
function coloursOf(routes) {
  if (hasFleet && data.drivers.length <= data.palette.length) return routes.map(({ driver }) => data.palette[driver]);
  const bearing = ({ stops }) => {
    const offset = (axis) => stops.reduce((sum, stop) => sum + data.points[stop][axis] - data.points[0][axis], 0);
    return Math.atan2(offset(1), offset(0));
  };
  const bearings = routes.map((route, k) => (data.points ? bearing(route) : k));
  const colours = [];
  [...routes.keys()]
    .sort((a, b) => bearings[a] - bearings[b])
    .forEach((k, rank) => (colours[k] = data.palette[rank % data.palette.length]));
  return colours;
}

// The attributes that tie an element to a route, for its colour and for lighting it up.
const ofRoute = (k, colours) => ({ "data-route": k, style: `--colour:${colours[k]}` });
