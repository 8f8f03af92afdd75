// The download. It is the CSV of `spr pick`, byte for byte: the cells follow spr/front/route_sheet.py.

function whoCells(step, route) {
  const { names, breaks, hasActivities } = data.csv;
  const { activity, node } = step;
  const number = isCustomer(node) || activity === "reload" ? node : 0;
  const cells = node === null ? ["", ""] : [step.order, number];
  if (names) cells.push(node === null ? breaks[route.driver][step.rest] : names[node]);
  return hasActivities ? [...cells, activity] : cells;
}

function spentCells({ activity, node, since, arrival, start, setup, departure, slack }) {
  const isBreak = activity === "break";
  const isVisit = isCustomer(node) || activity === "reload";
  const cell = (applies, ticks) => (applies ? inUnits(ticks) : "");
  const cells = [cell(activity !== "start", arrival - since), cell(isVisit || isBreak, start - arrival)];
  if (data.csv.hasSetups) cells.push(cell(isCustomer(node), setup));
  cells.push(cell(isVisit, departure - start - setup));
  if (data.csv.hasBreaks) cells.push(cell(isBreak, departure - start));
  if (data.csv.hasSlack) cells.push(inUnits(slack));
  return cells;
}

function csvLines(route, k) {
  const { vehicles, details, noDetails, hasCauses, hasLinks } = data.csv;
  const label = vehicles[route.driver] || (data.labels?.[k].cell ?? k + 1);
  const loads = loadsOf(route);
  return route.steps.map((step, row) => {
    const cells = [label, ...whoCells(step, route), arrivalText(step), departureText(step)];
    cells.push(...loads[row], step.node === null ? noDetails : details[step.node]);
    if (hasCauses) cells.push("");
    cells.push(...spentCells(step));
    if (hasLinks) cells.push(factsOf(step).link ?? "");
    if (data.faultMarks) cells.push(step.faultCell);
    return cells.join(",");
  });
}

function downloadCsv(place) {
  const leftOut = plans[place].leftOut.map((stop) => data.csv.leftOut[stop]);
  const lines = [data.csv.header, ...routesOf(plans[place]).flatMap(csvLines), ...leftOut];
  const href = URL.createObjectURL(new Blob([`\ufeff${lines.join("\r\n")}\r\n`], { type: "text/csv" }));
  html("a", { href, download: `plan-${place + 1}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
