// The timeline: a bar for each driver's day, with its driving, service, waiting and breaks.

function dayTimeline(openRoute) {
  const timeline = $("#timeline");
  const CROWDED = 12; // more routes than this get thinner bars
  const TICK_PIXELS = 52;
  // The top and the height of each part, in a bar of height 10. They tell the parts apart without colour.
  const SHAPES = { driving: [3, 4], waiting: [1.5, 7], service: [0, 10], reloads: [0, 10], breaks: [0, 10] };
  const cursor = html("i", { class: "cursor" });
  const axis = html("div", { class: "track axis" });
  let first, last;
  let width = 0;

  const inMinutes = data.sheet.ticksPerUnit === 1;
  const clockName = inMinutes ? "hours and minutes since setting out" : "units of time";
  $("#timeline-title").textContent = data.sheet.inTimesOfDay ? "The day" : `Timeline, in ${clockName}`;

  const along = (time) => `${(100 * (time - first)) / (last - first)}%`;

  function drawBar({ steps }) {
    const paths = Object.fromEntries(Object.keys(SHAPES).map((part) => [part, ""]));
    const add = (part, from, to) => {
      if (to > from) paths[part] += `M${from - first} ${SHAPES[part][0]}h${to - from}v${SHAPES[part][1]}h${from - to}z`;
    };
    for (const { activity, since, arrival, start, departure } of steps) {
      add("driving", since, arrival);
      add("waiting", arrival, start);
      add({ break: "breaks", reload: "reloads" }[activity] ?? "service", start, departure);
    }
    const parts = Object.keys(paths).filter((part) => paths[part]);
    // A hairline for each visit shows those that take no time.
    const visits = steps.filter(({ node, start }) => node !== null && Number.isFinite(start));
    return svg(
      "svg",
      { viewBox: `0 0 ${last - first} 10`, preserveAspectRatio: "none" },
      svg("path", { class: "visits", d: visits.map(({ start }) => `M${start - first} 0v10`).join("") }),
      ...parts.map((part) => svg("path", { class: part, d: paths[part] })),
    );
  }

  function drawMarks({ steps, tightest }) {
    // A fault at an unknown time is marked where the bar breaks off.
    const known = steps.map(({ departure }) => departure).findLast(Number.isFinite) ?? first;
    const mark = (kind, { start }) => html("i", { class: `key ${kind}`, style: `left:${along(Number.isFinite(start) ? start : known)}` });
    const tight = steps.find(({ node }) => node === tightest?.[0]);
    return [...(tight ? [mark("tightest", tight)] : []), ...steps.filter(({ fault }) => fault).map((step) => mark("fault", step))];
  }

  const row = (attributes, title, track) => html("div", attributes, html("span", { class: "who" }, ...title), track);

  function drawRow(route, k, colours) {
    const track = html("div", { class: "track" }, drawBar(route), ...drawMarks(route));
    return row(ofRoute(k, colours), [html("i", { class: "swatch" }), titleOf(route, k)], track);
  }

  function drawAxis() {
    const most = Math.max(width / TICK_PIXELS, 2);
    const times = ticksIn([first, last], most, inMinutes ? MINUTE_STEPS : [1]);
    axis.replaceChildren(...times.map((time) => html("span", { style: `left:${along(time)}` }, timeText(time))));
    const lines = times.map((time) => `linear-gradient(var(--line) 0 0) ${along(time)} 0 / 1px 100% no-repeat`);
    timeline.style.setProperty("--grid", lines.join(","));
  }

  timeline.onclick = (event) => {
    // A finger has no other way to point, so its tap on a bar only shows the tooltip.
    if (event.pointerType === "touch" && event.target.closest(".track")) return;
    if (routeUnder(event) !== undefined) openRoute(routeUnder(event));
  };
  new ResizeObserver(() => {
    width = axis.clientWidth;
    drawAxis();
  }).observe(axis);

  return {
    show(plan, colours) {
      const routes = routesOf(plan);
      const times = routes.flatMap(({ steps }) => steps.flatMap(({ since, departure }) => [since, departure]));
      const [earliest, latest] = [Math.min, Math.max].map((pick) =>
        times.filter(Number.isFinite).reduce((best, time) => pick(best ?? time, time), undefined),
      );
      // Round ends keep the axis still between plans that differ little.
      const unit = inMinutes && latest - earliest > 120 ? 30 : 1;
      first = unit * Math.floor((earliest ?? 0) / unit);
      last = Math.max(unit * Math.ceil((latest ?? 0) / unit), first + 1);
      const idle = (plan.vehicles ?? []).slice(routes.length).map((vehicle) => data.drivers[vehicle].name);
      const idleRow = (name) => row({}, [html("i", { class: "swatch" }), name], html("div", { class: "track idle" }, "idle"));
      $("#timeline-card").hidden = !routes.length;
      timeline.classList.toggle("crowded", routes.length > CROWDED);
      timeline.replaceChildren(
        row({ class: "top" }, [], axis),
        ...routes.map((route, k) => drawRow(route, k, colours)),
        ...idle.map(idleRow),
      );
      drawAxis();
    },
    // The step that is under way at the pointer: a drive belongs to the visit that it leads to.
    stepAt(event, { steps }) {
      const track = event.target.closest("#timeline .track");
      if (!track) return undefined;
      const time = first + ((last - first) * pointerIn(track, event)[0]) / track.clientWidth;
      const reach = (2 * (last - first)) / track.clientWidth;
      return steps.find(({ since, departure }) => since - reach <= time && time <= departure + reach);
    },
    mark(k, step) {
      if (!Number.isFinite(step?.departure)) return cursor.remove();
      cursor.style.cssText = `left:${along(step.arrival)};width:${along(first + step.departure - step.arrival)}`;
      timeline.querySelector(`[data-route="${k}"] .track`).append(cursor);
    },
  };
}
