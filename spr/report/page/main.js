// Choosing a plan, and pointing at its routes.

for (const part of document.querySelectorAll("aside, header, main, footer")) isolateNamesIn(part);

let chosen, lit;
const map = routeMap(() => point(undefined));
const chart = frontChart(choose);
const timeline = dayTimeline(openRoute);
const jumps = document.querySelectorAll("[data-plan]");

function choose(wished) {
  const place = Math.min(Math.max(wished, 0), plans.length - 1);
  if (place === chosen) return;
  chosen = place;
  const routes = routesOf(plans[place]);
  const colours = coloursOf(routes);
  point(undefined);
  map.show(routes, colours, plans[place].leftOut);
  chart.mark(place);
  timeline.show(plans[place], colours);
  showChoice(place);
  showFigures(plans[place]);
  showBars(plans[place], colours);
  showTable(plans[place], colours);
  showShares(plans[place], colours);
  showLeftOut(plans[place]);
}

function showChoice(place) {
  const { leftOut } = plans[place];
  const alarm = (target, text) => html("a", { class: "badge alarm", href: target }, text);
  const badges = [
    $("#plan-faults") && alarm("#plan-faults", counted($("#plan-faults ul").children.length, "fault")),
    leftOut.length && alarm("#left-out", `${leftOut.length} left out`),
    $("#warnings") && alarm("#warnings", counted($("#warnings ul").children.length, "warning")),
    place === data.suggested && !isChecked && html("span", { class: "badge suggested" }, "Suggested"),
    plans[place].hasDetour && html("span", { class: "badge" }, "Has detours"),
    data.beatToday.includes(place) && html("span", { class: "badge" }, "Beats today"),
  ];
  $("#plan-title").textContent = isChecked ? "Checked plan" : `Plan ${place + 1} of ${plans.length}`;
  $("#badges").replaceChildren(...badges.filter(Boolean));
  $("#slider").value = place + 1;
  $("#previous").setAttribute("aria-disabled", place === 0);
  $("#next").setAttribute("aria-disabled", place === plans.length - 1);
  for (const jump of jumps) jump.setAttribute("aria-pressed", +jump.dataset.plan === place);
}

// Lights up route k, and marks one of its steps, in the map, the timeline, the bars and the table.
function point(k, step) {
  $("#tooltip").hidden = true;
  map.ring(step?.node);
  timeline.mark(k, step);
  if (k === lit) return;
  lit = k;
  document.body.classList.toggle("pointing", k !== undefined);
  for (const part of document.querySelectorAll(".lit")) part.classList.remove("lit");
  for (const part of document.querySelectorAll(`[data-route="${k}"]`)) part.classList.add("lit");
}

function routeUnder({ target }) {
  const part = target.closest?.("[data-route]");
  return part ? +part.dataset.route : undefined;
}

function followPointer(event) {
  const routes = routesOf(plans[chosen]);
  const stop = map.stopAt(event);
  const serving = routes.findIndex(({ stops }) => stops.includes(stop));
  const k = stop === undefined ? routeUnder(event) : serving >= 0 ? serving : undefined;
  const served = serving >= 0 ? routes[k].steps.find(({ node }) => node === stop) : undefined;
  const step = served ?? (k === undefined ? undefined : stepUnder(event, routes[k]));
  point(k, step);
  const tip = chart.tipAt(event);
  if (tip) {
    showTooltip(event, ...tip);
  } else if (stop !== undefined && !isCustomer(stop)) {
    showTooltip(event, nameOf(stop), useOfDepot(stop, routes));
  } else if (stop && k === undefined) {
    showTooltip(event, nameOf(stop), `Left out: ${data.causes[stop]}`);
  } else if (k !== undefined && !event.target.closest("table")) {
    const route = routes[k];
    if (step) showTooltip(event, stepTitle(step), stepStory(step, titleOf(route, k)));
    else showTooltip(event, titleOf(route, k), `${totalsOf(route)} · load ${route.load}\n${splitOf(route)}`);
  }
}

function stepUnder(event, route) {
  const row = event.target.closest("[data-step]");
  return row ? route.steps[row.dataset.step] : timeline.stepAt(event, route);
}

function openRoute(k) {
  const rows = $(`#routes [data-route="${k}"]`);
  rows.querySelector("details").open = true;
  rows.querySelector("summary").focus({ preventScroll: true });
  rows.scrollIntoView({ block: "start" });
}

function useOfDepot(node, routes) {
  if (!hasFleet) return data.names ? "Every route starts here" : "";
  const line = (title, side) => {
    const names = routes.map(driverOf).filter((driver) => driver[side] === node).map(({ name }) => name);
    return names.length ? [`${title} of ${names.length > 6 ? counted(names.length, "route") : names.join(", ")}`] : [];
  };
  return [...line("Start", "start"), ...line("End", "end")].join("\n") || "Not used in this plan";
}

function showTooltip({ clientX, clientY }, title, text) {
  const tooltip = $("#tooltip");
  tooltip.replaceChildren(html("b", {}, title), ...isolated(text));
  tooltip.hidden = false;
  tooltip.style.left = 0;
  const { width, height } = tooltip.getBoundingClientRect();
  tooltip.style.left = `${Math.max(4, Math.min(clientX + 12, document.body.clientWidth - width - 4))}px`;
  tooltip.style.top = `${Math.max(4, clientY - height - 12)}px`;
}

$("#slider").oninput = ({ target }) => choose(target.value - 1);
$("#previous").onclick = () => choose(chosen - 1);
$("#next").onclick = () => choose(chosen + 1);
$("#download").onclick = () => downloadCsv(chosen);
$("#print").onclick = () => print();
for (const jump of jumps) jump.onclick = () => choose(+jump.dataset.plan);
addEventListener("beforeprint", () => layOutSheets(chosen));
addEventListener("pointermove", followPointer);
addEventListener("pointerdown", followPointer);
addEventListener("focusin", (event) => point(routeUnder(event)));
addEventListener("scroll", () => ($("#tooltip").hidden = true));
addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step || event.target.id === "day" || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(chosen + step);
});
choose(data.suggested);
