// A route as a table for its driver, on the screen and on paper. A column that would be empty is left out.

const factsOf = ({ node }) => data.sheet.nodes[node] ?? {};
const isDepotStep = ({ activity }) => ["start", "reload", "end"].includes(activity);

// Several quantities share a column, as "60 / 2" under "kg / pallets", so that a stop's figures keep to one line.
const amountsText = (amounts) => amounts.map((amount) => +amount.toFixed(6)).join(" / ");

// What is taken off (sign -1) or put on (sign 1) at a stop, with its end of a shipment.
function handled({ node }, amounts, sign) {
  if (!isCustomer(node)) return "";
  const totals = amounts.map((column, k) => column[node] + Math.max(sign * data.sheet.shipped[k][node], 0));
  return totals.some(Boolean) ? amountsText(totals) : "";
}

// What stands under a stop's name: its faults, what is to be done, and the user's own columns that are filled in.
function notesOf(step) {
  const { ready, own = [] } = factsOf(step);
  const rest = step.activity === "break" && step.start > step.arrival && `It starts at ${timeText(step.start)}`;
  const tasks = [taskOf(step), rest, ready && `Goods ready ${ready}`].filter(Boolean);
  const field = (text, k) => html("span", {}, html("small", {}, data.sheet.ownTitles[k]), " ", apartFromOthers(text));
  return [
    ...(step.fault ? [html("span", { class: "fault-text" }, `Fault: ${step.fault}`)] : []),
    ...tasks.map((task) => html("span", { class: "task" }, task)),
    ...own.flatMap((text, k) => (text ? [field(text, k)] : [])),
  ];
}

// Python makes the address, from the coordinates alone.
function linkCell(step, label) {
  const { link } = factsOf(step);
  return link ? [html("a", { href: link, target: "_blank", rel: "noopener noreferrer" }, label)] : [];
}

function positionCell(step) {
  const text = factsOf(step).position?.join(", ") ?? "";
  return data.geographic ? linkCell(step, text) : text;
}

// For each column: its title, its class, and a step's cell as a text or as a list of parts.
const COLUMNS = {
  order: ["No.", "figure", (step) => (step.node === null ? "" : String(step.order))],
  stop: ["Stop", "stop", stepTitle],
  windows: ["Window", "windows", (step) => (isDepotStep(step) ? "" : (factsOf(step).windows ?? "").replaceAll(", ", ",\n"))],
  arrival: ["Arrive", "figure", arrivalText],
  waiting: ["Wait", "figure wait", ({ arrival, start }) => (start > arrival ? spanText(start - arrival) : "")],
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
  const units = (kind) => (kind === "amount" ? html("small", {}, data.sheet.quantities.join(" / ")) : "");
  const titles = used.map(({ title, kind }) => html("th", { scope: "col", class: kind }, title, units(kind)));
  // Addresses and notes get a line of their own under the stop: in a column they would take a page more.
  const bodies = steps.map((step, row) => {
    const cells = used.map(({ kind, cells }) => html("td", { class: kind }, ...[cells[row]].flat()));
    const lines = [html("tr", {}, ...cells)];
    const notes = notesOf(step);
    if (notes.length) {
      cells[0].rowSpan = 2;
      lines.push(html("tr", {}, html("td", { class: "notes", colspan: cells.length - 1 }, ...notes)));
    }
    return html("tbody", { "data-step": row, class: `at-${step.activity}${step.fault ? " faulty" : ""}` }, ...lines);
  });
  return html("table", { class: "steps" }, html("thead", {}, html("tr", {}, ...titles)), ...bodies);
}
