// A route as a table for its driver, on the screen and on paper. A column that would be empty is left out.

const factsOf = ({ node }) => data.sheet.nodes[node] ?? {};
const isDepotStep = ({ activity }) => ["start", "reload", "end"].includes(activity);

// Such as "60 kg, 2 pallets".
function amountsText(amounts) {
  return amounts.map((amount, k) => `${+amount.toFixed(6)} ${data.sheet.quantities[k] ?? ""}`.trim()).join(", ");
}

// What is taken off (sign -1) or put on (sign 1) at a stop, with its end of a shipment.
function handled({ node }, amounts, sign) {
  if (!isCustomer(node)) return "";
  const totals = amounts.map((column, k) => column[node] + Math.max(sign * data.sheet.shipped[k][node], 0));
  return totals.some(Boolean) ? amountsText(totals) : "";
}

function stopCell(step) {
  const { ready } = factsOf(step);
  const notes = [taskOf(step), ready && `Goods ready ${ready}`].filter(Boolean);
  return [
    html("b", {}, stepTitle(step)),
    ...notes.map((note) => html("div", {}, note)),
    ...(step.fault ? [html("div", { class: "fault-text" }, `Fault: ${step.fault}`)] : []),
  ];
}

// The user's own columns, each under its title.
function ownCell(step) {
  const filledIn = (factsOf(step).own ?? []).map((text, k) => [data.sheet.ownTitles[k], text]).filter(([, text]) => text);
  return filledIn.flatMap(([title, text], k) => [k ? " " : "", html("small", {}, title), "\u00a0", apartFromOthers(text)]);
}

// Python makes the address, from the coordinates alone.
function linkCell(step, label) {
  const { link } = factsOf(step);
  return link ? [html("a", { href: link, target: "_blank", rel: "noopener noreferrer" }, label)] : [];
}

function positionCell(step) {
  const text = factsOf(step).position?.join(",\n") ?? "";
  return data.geographic ? linkCell(step, text) : text;
}

// For each column: its title, its class, and a step's cell as a text or as a list of parts.
const COLUMNS = {
  order: ["No.", "figure", (step) => (step.node === null ? "" : String(step.order))],
  stop: ["Stop", "stop", stopCell],
  own: ["Details", "own", ownCell],
  windows: ["Window", "windows", (step) => (isDepotStep(step) ? "" : (factsOf(step).windows ?? "").replaceAll(", ", ",\n"))],
  arrival: ["Arrive", "figure", arrivalText],
  waiting: ["Wait", "figure", ({ arrival, start }) => (start > arrival ? spanText(start - arrival) : "")],
  departure: ["Leave", "figure", departureText],
  delivered: ["Deliver", "amount", (step) => handled(step, data.sheet.delivered, -1)],
  pickedUp: ["Pick up", "amount", (step) => handled(step, data.sheet.pickedUp, 1)],
  load: [data.sheet.showsOnBoard ? "On board" : "Running load", "amount", (_, loads) => amountsText(loads)],
  position: [data.geographic ? "Navigate" : "X, Y", "position", positionCell],
  link: ["Map", "figure", (step) => linkCell(step, "Go")],
};
const SCREEN_COLUMNS = ["order", "stop", "windows", "arrival", "waiting", "departure", "link"];
const PRINTED_COLUMNS = Object.keys(COLUMNS).filter((name) => name !== "link");

function stopTable(route, names) {
  const loads = loadsOf(route);
  const carries = loads.flat().some(Boolean);
  const columns = names.filter((name) => carries || name !== "load").map((name) => COLUMNS[name]);
  return tableOfSteps(route.steps, columns, loads);
}

function tableOfSteps(steps, columns, loads = []) {
  const used = columns
    .map(([title, kind, cellOf]) => ({ title, kind, cells: steps.map((step, row) => cellOf(step, loads[row])) }))
    .filter(({ cells }) => cells.some((cell) => cell.length));
  const titles = used.map(({ title, kind }) => html("th", { scope: "col", class: kind }, title));
  const rows = steps.map(({ activity, fault }, row) => {
    const cells = used.map(({ kind, cells }) => html("td", { class: kind }, ...[cells[row]].flat()));
    return html("tr", { "data-step": row, class: fault ? `${activity} faulty` : activity }, ...cells);
  });
  return html("table", { class: "steps" }, html("thead", {}, html("tr", {}, ...titles)), html("tbody", {}, ...rows));
}
