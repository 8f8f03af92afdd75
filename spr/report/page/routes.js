// The chosen plan in figures, bars and rows.

const beside = (plan) => [plan, plans[0], ...(data.today ? [data.today] : [])];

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
  const figures = beside(plan).map(({ workloads, text }, column) => {
    const bars = [...workloads.keys()]
      .sort((a, b) => workloads[b] - workloads[a])
      .map((k) => {
        const bar = column ? html("div") : html("div", ofRoute(k, colours), html("span", {}, k + 1));
        bar.className = "bar";
        bar.style.height = share(Math.abs(workloads[k]));
        bar.style.bottom = share(Math.min(workloads[k], 0) - floor);
        return bar;
      });
    const [least, most] = [Math.min(...workloads), Math.max(...workloads)];
    const band = html("div", { class: "band", style: `bottom:${share(least - floor)};height:${share(most - least)}` });
    const ends = text.least === text.most ? [text.most] : [text.least, `to ${text.most}`];
    const span = ends.flatMap((end) => [html("span", {}, end), " "]);
    const title = html("b", {}, ["This plan", "Cheapest", "Today"][column]);
    return html(
      "figure",
      {},
      html("div", { class: bars.length > 12 ? "bars crowded" : "bars", "aria-hidden": true }, band, ...bars),
      html("figcaption", {}, title, ...span),
    );
  });
  $("#bars").replaceChildren(...figures);
}

function showTable(routes, colours) {
  const bodies = routes.map((route, k) => {
    const title = html("th", { scope: "row" }, html("i", { class: "swatch" }), k + 1);
    const cells = [route.stops.length, route.distance, route.duration, route.load, ...route.own];
    const stops = html("details", {}, html("summary", {}, route.stops.map(nameOf).join(" → ")));
    return html(
      "tbody",
      ofRoute(k, colours),
      html("tr", {}, title, ...cells.map((cell) => html("td", {}, cell))),
      html("tr", {}, html("td", { colspan: cells.length + 1 }, stops)),
    );
  });
  $("#routes").replaceChildren($("#routes").tHead, ...bodies);
}
