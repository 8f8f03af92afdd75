// A route's steps: setting out, each visit and break, and its end. route_data.py packs them. Times are in ticks.

const pickupEnds = new Set(data.sheet.pickupEnds);

// A plan's routes. Each is unpacked when it is first shown.
function routesOf(plan) {
  return plan.routes.map((place, k) => {
    const route = data.routes[place];
    if (route.steps && !data.faultMarks) return route;
    const steps = unpacked(route);
    data.faultMarks?.[k].forEach(([fault, faultCell], row) => Object.assign(steps[row], { fault, faultCell }));
    const stops = steps.map(({ node }) => node).filter(isCustomer);
    // A checked plan may drive one route twice, with other faults each time.
    return Object.assign(data.faultMarks ? { ...route } : route, { steps, stops });
  });
}

function unpacked(route) {
  const driver = driverOf(route);
  const numbers = numbersIn(route.packed);
  let time = numbers[0];
  let order = 0;
  const steps = [];
  if (driver.start !== null) {
    steps.push({ activity: "start", node: driver.start, order, since: time, arrival: time, start: time, departure: time });
  }
  for (let at = 1; at < numbers.length; at += 6) {
    const [code, driving, waiting, setup, service, slack] = numbers.slice(at, at + 6);
    const start = time + driving + waiting;
    const departure = start + setup + service;
    const step = { activity: "break", node: null, order, since: time, arrival: time + driving, start, departure, setup, slack };
    if (code < 0) {
      step.rest = -1 - code;
      step.name = driver.breaks[step.rest];
    } else {
      const isEnd = driver.end !== null && at + 6 === numbers.length;
      step.activity = isEnd ? "end" : activityAt(code);
      step.node = code;
      step.order = ++order;
    }
    steps.push(step);
    time = departure;
  }
  return steps;
}

function activityAt(node) {
  if (!isCustomer(node)) return "reload";
  if (!data.sheet.nodes[node].shipment) return "stop";
  return pickupEnds.has(node) ? "pickup" : "delivery";
}

// The pairs of nodes between which a route drives.
function legsOf({ steps }) {
  const nodes = steps.map(({ node }) => node).filter((node) => node !== null);
  return nodes.slice(1).map((node, k) => [nodes[k], node]);
}

// For each step, the load cells on leaving it: one for each quantity, or else the demand served so far.
function loadsOf({ steps }) {
  const visits = steps.filter(({ activity }) => !["start", "break", "end"].includes(activity)).map(({ node }) => node);
  const columns = data.sheet.showsOnBoard
    ? data.sheet.delivered.map((_, quantity) => loadsAboard(visits, quantity))
    : [runningSums(visits, data.sheet.delivered[0])];
  return steps.map(({ order }) => columns.map((loads) => +loads[Math.min(order, visits.length)].toFixed(6) + 0));
}

function runningSums(nodes, amounts) {
  let sum = 0;
  return [0, ...nodes.map((node) => (sum += amounts[node]))];
}

// On setting out and on leaving each visit. A trip loads its deliveries as it starts, and unloads its pickups as it ends.
function loadsAboard(visits, quantity) {
  const { delivered, pickedUp, shipped } = data.sheet;
  const trips = [[]];
  for (const node of visits) {
    if (isCustomer(node)) trips.at(-1).push(node);
    else trips.push([]);
  }
  const loads = trips.flatMap((stops) => {
    const toDeliver = runningSums([...stops].reverse(), delivered[quantity]).reverse();
    return runningSums(stops, pickedUp[quantity]).map((load, k) => toDeliver[k] + load);
  });
  return runningSums(visits, shipped[quantity]).map((load, k) => loads[k] + load);
}

// A time is unknown after a leg that no plan may use. Its text is then empty.
const inUnits = (ticks) => (Number.isFinite(ticks) ? String(ticks / data.sheet.ticksPerUnit) : "");

function timeText(ticks) {
  if (data.sheet.ticksPerUnit > 1 || !Number.isFinite(ticks)) return inUnits(ticks);
  return [Math.floor(ticks / 60), ticks % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

const spanText = (ticks) => (data.sheet.ticksPerUnit > 1 ? inUnits(ticks) : ticks ? minutesText(ticks) : "0 min");
const arrivalText = (step) => (step.activity === "start" ? "" : timeText(step.arrival));
const departureText = (step) => (step.activity === "end" ? "" : timeText(step.departure));
const stepTitle = (step) => (step.node === null ? step.name : nameOf(step.node));
const splitParts = (route) => data.sheet.splitTitles.map((title, k) => `${title} ${route.split[k]}`);
const splitOf = (route) => splitParts(route).join(" · ");
const tightestOf = ({ tightest: [stop, verdict] }) => `Tightest stop: ${data.names?.[stop] ?? `Customer ${stop}`}${verdict}`;

// What is done at a step, unless that goes without saying.
function taskOf({ activity, node }) {
  if (activity === "reload") return "Reload";
  if (activity === "pickup") return `Pick up, to take ${data.sheet.nodes[node].shipment}`;
  return activity === "delivery" ? `Deliver ${data.sheet.nodes[node].shipment}` : "";
}

// The text of a step's tooltip.
function stepStory(step, routeTitle) {
  const { activity, node, order, since, arrival, start, departure, slack } = step;
  if (activity === "start") return `${routeTitle} sets out at ${timeText(departure)}`;
  const windows = data.sheet.nodes[node]?.windows;
  const verdict = slack < 0 ? `${spanText(-slack)} late` : `${spanText(slack)} to spare`;
  const busy = { break: "Break", reload: "Loading" }[activity] ?? "Service";
  const lines = [
    `${routeTitle}, ${isCustomer(node) ? `stop ${order}` : activity}, arrival ${timeText(arrival) || "unknown"}`,
    isCustomer(node) && taskOf(step),
    arrival > since && `Driving ${spanText(arrival - since)}`,
    start > arrival && `Waiting ${spanText(start - arrival)}`,
    departure > start && `${busy} ${timeText(start)} to ${timeText(departure)}`,
    isCustomer(node) && windows && `Open ${windows}${Number.isFinite(slack) ? `: ${verdict}` : ""}`,
    step.fault && `Fault: ${step.fault}`,
  ];
  return lines.filter(Boolean).join("\n");
}
