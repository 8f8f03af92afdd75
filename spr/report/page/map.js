// The route map.

function routeMap(beforeDrawing) {
  const map = $("#map");
  if (!map) return { show() {}, stopAt() {}, ring() {} };
  const MARGIN = 26;
  const MOST_ZOOM = 512;
  const LONGEST_LABEL = 12;
  const MOST_NUMBERS = 60; // more labels would hide the routes, until the map is zoomed
  const MOST_NAMES = 30;
  const LEAST_STEP = 1.5; // pixels between the drawn points of a road
  const points = data.points.map(projected);
  const [low, high] = bounds();
  const middle = [0, 1].map((axis) => (low[axis] + high[axis]) / 2);
  const ring = svg("circle", { class: "ring", r: 9 });
  let zoom = 1;
  let centre = middle;
  let width, height, pixelOf;
  const linesDrawn = new Map(); // by leg, for as long as the view stays: plans share most of their legs
  let [routes, colours, leftOut, pixels, scale] = [[], [], [], [], 1];
  const depots = [...data.points.keys()].filter((node) => !isCustomer(node));

  // The corners of the first view. It is the same for all plans, and has room for the suggested plan's roads.
  function bounds() {
    const roads = data.roads ? routesOf(plans[data.suggested]).flatMap(legsOf).flatMap(roadOf) : [];
    const all = [...points, ...roads];
    return [Math.min, Math.max].map((pick) =>
      [0, 1].map((axis) => all.reduce((best, point) => pick(best, point[axis]), all[0][axis])),
    );
  }

  function place() {
    ({ width, height } = map.getBoundingClientRect());
    linesDrawn.clear();
    const extent = (axis) => Math.max(high[axis] - low[axis], data.geographic ? LEAST_VIEW : 1);
    // One scale for both axes keeps the true proportions.
    scale = zoom * Math.min((width - 2 * MARGIN) / extent(0), (height - 2 * MARGIN) / extent(1));
    centre = zoom === 1 ? middle : centre.map((at, axis) => Math.min(Math.max(at, low[axis]), high[axis]));
    pixelOf = (point) => [
      Math.round(10 * (width / 2 + (point[0] - centre[0]) * scale)) / 10,
      Math.round(10 * (height / 2 - (point[1] - centre[1]) * scale)) / 10,
    ];
    pixels = points.map(pixelOf);
    if (data.tiles) drawTiles({ width, height, centre, scale });
  }

  // Along the road where it is known, and else straight.
  function line(leg) {
    const key = leg[0] * points.length + leg[1];
    if (!linesDrawn.has(key)) linesDrawn.set(key, newLine(leg));
    return linesDrawn.get(key);
  }

  function newLine(leg) {
    let last = pixels[leg[0]];
    let path = `M${last}`;
    for (const point of roadOf(leg)) {
      const pixel = pixelOf(point);
      if (Math.abs(pixel[0] - last[0]) + Math.abs(pixel[1] - last[1]) < LEAST_STEP) continue;
      path += `L${pixel[0]},${pixel[1]}`;
      last = pixel;
    }
    return `${path}L${pixels[leg[1]]}`;
  }

  function drawRoute(route, k) {
    const legs = legsOf(route);
    const between = legs.filter((leg) => leg.every(isCustomer)).map(line).join("");
    const ends = legs.filter((leg) => !leg.every(isCustomer)).map(line).join("");
    const reach = routes.length > 12 ? between : between + ends;
    return svg(
      "g",
      ofRoute(k, colours),
      svg("path", { class: "reach", d: reach }),
      svg("path", { class: "ends", d: ends }),
      svg("path", { class: "legs", d: between }),
      svg("path", { class: "stops", d: route.stops.map((stop) => `M${pixels[stop]}h0`).join("") }),
    );
  }

  function drawFaults() {
    const faulty = routes.flatMap(({ steps }) => steps.filter(({ fault, node }) => fault && isCustomer(node)));
    return faulty.map(({ node }) => svg("circle", { class: "fault", cx: pixels[node][0], cy: pixels[node][1], r: 12 }));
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
    const letters = [...shortTitleOf(route, k)];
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
      const half = hasNames ? Math.max(radius, 0.33 * radius * letters.length + 9) : radius;
      const isClear = (spot, other) =>
        hasNames
          ? Math.abs(spot[0] - other.spot[0]) > half + other.half || Math.abs(spot[1] - other.spot[1]) > 2.2 * radius
          : apart(spot, other.spot) > 2.2 * radius;
      const isCutOff = ([x]) => hasNames && zoom === 1 && (x < half || x > width - half);
      const home = pixels[driverOf(route).start ?? 0];
      const spots = route.stops.map((stop) => pixels[stop]).sort((a, b) => apart(b, home) - apart(a, home));
      const spot = spots.find((spot) => !isCutOff(spot) && taken.every((other) => isClear(spot, other)));
      if (!spot) return [];
      taken.push({ spot, half });
      const [x, y] = spot;
      const shape = hasNames
        ? svg("rect", { class: "name", x: x - half, y: y - radius, width: 2 * half, height: 2 * radius, rx: radius })
        : svg("circle", { cx: x, cy: y, r: radius });
      return svg("g", ofRoute(k, colours), shape, svg("text", { x, y }, letters.join("")));
    });
  }

  function draw() {
    beforeDrawing();
    const crowded = routes.length > 12;
    const room = (zoom * width) / Math.sqrt(data.points.length);
    map.style.setProperty("--stroke", `${Math.min(2, Math.max(0.6, room / 18))}px`);
    map.classList.toggle("crowded", crowded);
    map.classList.toggle("zoomed", zoom > 1);
    const labels = routes.length > (hasFleet ? MOST_NAMES : MOST_NUMBERS) * zoom ? [] : drawLabels(crowded ? 8 : 10);
    map.replaceChildren(...drawLeftOut(), ...routes.map(drawRoute), ...labels, ...depots.map(drawDepot), ...drawFaults());
    $("#map-out").setAttribute("aria-disabled", zoom === 1);
  }

  function changeView() {
    place();
    draw();
  }

  function zoomBy(factor) {
    zoom = Math.min(Math.max(zoom * factor, 1), MOST_ZOOM);
    changeView();
  }
  $("#map-in").onclick = () => zoomBy(2);
  $("#map-out").onclick = () => zoomBy(0.5);

  map.ondblclick = (event) => {
    const [x, y] = pointerIn(map, event);
    // Halfway to the pointer, so that the place under it stays there.
    centre = [centre[0] + (x - width / 2) / scale / 2, centre[1] - (y - height / 2) / scale / 2];
    zoomBy(2);
  };

  let held = null;
  map.onpointerdown = (event) => (held = [event.clientX, event.clientY]);
  map.onpointermove = (event) => {
    if (!event.buttons || !held || zoom === 1) return;
    map.setPointerCapture(event.pointerId);
    centre = [centre[0] - (event.clientX - held[0]) / scale, centre[1] + (event.clientY - held[1]) / scale];
    held = [event.clientX, event.clientY];
    changeView();
  };
  map.onpointerup = () => (held = null);
  new ResizeObserver(() => map.clientWidth && changeView()).observe(map);
  place();

  return {
    show(...shown) {
      [routes, colours, leftOut] = shown;
      draw();
      noteStraightLegs(routes);
    },
    // Marks the stop that is pointed at, wherever on the page.
    ring(node) {
      if (node == null) ring.remove();
      else map.append(filled(ring, { cx: pixels[node][0], cy: pixels[node][1] }, []));
    },
    stopAt: (event) => (map.contains(event.target) ? nearest(pixels, pointerIn(map, event), 9) : undefined),
  };
}
