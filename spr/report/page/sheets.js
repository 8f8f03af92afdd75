// Route sheets, to download and to print. The CSV is the same as that of `spr pick`, byte for byte.

function timeText(ticks) {
  if (data.sheet.ticksPerUnit > 1) return String(ticks / data.sheet.ticksPerUnit);
  return [Math.floor(ticks / 60), ticks % 60].map((part) => String(part).padStart(2, "0")).join(":");
}

// In one quantity: the load on setting out, and on leaving each stop.
function loadsOf(stops, quantity) {
  const runningSums = (amounts, order) => {
    let sum = 0;
    return [0, ...order.map((stop) => (sum += amounts[quantity][stop]))];
  };
  if (!data.sheet.showsOnBoard) return runningSums(data.sheet.demands, stops);
  const toDeliver = runningSums(data.sheet.demands, [...stops].reverse()).reverse();
  return runningSums(data.sheet.pickups, stops).map((pickedUp, order) => toDeliver[order] + pickedUp);
}

function visitsOf(route) {
  const { stops, steps } = route;
  let [step, ticks] = [0, 0];
  const nextTime = () => timeText((ticks += steps[step++]));
  const loads = data.sheet.loadTitles.map((_, quantity) => loadsOf(stops, quantity));
  return pathOf(route).map((node, place) => {
    const order = driverOf(route).start === null ? place + 1 : place;
    return {
      node,
      order,
      arrival: order ? nextTime() : "",
      departure: order <= stops.length ? nextTime() : "",
      loads: loads.map((amounts) => String(+amounts[Math.min(order, stops.length)].toFixed(6))),
    };
  });
}

function downloadCsv(place) {
  const { csvParts, csvNames, causeTitle, loadTitles } = data.sheet;
  const rows = routesOf(plans[place]).flatMap((route, k) =>
    visitsOf(route).map(({ node, order, arrival, departure, loads }) => {
      const [identity, details] = csvParts[node];
      const cells = [csvNames[route.driver] || k + 1, order, identity, arrival, departure, ...loads, details];
      return (causeTitle ? [...cells, ""] : cells).join(",");
    }),
  );
  for (const stop of plans[place].leftOut) {
    const [identity, details] = csvParts[stop];
    rows.push(["", "", identity, "", "", ...loadTitles.map(() => ""), details, data.causes[stop][1]].join(","));
  }
  const text = `\ufeff${[data.sheet.csvHeader, ...rows].join("\r\n")}\r\n`;
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  html("a", { href, download: `plan-${place + 1}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function printedPage(heading, facts, titles, rows) {
  const row = (tag, cells) => html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  const body = html("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return html(
    "article",
    {},
    html("h2", {}, heading),
    html("p", {}, [data.name, ...facts].filter(Boolean).join(" · ")),
    html("table", {}, html("thead", {}, row("th", titles)), body),
  );
}

function layOutSheets(place) {
  const { loadTitles, detailTitles, details, causeTitle } = data.sheet;
  const titles = ["Order", "Stop", "Arrival", "Departure", ...loadTitles, ...detailTitles];
  const routes = routesOf(plans[place]);
  const pages = routes.map((route, k) => {
    const rows = visitsOf(route).map(({ node, order, arrival, departure, loads }) => [
      order, nameOf(node), arrival, departure, ...loads, ...details[node],
    ]);
    const heading = driverOf(route).name || `Route ${k + 1} of ${routes.length}`;
    return printedPage(heading, [`plan ${place + 1}`, totalsOf(route)], titles, rows);
  });
  const { leftOut } = plans[place];
  if (leftOut.length) {
    const rows = leftOut.map((stop) => [stop, nameOf(stop), data.causes[stop][0], ...details[stop]]);
    const facts = [`plan ${place + 1}`, counted(leftOut.length, "stop")];
    pages.push(printedPage("Left out", facts, ["Customer", "Stop", causeTitle, ...detailTitles], rows));
  }
  $("#sheets").classList.toggle("broad", titles.length > 10);
  $("#sheets").replaceChildren(...pages);
}
