// Drawing one match as SVG. Users' text only ever enters the page through textContent.
const EDGE = 92; // wanted length, in SVG units
const STYLES = {
  matched: { fill: "#0072b2", stroke: "white", "stroke-width": 1.5 },
  inserted: { fill: "#e69f00", stroke: "white", "stroke-width": 1.5 },
  missing: { fill: "white", stroke: "#7b8794", "stroke-width": 1.5, "stroke-dasharray": "3 2.5" },
};

function shape(parent, tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text) element.textContent = text;
  parent?.append(element);
  return element;
}

function hopCounts(count, edges) {
  const neighbors = Array.from({ length: count }, () => []);
  for (const [a, b] of edges) { neighbors[a].push(b); neighbors[b].push(a); }
  return neighbors.map((_, source) => {
    const hops = Array(count).fill(0), queue = [source];
    for (const a of queue)
      for (const b of neighbors[a])
        if (b !== source && !hops[b]) { hops[b] = hops[a] + 1; queue.push(b); }
    return hops;
  });
}

// Stress majorisation on hop counts.
function layout(count, edges) {
  const hops = hopCounts(count, edges), density = (2 * edges.length) / count;
  const unit = EDGE * Math.max(1, Math.sqrt(density / 4), Math.sqrt(count / 25));
  const points = hops.map((_, i) => [EDGE * Math.sqrt(i) * Math.cos(2.4 * i), EDGE * Math.sqrt(i) * Math.sin(2.4 * i)]);
  const rounds = count > 60 ? 60 : 200;
  for (let round = 0; round < rounds && count > 1; round++) {
    points.forEach((point, i) => {
      let x = 0, y = 0, total = 0;
      points.forEach((other, j) => {
        if (i === j) return;
        const dx = point[0] - other[0], dy = point[1] - other[1], apart = Math.hypot(dx, dy) || 1;
        const wanted = unit * hops[i][j], weight = 1 / hops[i][j] ** 2;
        x += weight * (other[0] + (wanted * dx) / apart);
        y += weight * (other[1] + (wanted * dy) / apart);
        total += weight;
      });
      [point[0], point[1]] = [x / total, y / total];
    });
  }
  return withRoomForLabels(alongLongAxis(points));
}

function withRoomForLabels(points) {
  for (let round = 0, crowded = true; crowded && round < 150; round++) {
    crowded = false;
    points.forEach((a, i) => points.slice(0, i).forEach((b) => {
      const dx = a[0] - b[0] || 0.1, dy = a[1] - b[1], apart = Math.hypot(dx / 76, dy / 62);
      if (apart > 0.98) return;
      crowded = true;
      const push = (1 / apart - 1) / 2;
      [a[0], a[1], b[0], b[1]] = [a[0] + push * dx, a[1] + push * dy, b[0] - push * dx, b[1] - push * dy];
    }));
  }
  return points;
}

function alongLongAxis(points) {
  const mean = [0, 1].map((axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length);
  const centred = points.map(([x, y]) => [x - mean[0], y - mean[1]]);
  const moment = (f) => centred.reduce((sum, [x, y]) => sum + f(x, y), 0);
  const angle = Math.atan2(moment((x, y) => 2 * x * y), moment((x, y) => x * x - y * y)) / 2;
  const cos = Math.cos(angle), sin = Math.sin(angle);
  return centred.map(([x, y]) => [1.15 * (x * cos + y * sin), 0.9 * (y * cos - x * sin)]);
}

function drawNode(svg, role, x, y, radius) {
  if (role !== "inserted") return shape(svg, "circle", { cx: x, cy: y, r: radius, ...STYLES[role] });
  const r = 1.25 * radius;
  return shape(svg, "path", { d: `M${x} ${y - r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`, ...STYLES[role] });
}

function drawLabel(svg, x, y, text, attributes) {
  const halo = { stroke: "white", "stroke-width": 3.5, "stroke-linejoin": "round", "paint-order": "stroke" };
  const shown = text.length > 16 ? text.slice(0, 15) + "\u2026" : text;
  shape(svg, "text", { x, y, "text-anchor": "middle", ...halo, ...attributes }, shown);
}

function drawLegend(svg, left, y) {
  [["matched", "matched protein", "and its member"], ["inserted", "inserted protein"], ["missing", "missing member"]]
    .forEach(([role, text, second], i) => {
      const x = left + [0, 220, 350][i];
      drawNode(svg, role, x, y, 6);
      const label = shape(svg, "text", { x: x + 12, y: y + 4, "font-size": 11.5, fill: "#1d2630" }, text);
      if (second) shape(label, "tspan", { fill: "#55626f", "font-style": "italic" }, " " + second);
    });
}

function drawMatch(match, labelled) {
  const present = match.matched + match.inserted;
  const points = [...(match.points ??= layout(present, match.edges))];
  const range = (axis) => [Math.min, Math.max].map((pick) => pick(...points.map((p) => p[axis])));
  const [left, right] = range(0), [top, lowest] = range(1), middle = (left + right) / 2;
  const width = Math.max(right - left + (labelled ? 110 : 60), labelled ? 500 : 260);
  const gap = labelled ? 80 : 50, perRow = Math.floor(width / gap);
  for (let i = 0; i < match.missing; i++) {
    const row = Math.floor(i / perRow), inRow = Math.min(perRow, match.missing - row * perRow);
    points.push([middle + gap * ((i % perRow) - (inRow - 1) / 2), lowest + 72 + 46 * row]);
  }
  const bottom = range(1)[1] + (labelled ? 78 : 30);
  const svg = shape(null, "svg", {
    viewBox: `${middle - width / 2} ${top - 46} ${width} ${bottom - top + 46}`,
    "font-family": "Helvetica, Arial, sans-serif", role: "img", "aria-label": `Network of ${match.name}`,
  });
  const faint = match.edges.length > 4 * present ? "#dde3e8" : "#c3ccd4";
  for (const inTree of [false, true]) {
    const d = match.edges.filter((edge) => edge[2] === inTree).map(([a, b]) => `M${points[a]}L${points[b]}`).join("");
    const thickness = (inTree ? 1.8 : 1) * (labelled ? 1 : width / 150);
    shape(svg, "path", { d, fill: "none", stroke: inTree ? "#6d7b88" : faint, "stroke-width": thickness });
  }
  const radius = labelled ? 10 : Math.min(30, width / 16);
  match.nodes.forEach((node, i) => shape(drawNode(svg, node.role, ...points[i], radius), "title", {}, node.label));
  if (!labelled) {
    for (const ring of svg.querySelectorAll("[stroke-dasharray]")) ring.setAttribute("stroke-width", radius / 3);
    return svg;
  }
  match.nodes.forEach((node, i) => {
    let [x, y] = points[i];
    // In a small drawing, a label goes above its node if an edge is in the way below and none above.
    const slopes = match.edges.filter(([a, b]) => a === i || b === i)
      .map(([a, b]) => points[a === i ? b : a]).map(([u, v]) => (v - y) / Math.hypot(u - x, v - y));
    if (present <= 12 && slopes.some((s) => s > 0.6) && !slopes.some((s) => s < -0.6)) y -= node.member ? 53 : 42;
    if (node.protein) drawLabel(svg, x, (y += 12) + 12, node.label, { "font-size": 12, "font-weight": 600, fill: "#1d2630" });
    if (node.member) drawLabel(svg, x, y + 24, node.memberGene || node.member, { "font-size": 10.5, "font-style": "italic", fill: "#55626f" });
  });
  drawLegend(svg, middle - 225, bottom - 14);
  return svg;
}
