// The printed sheets: a page for each driver, and one for the stops left out.

const PAGE_PIXELS = (250 / 25.4) * 96; // between the margins of Letter, which is shorter than A4
const SMALLER_TYPES = ["8.5pt", "8pt", "7.5pt", "7pt"];

function dayText() {
  const day = $("#day").valueAsDate;
  return day ? day.toLocaleDateString("en-GB", { dateStyle: "full", timeZone: "UTC" }) : "Date: ________________";
}

function printedPage(heading, lines, table) {
  const head = html("div", { class: "head" }, html("h2", {}, heading), html("time", {}, dayText()));
  const facts = lines.map((parts) => html("p", {}, parts.filter(Boolean).join(" · ")));
  return html("article", {}, head, ...facts, table);
}

function layOutSheets(place) {
  const origin = [data.name, isChecked ? "checked plan" : `plan ${place + 1}`];
  const clockNote = !data.sheet.inTimesOfDay && data.sheet.ticksPerUnit === 1 && "times count from setting out";
  const routes = routesOf(plans[place]);
  const pages = routes.map((route, k) => {
    const heading = hasFleet || data.labels ? titleOf(route, k) : `Route ${k + 1} of ${routes.length}`;
    const lines = [[...origin, totalsOf(route), clockNote], [splitOf(route), route.tightest && tightestOf(route)]];
    return printedPage(heading, lines, stopTable(route, PRINTED_COLUMNS));
  });
  const { leftOut } = plans[place];
  if (leftOut.length) {
    const { stop, windows, delivered, pickedUp, position } = COLUMNS;
    const number = ["Customer", "figure", ({ node }) => String(node)];
    const cause = ["Left out because", "cause", ({ node }) => data.causes[node]];
    const steps = leftOut.map((node) => ({ node, activity: activityAt(node) }));
    const table = tableOfSteps(steps, [number, stop, cause, windows, delivered, pickedUp, position]);
    pages.push(printedPage("Left out", [[...origin, counted(leftOut.length, "stop")]], table));
  }
  $("#sheets").replaceChildren(...pages);
  fitToPaper(pages);
}

// A sheet that runs a little over gets smaller type. One that no legible type fits on a page keeps the usual size.
function fitToPaper(pages) {
  const overflows = (page) => page.offsetHeight > PAGE_PIXELS || page.scrollWidth > page.clientWidth;
  $("#sheets").classList.add("measuring");
  let tooLarge = pages.filter(overflows);
  for (const size of SMALLER_TYPES) {
    for (const page of tooLarge) page.style.fontSize = size;
    tooLarge = tooLarge.filter(overflows);
  }
  for (const page of tooLarge) page.style.fontSize = "";
  $("#sheets").classList.remove("measuring");
}
