// The route map.

function routeMap(beforeDrawing) {
  const map = $("#map");
  if (!map) return { show() {}, stopAt() {} };
  const MARGIN = 26;
  const MOST_ZOOM = 512;
  const LONGEST_LABEL = 12;
  const MOST_NUMBERS = 60; // more labels would hide the routes, until the map is zoomed
  const MOST_NAMES = 30;
  const extent = [0, 1].map((axis) => data.points.reduce((most, point) => Math.max(most, point[axis]), 0));
  let [zoom, centre] = [1, extent.map((length) => length / 2)];
  let [routes, colours, leftOut, pixels, scale] = [[], [], [], [], 1];
  const depots = [...data.points.keys()].filter((node) => !isCustomer(node));

  function place() {
    const { width, height } = map.getBoundingClientRect();
    // One scale for both axes keeps the true proportions.
    scale = zoom * Math.min((width - 2 * MARGIN) / (extent[0] || 1), (height - 2 * MARGIN) / (extent[1] || 1));
    centre = centre.map((at, axis) => (zoom === 1 ? extent[axis] / 2 : Math.min(Math.max(at, 0), extent[axis])));
    pixels = data.points.map(([east, north]) =>
      [width / 2 + (east - centre[0]) * scale, height / 2 - (north - centre[1]) * scale].map((at) => +at.toFixed(1)),
    );
  }

  const line = (nodes) => `M${nodes.map((node) => pixels[node]).join("L")}`;

  function drawRoute(route, k) {
    const { stops } = route;
    const { start, end } = driverOf(route);
    const ends = (start === null ? "" : line([start, stops[0]])) + (end === null ? "" : line([stops.at(-1), end]));
    return svg(
      "g",
      ofRoute(k, colours),
      svg("path", { class: "reach", d: line(stops) + (routes.length > 12 ? "" : ends) }),
      svg("path", { class: "ends", d: ends }),
      svg("path", { class: "legs", d: line(stops) }),
      svg("path", { class: "stops", d: stops.map((stop) => `M${pixels[stop]}h0`).join("") }),
    );
  }

  function drawDepot(node) {
    const [x, y] = pixels[node];
    const side = node ? 11 : 14;
    return svg("rect", { class: "depot", x: x - side / 2, y: y - side / 2, width: side, height: side, rx: 2 });
  }

  function drawLeftOut() {
    if (!leftOut.length) return [];
    const arm = leftOut.length > 50 * zoom ? 1.5 : 4;
    const cross = (stop) => `M${pixels[stop]}m${-arm} ${-arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`;
    return [svg("path", { class: "left-out", d: leftOut.map(cross).join("") })];
  }

  function labelOf(route, k) {
    const letters = [...(driverOf(route).name || String(k + 1))];
    // The end is kept, since it is what tells "Refrigerated van 1" from "Refrigerated van 2".
    if (letters.length > LONGEST_LABEL) letters.splice(LONGEST_LABEL - 4, letters.length - LONGEST_LABEL + 1, "…");
    return letters;
  }

  // Numbers or names tell routes apart without colour. Each sits on its route's farthest stop that has room.
  function drawLabels(radius) {
    const taken = depots.map((node) => ({ spot: pixels[node], half: radius }));
    if (hasFleet && leftOut.length <= 50) taken.push(...leftOut.map((node) => ({ spot: pixels[node], half: 4 })));
    return routes.flatMap((route, k) => {
      const letters = labelOf(route, k);
      const half = hasFleet ? Math.max(radius, 0.33 * radius * letters.length + 6) : radius;
      const isClear = (spot, other) =>
        hasFleet
          ? Math.abs(spot[0] - other.spot[0]) > half + other.half || Math.abs(spot[1] - other.spot[1]) > 2.2 * radius
          : apart(spot, other.spot) > 2.2 * radius;
      const isCutOff = ([x]) => hasFleet && zoom === 1 && (x < half || x > map.clientWidth - half);
      const home = pixels[driverOf(route).start ?? 0];
      const spots = route.stops.map((stop) => pixels[stop]).sort((a, b) => apart(b, home) - apart(a, home));
      const spot = spots.find((spot) => !isCutOff(spot) && taken.every((other) => isClear(spot, other)));
      if (!spot) return [];
      taken.push({ spot, half });
      const [x, y] = spot;
      const shape = hasFleet
        ? svg("rect", { class: "name", x: x - half, y: y - radius, width: 2 * half, height: 2 * radius, rx: radius })
        : svg("circle", { cx: x, cy: y, r: radius });
      return svg("g", ofRoute(k, colours), shape, svg("text", { x, y }, letters.join("")));
    });
  }

  function draw() {
    beforeDrawing();
    place();
    const crowded = routes.length > 12;
    const room = (zoom * map.clientWidth) / Math.sqrt(data.points.length);
    map.style.setProperty("--stroke", `${Math.min(2, Math.max(0.6, room / 18))}px`);
    map.classList.toggle("crowded", crowded);
    map.classList.toggle("zoomed", zoom > 1);
    const labels = routes.length > (hasFleet ? MOST_NAMES : MOST_NUMBERS) * zoom ? [] : drawLabels(crowded ? 8 : 10);
    map.replaceChildren(...drawLeftOut(), ...routes.map(drawRoute), ...labels, ...depots.map(drawDepot));
    $("#map-out").setAttribute("aria-disabled", zoom === 1);
  }

  function zoomBy(factor) {
    zoom = Math.min(Math.max(zoom * factor, 1), MOST_ZOOM);
    draw();
  }
  $("#map-in").onclick = () => zoomBy(2);
  $("#map-out").onclick = () => zoomBy(0.5);

  let held = null;
  map.onpointerdown = (event) => (held = [event.clientX, event.clientY]);
  map.onpointermove = (event) => {
    if (!event.buttons || !held || zoom === 1) return;
    map.setPointerCapture(event.pointerId);
    centre = [centre[0] - (event.clientX - held[0]) / scale, centre[1] + (event.clientY - held[1]) / scale];
    held = [event.clientX, event.clientY];
    draw();
  };
  map.onpointerup = () => (held = null);
  new ResizeObserver(() => map.clientWidth && draw()).observe(map);

  return {
    show(...shown) {
      [routes, colours, leftOut] = shown;
      draw();
    },
    stopAt: (event) => (map.contains(event.target) ? nearest(pixels, pointerIn(map, event), 9) : undefined),
  };
}
