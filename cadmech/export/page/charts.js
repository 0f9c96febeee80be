// The plots: SVG, each with a cursor at the drive's position.

const CURVE_COLORS = ["#2471c8", "#d9480f", "#24934f", "#7b52b5", "#a87a00", "#0c8f8d"];
const WIDTH = 280, LEFT = 42, RIGHT = 8, TOP = 6, BOTTOM = 18;

// The index of the entry before `value` in a rising row, and how far it is from there to the next.
function bracket(row, value) {
  let low = 0, high = row.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (row[middle] <= value) low = middle;
    else high = middle;
  }
  return [low, Math.min(Math.max((value - row[low]) / (row[high] - row[low]) || 0, 0), 1)];
}

// One row of a table that has `width` columns, between two of its own.
function between(table, [index, share], width = 1) {
  const cell = (row, column) => table[row * width + column];
  return Array.from({ length: width }, (_, k) => cell(index, k) + share * (cell(index + 1, k) - cell(index, k)));
}

function shown(value, digits = 4) {
  if (!Number.isFinite(value)) return "-";
  if (Math.abs(value) >= 1e6) return Number(value.toPrecision(digits)).toExponential().replace("+", "");
  return String(Number(Math.abs(value) < 1e-9 ? 0 : value.toPrecision(digits)));
}

function ticks(low, high, inDegrees = false) {
  const rough = (high - low) / 5, decade = 10 ** Math.floor(Math.log10(rough));
  const rounds = (unit) => [1, 2, 5, 10].map((one) => one * unit);
  const turns = rounds(360 * 10 ** Math.max(Math.floor(Math.log10(rough / 360)), 0));
  const step = (inDegrees && rough > 10 ? [15, 30, 45, 90, 180, ...turns] : rounds(decade)).find((one) => one >= rough);
  const first = Math.ceil(low / step - 1e-9), count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * step);
}

function element(parent, tag, attributes = {}, text = "") {
  const isDrawn = tag === "svg" || parent instanceof SVGElement;
  const child = isDrawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return parent.appendChild(child);
}

// Each kind of axes draws its grid, and gives the function from a position and a value to a spot.
function squareAxes(svg, height, xs, ys, xUnit = "") {
  const x = (value) => LEFT + ((value - xs[0]) / (xs[1] - xs[0])) * (WIDTH - LEFT - RIGHT);
  const y = (value) => height - BOTTOM - ((value - ys[0]) / (ys[1] - ys[0])) * (height - TOP - BOTTOM);
  svg.setAttribute("viewBox", `0 0 ${WIDTH} ${height}`);
  for (const tick of ticks(...xs, xUnit === "°")) {
    element(svg, "line", { class: "grid", x1: x(tick), x2: x(tick), y1: TOP, y2: height - BOTTOM });
    const anchor = x(tick) > WIDTH - 16 ? "end" : "middle";
    element(svg, "text", { x: x(tick), y: height - 5, "text-anchor": anchor }, shown(tick, 7) + xUnit);
  }
  for (const tick of ticks(...ys)) {
    element(svg, "line", { class: "grid", x1: LEFT, x2: WIDTH - RIGHT, y1: y(tick), y2: y(tick) });
    element(svg, "text", { x: LEFT - 3, y: y(tick) + 3, "text-anchor": "end" }, shown(tick, 7));
  }
  return [x, y];
}

function cycleAxes(svg, chart, unit) {
  const [low, high] = chart.span, room = 0.06 * (high - low), height = 150, isAngle = unit === "°";
  const xs = [chart.at[0], chart.at.at(-1)];
  const [x, y] = squareAxes(svg, height, xs, [low - room, high + room], isAngle ? unit : "");
  if (chart.limit !== null) {
    element(svg, "line", { class: "limit", x1: LEFT, x2: WIDTH - RIGHT, y1: y(chart.limit), y2: y(chart.limit) });
  }
  return (at, [value]) => [x(at), Math.min(Math.max(y(value), TOP), height - BOTTOM)];
}

function pathAxes(svg, chart) {
  const [xs, ys] = [0, 1].map((axis) => {
    const values = chart.curves.flatMap((curve) => [...curve.values.filter((_, index) => index % 3 === axis)]);
    return [Math.min(...values), Math.max(...values)];
  });
  const sizes = [WIDTH - LEFT - RIGHT, 150 - TOP - BOTTOM];
  const scale = 1.1 * Math.max((xs[1] - xs[0]) / sizes[0], (ys[1] - ys[0]) / sizes[1], 1e-6);
  const spans = [xs, ys].map(([a, b], axis) => [-1, 1].map((way) => (a + b + way * scale * sizes[axis]) / 2));
  const [x, y] = squareAxes(svg, 150, ...spans);
  return (_, point) => [x(point[0]), y(point[1])];
}

function polarAxes(svg, chart) {
  const radius = 84, middle = [WIDTH / 2, radius + 16], low = Math.min(chart.span[0], 0), high = chart.span[1];
  const spot = (at, [value]) => {
    const reach = (radius * (value - low)) / (high - low), angle = (at * Math.PI) / 180;
    return [middle[0] + reach * Math.cos(angle), middle[1] - reach * Math.sin(angle)];
  };
  svg.setAttribute("viewBox", `0 0 ${WIDTH} ${2 * middle[1]}`);
  for (const tick of ticks(low, high).filter((tick) => tick > low)) {
    const [x, y] = spot(67, [tick]);
    element(svg, "circle", { class: "grid", cx: middle[0], cy: middle[1], r: spot(0, [tick])[0] - middle[0] });
    element(svg, "text", { x, y: y + 9 }, shown(tick));
  }
  for (let angle = 0; angle < 360; angle += 45) {
    const [x2, y2] = spot(angle, [high]), [x, y] = spot(angle, [high + 0.14 * (high - low)]);
    element(svg, "line", { class: "grid", x1: middle[0], y1: middle[1], x2, y2 });
    element(svg, "text", { x, y: y + 4, "text-anchor": "middle" }, `${angle}°`);
  }
  return spot;
}

// Gives the function that moves the cursor. Dragging on the plot calls `goTo`.
function drawChart(parent, chart, unit, goTo) {
  const figure = element(parent, "figure"), width = chart.kind === "path" ? 3 : 1;
  element(figure, "figcaption", {}, chart.title + (chart.unit ? ` (${chart.unit})` : ""));
  const svg = element(figure, "svg", { role: "img", "aria-label": chart.title });
  const spot = { cycle: cycleAxes, path: pathAxes, polar: polarAxes }[chart.kind](svg, chart, unit);
  const cursor = chart.kind === "cycle" && element(svg, "line", { class: "cursor", y1: TOP, y2: 150 - BOTTOM });
  const curves = chart.curves.map(({ label, values }, number) => {
    const color = CURVE_COLORS[number % CURVE_COLORS.length];
    const spots = Array.from(chart.at, (at, index) => spot(at, values.subarray(width * index, width * index + width)));
    const isDrawn = (index) => index >= 0 && Number.isFinite(spots[index][0] + spots[index][1]);
    const steps = spots.map((one, index) => (isDrawn(index) ? (isDrawn(index - 1) ? "L" : "M") + one : ""));
    element(svg, "path", { class: "curve", stroke: color, d: steps.join("") });
    const reading = element(figure, "div", { class: "reading", style: `color: ${color}` });
    element(reading, "span", {}, label);
    return { values, spots, dot: element(svg, "circle", { r: 3, fill: color }), output: element(reading, "output") };
  });

  svg.onpointerdown = svg.onpointermove = (event) => {
    if (!event.buttons || !curves.length) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    const misses = curves[0].spots.map((one) => Math.hypot(one[0] - x, cursor ? 0 : one[1] - y));
    goTo(chart.at[misses.indexOf(Math.min(...misses.filter(Number.isFinite)))]);
  };
  return (at) => {
    if (cursor) for (const end of ["x1", "x2"]) cursor.setAttribute(end, spot(at, [0])[0]);
    for (const { values, dot, output } of curves) {
      const value = between(values, bracket(chart.at, at), width), [x, y] = spot(at, value);
      output.textContent = value.slice(0, 2).map((one) => shown(one)).join(", ");
      dot.setAttribute("visibility", Number.isFinite(x + y) ? "visible" : "hidden");
      dot.setAttribute("cx", x || 0);
      dot.setAttribute("cy", y || 0);
    }
  };
}
