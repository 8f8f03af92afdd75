// The chosen plan in figures, bars and rows.

const beside = (plan) => [plan, !isChecked && plans[0], data.today].filter(Boolean);

function showFigures(plan) {
  $("#sentence").textContent = plan.sentence;
  for (const row of document.querySelectorAll("[data-figure]")) {
    beside(plan).forEach(({ text }, column) => (row.cells[column + 1].textContent = text[row.dataset.figure]));
  }
}

function showBars(plan, colours) {
  // A user's own workload may be negative. Its bar then hangs from the level of 0.
  const all = beside(plan).flatMap(({ workloads }) => workloads);
  const [floor, top] = [Math.min(0, ...all), Math.max(0, ...all)];
  const share = (amount) => `${(100 * amount) / (top - floor || 1)}%`;
  const figures = beside(plan).map(({ workloads, vehicles, text }, column) => {
    const bars = [...workloads.keys()]
      .sort((a, b) => workloads[b] - workloads[a])
      .map((k) => {
        const driver = data.drivers[vehicles?.[k] ?? 0];
        const isIdle = k >= plan.routes.length;
        const label = html("span", {}, driver.name || (isIdle ? "idle" : (data.labels?.[k].short ?? k + 1)));
        const bar = column ? html("div") : html("div", isIdle ? {} : ofRoute(k, colours), label);
        bar.className = "bar";
        if (driver.fairWhenIdle > 0 && workloads[k] >= driver.fairWhenIdle * 0.9999) {
          bar.append(html("i", { class: "carried", style: `height:${(100 * driver.fairWhenIdle) / workloads[k]}%` }));
        }
        bar.style.height = share(Math.abs(workloads[k]));
        bar.style.bottom = share(Math.min(workloads[k], 0) - floor);
        return bar;
      });
    const [least, most] = workloads.length ? [Math.min(...workloads), Math.max(...workloads)] : [0, 0];
    const band = html("div", { class: "band", style: `bottom:${share(least - floor)};height:${share(most - least)}` });
    const ends = text.least === text.most ? [text.most] : [text.least, `to ${text.most}`];
    const span = ends.flatMap((end) => [html("span", {}, end), " "]);
    const title = html("b", {}, ["This plan", !isChecked && "Cheapest", "Today"].filter(Boolean)[column]);
    return html(
      "figure",
      {},
      html("div", { class: bars.length > 12 ? "bars crowded" : "bars", "aria-hidden": true }, band, ...bars),
      html("figcaption", {}, title, ...span),
    );
  });
  $("#bars").classList.toggle("named", hasNames && plan.workloads.length <= 12);
  $("#bars").replaceChildren(...figures);
}

const rowTitle = (text) => html("th", { scope: "row" }, html("i", { class: "swatch" }), text);
const cellsOf = (texts) => texts.map((text) => html("td", {}, text));

// The stops in a line. Their table is made only once it is opened, since few ever are.
function stopList(route) {
  const visits = route.steps.filter(({ activity }) => hasFleet || !["start", "end"].includes(activity));
  const names = visits.filter(({ node }) => node !== null).map(({ node }) => nameOf(node));
  const list = html("details", {}, html("summary", {}, names.join(" → ")));
  list.addEventListener("toggle", () => list.append(stopTable(route, SCREEN_COLUMNS)), { once: true });
  return list;
}

function showTable(plan, colours) {
  const table = $("#routes");
  const width = table.tHead.rows[0].cells.length;
  const wideRow = (content, attributes = {}) => html("tr", attributes, html("td", { colspan: width }, content));
  const bodies = routesOf(plan).map((route, k) => {
    const load = data.sheet.showsOnBoard ? [] : [route.load];
    const cells = cellsOf([route.stops.length, route.distance, route.duration, ...load, ...route.own]);
    const split = splitParts(route).flatMap((part, k) => [k ? " · " : "", html("span", {}, part)]);
    const faults = route.steps.filter(({ fault }) => fault);
    return html(
      "tbody",
      ofRoute(k, colours),
      html("tr", {}, rowTitle(shortTitleOf(route, k)), ...cells),
      ...faults.map(({ fault }) => wideRow(`Fault: ${fault}`, { class: "faulty" })),
      wideRow(html("div", {}, ...split), { class: "split" }),
      ...(route.tightest ? [wideRow(tightestOf(route), { class: "tight" })] : []),
      ...(data.sheet.showsOnBoard ? [wideRow(`Load: ${route.load}`)] : []),
      wideRow(stopList(route)),
    );
  });
  const idle = plan.workloads.length - plan.routes.length;
  const names = plan.vehicles?.slice(plan.routes.length).map((vehicle) => data.drivers[vehicle].name);
  if (idle) bodies.push(html("tbody", { id: "idle" }, wideRow(`Idle: ${names?.join(", ") ?? counted(idle, "vehicle")}`)));
  table.classList.toggle("named", hasNames);
  table.classList.toggle("crowded", plan.routes.length > 12);
  table.replaceChildren(table.tHead, ...bodies);
}

function showShares(plan, colours) {
  if (!data.hasShares) return;
  const rows = [...plan.vehicles.keys()]
    .sort((a, b) => plan.vehicles[a] - plan.vehicles[b])
    .map((k) => {
      const { name, share, carried } = data.drivers[plan.vehicles[k]];
      const cells = cellsOf([share, carried, ...plan.shares[k]]);
      return html("tr", k < plan.routes.length ? ofRoute(k, colours) : {}, rowTitle(name), ...cells);
    });
  $("#shares tbody").replaceChildren(...rows);
}

const leftOutVaries = plans.some(({ leftOut }) => String(leftOut) !== String(plans[0].leftOut));

// Stops of one cause are listed together.
function showLeftOut({ leftOut }) {
  const card = $("#left-out");
  // Where plans differ in what they leave out, the card keeps its size, or the chart would move under the pointer.
  card.classList.toggle("steady", leftOutVaries);
  card.hidden = !leftOut.length && !leftOutVaries;
  const stopsOf = new Map(leftOut.map((stop) => [data.causes[stop], []]));
  for (const stop of leftOut) stopsOf.get(data.causes[stop]).push(nameOf(stop));
  const items = [...stopsOf].map(([cause, names]) =>
    names.length > 1
      ? html("li", {}, html("b", {}, `${names.length} stops`), `, each because ${cause}: ${names.join(", ")}`)
      : html("li", {}, html("b", {}, names[0]), `: ${cause}.`),
  );
  card.querySelector("h2").textContent = `This plan leaves out ${leftOut.length ? counted(leftOut.length, "stop") : "no stop"}`;
  card.querySelector("ul").replaceChildren(...items);
}
