// What every part of the page uses. Text enters the page only as text nodes, never as markup.

const $ = (selector) => document.querySelector(selector);
const data = JSON.parse($("#data").textContent);
const { plans } = data;

const routesOf = (plan) => plan.routes.map((place) => data.routes[place]);
const isCustomer = (node) => node >= 1 && node <= data.customers;
const depotTitle = (node) => (data.depots > 1 ? `Depot ${node ? node - data.customers + 1 : 1}` : "Depot");
const nameOf = (node) => data.names?.[node] ?? (isCustomer(node) ? String(node) : depotTitle(node));
const driverOf = (route) => data.drivers[route.driver];
const hasFleet = data.drivers[0].name !== "";
const titleOf = (route, k) => driverOf(route).name || `Route ${k + 1}`;
// A route's nodes from its vehicle's start to its end, where it has them.
const pathOf = (route) => [driverOf(route).start, ...route.stops, driverOf(route).end].filter((node) => node !== null);
const counted = (amount, noun) => `${amount} ${noun}${amount === 1 ? "" : "s"}`;
const totalsOf = (route) => `${counted(route.stops.length, "stop")} · ${route.distance} · ${route.duration}`;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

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
