// The front as a chart. It is plain SVG: plotly.js alone took longer to start than the page may take to open.

const MINUTE_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 1440];
const STAR = "M0-9L2.6-3.4 8.6-2.8 4.1 1.4 5.3 7.3 0 4.3-5.3 7.3-4.1 1.4-8.6-2.8-2.6-3.4Z";

// Round values within a range, no more than `most` of them.
function ticksIn([low, high], most, steps = []) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const fits = (step) => (high - low) / step <= most;
  const step = steps.find(fits) ?? [1, 2, 5, 10, 20].map((factor) => factor * power).find(fits);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => +((first + k) * step).toPrecision(12));
}

const numberText = (value) => value.toLocaleString("en", { maximumSignificantDigits: 10 });

function minutesText(minutes) {
  const [hours, rest] = [Math.floor(minutes / 60), minutes % 60];
  return [hours > 0 && `${hours} h`, rest && `${numberText(rest)} min`].filter(Boolean).join(" ") || "0";
}

function padded(values, share) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = high - low > 1e-9 * Math.abs(high) ? share * (high - low) : 1 + 0.01 * Math.abs(high);
  return [low - margin, high + margin];
}

function frontChart(choose) {
  const chart = $("#chart");
  if (!chart) return { mark() {}, tipAt() {} };
  const today = data.today?.extra != null && data.today.balance != null ? data.today : null;
  let [chosen, whole, spots, todaySpot] = [data.suggested, false, [], null];

  // The ranges of both axes. At first they leave out a plan of today that would squash the front.
  function ranges(all) {
    const shown = all ? plans : plans.slice(0, data.useful);
    return ["extra", "balance"].map((key) => {
      const values = shown.map((plan) => plan[key] ?? 0);
      const [low, high] = padded(values, 1.5);
      if (today && (all || (low < today[key] && today[key] < high))) values.push(today[key]);
      return padded(values, key === "extra" ? 0.05 : 0.09);
    });
  }

  function draw() {
    const { width, height } = chart.getBoundingClientRect();
    const [across, up] = ranges(whole);
    const inMinutes = data.balanceInMinutes;
    const levels = ticksIn(up, 6, inMinutes && up[1] - up[0] > 3 ? MINUTE_STEPS : [])
      .filter((level) => level >= 0 || plans.at(-1).balance < 0)
      .map((level) => [level, inMinutes ? minutesText(level) : numberText(level)]);
    const left = 28 + 6.6 * Math.max(1, ...levels.map(([, text]) => text.length));
    const [right, top, bottom] = [width - 10, 6, height - 42];
    const x = (extra) => left + ((right - left) * (extra - across[0])) / (across[1] - across[0]);
    const y = (balance) => bottom - ((bottom - top) * (balance - up[0])) / (up[1] - up[0]);
    const label = (text, attributes) => svg("text", attributes, text);
    const grid = (d) => svg("path", { class: "grid", d });
    const middle = (top + bottom) / 2;
    const axes = [
      ...levels.flatMap(([level, text]) => [
        grid(`M${left} ${y(level)}H${right}`),
        label(text, { class: "level", x: left - 6, y: y(level) }),
      ]),
      ...ticksIn(across, (right - left) / 56).flatMap((extra) => [
        grid(`M${x(extra)} ${top}V${bottom}`),
        label(`${numberText(extra)}${data.extraUnit}`, { x: x(extra), y: bottom + 12 }),
      ]),
      label(data.axes[0], { x: (left + right) / 2, y: height - 10 }),
      label(data.axes[1], { transform: `translate(8 ${middle}) rotate(-90)` }),
    ];
    const all = plans.map((plan) => [x(plan.extra ?? 0), y(plan.balance)]);
    spots = all.filter(([east, south]) => east <= right && south <= bottom);
    const frame = { x: left, y: top, width: right - left, height: bottom - top };
    const steps = svg("path", { class: "steps", d: `M${all[0]}${all.map(([a, b]) => `H${a}V${b}`).join("")}` });
    const clipped = svg("svg", { ...frame, viewBox: Object.values(frame).join(" ") }, steps);
    const [area, cross] = today ? todayMarks([x(today.extra), y(today.balance)], frame) : [[], []];
    chart.replaceChildren(...area, ...axes, clipped, ...planMarks(), ...cross);
    $("#zoom").textContent = whole ? "Zoom to the useful part" : "Show everything";
  }

  const chosenMark = () => svg("circle", { transform: `translate(${spots[chosen]})`, class: "ring", r: 12 });

  function planMarks() {
    const size = spots.length > 60 ? 3 : 4;
    const at = (place) => ({ transform: `translate(${spots[place]})` });
    const diamond = `M0 ${-size - 1}L${size + 1} 0 0 ${size + 1} ${-size - 1} 0Z`;
    const marks = spots.map((_, place) =>
      plans[place].hasDetour
        ? svg("path", { ...at(place), "data-place": place, class: "detour", d: diamond })
        : svg("circle", { ...at(place), "data-place": place, class: "direct", r: size }),
    );
    return [
      ...marks.sort((a, b) => a.matches(".direct") - b.matches(".direct")),
      svg("path", { ...at(data.suggested), class: "suggested", d: STAR }),
      ...(spots[chosen] ? [chosenMark()] : []),
    ];
  }

  function todayMarks([east, south], { x, y, width, height }) {
    todaySpot = [Math.min(Math.max(east, x), x + width), Math.min(Math.max(south, y), y + height)];
    const beaten = { class: "beats", x, y: todaySpot[1], width: todaySpot[0] - x, height: y + height - todaySpot[1] };
    const side = todaySpot[0] > x + width / 2 ? -1 : 1;
    const text = apart(todaySpot, [east, south]) ? "Today, off the chart" : "Today";
    const place = { x: todaySpot[0] + 10 * side, y: todaySpot[1] + 10, style: `text-anchor:${side < 0 ? "end" : "start"}` };
    const cross = svg("path", { class: "today", transform: `translate(${todaySpot})`, d: "M-4-4L4 4M-4 4L4-4" });
    return [data.beatToday.length ? [svg("rect", beaten)] : [], [cross, svg("text", { class: "named", ...place }, text)]];
  }

  const nearestPlan = (event) => nearest(spots, pointerIn(chart, event), 40);
  chart.onclick = (event) => choose(nearestPlan(event) ?? chosen);
  $("#zoom").hidden = String(ranges(true)) === String(ranges(false));
  $("#zoom").onclick = () => {
    whole = !whole;
    draw();
  };
  if (data.today) $("#beats").hidden = !data.beatToday.length;
  new ResizeObserver(() => chart.clientWidth && draw()).observe(chart);

  return {
    mark(place) {
      chosen = place;
      if (spots[place]) {
        chart.querySelector(".ring")?.remove();
        chart.append(chosenMark());
      } else {
        whole ||= spots.length > 0;
        draw();
      }
    },
    // The title and the text of a tooltip.
    tipAt(event) {
      if (!chart.contains(event.target)) return undefined;
      const onToday = todaySpot && apart(todaySpot, pointerIn(chart, event)) < 10;
      const place = nearestPlan(event);
      if (!onToday && place === undefined) return undefined;
      const { text } = onToday ? today : plans[place];
      const balance = `${data.balanceName}: ${text.balance}`;
      const lines = [text.cost, `${data.axes[0]}: ${text.extra}`, balance, `Detours: ${text.detour}`];
      return [onToday ? "Today's plan" : `Plan ${place + 1}`, lines.join("\n")];
    },
  };
}
