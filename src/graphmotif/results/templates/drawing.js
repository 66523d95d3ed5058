// Drawing one match with D3. Each protein is a box that holds its own name, so labels never cross.
// The colours are Okabe and Ito's, and each kind also has its own shape or outline.
const FONT = "Helvetica, Arial, sans-serif", INK = "#1d2630", BOX_HEIGHT = 32, LONGEST_LABEL = 14;
const KINDS = {
  reciprocal: { legend: "reciprocal best hit", fill: "#0072b2", stroke: "#0072b2", text: "white" },
  matched: { legend: "homologue", fill: "#d6ecf9", stroke: "#0072b2", text: INK },
  inserted: { legend: "added protein", fill: "#e69f00", stroke: "#9a6a00", text: INK, isPointed: true },
  missing: { legend: "member not found", fill: "white", stroke: "#6d7b88", text: "#55626f", dashes: "4 3" },
};
const HUB = { legend: "hub", fill: "white", stroke: "black" };
const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, font) {
  ruler.font = `${font} ${FONT}`;
  return ruler.measureText(text).width;
}

function makeBox(node, network) {
  // Control characters are not allowed in a saved SVG file.
  const short = (text) => text?.replace(/[\x00-\x1f]/g, " ").replace(new RegExp(`^(.{${LONGEST_LABEL - 1}}).{2,}$`, "u"), "$1\u2026");
  const protein = short(node.gene ?? withoutTaxon(node.protein)), member = short(node.member_gene ?? withoutTaxon(node.member));
  const kind = KINDS[node.reciprocal ? "reciprocal" : node.role];
  const width = Math.max(30, textWidth(protein ?? "", "bold 12.5px"), textWidth(member ?? "", "italic 11px"));
  return { protein, member, kind, isHub: isHub(node, network), half: width / 2 + (kind.isPointed ? 13 : 7) };
}

const withoutTaxon = (identifier) => identifier?.replace(/^\d+\.(?=[A-Za-z])/, ""); // STRING's 4932.YAL001C
const isHub = (node, network) => node.degree !== null && node.degree >= network.hubDegree;

// Places the boxes within `width`, and returns where they end. A large match grows downwards, so that its
// text keeps its size.
function layOut(boxes, links, width) {
  const room = boxes.length <= 12 ? 24 : boxes.length <= 30 ? 13 : 4;
  const area = d3.sum(boxes, (box) => (2 * (box.half + room)) ** 2), tallness = Math.max(0.6, area / width ** 2);
  const keepInside = () => boxes.forEach((box) => (box.x = Math.max(box.half + 4, Math.min(width - box.half - 4, box.x))));
  boxes.forEach((box, i) => Object.assign(box, { x: width / 2 + 30 * Math.sqrt(i) * Math.cos(2.4 * i), y: 30 * Math.sqrt(i) * Math.sin(2.4 * i) }));
  const simulation = d3.forceSimulation(boxes).stop()
    .force("link", d3.forceLink(links).distance(70 + room))
    .force("charge", d3.forceManyBody().strength(-260).distanceMax(320))
    .force("x", d3.forceX(width / 2).strength(0.06))
    .force("y", d3.forceY(0).strength(0.09 / tallness));
  const run = (ticks) => d3.range(ticks).forEach(() => { simulation.tick(); keepInside(); });
  run(80); // without collisions at first, so that boxes can pass each other
  simulation.force("collide", d3.forceCollide((box) => box.half + room).iterations(3)).alpha(0.4);
  // In a dense match no layout clears all edges, and trying only distorts it.
  if (links.length <= 40) simulation.force("clear", () => clearEdges(boxes, links));
  run(220);
  if (boxes.length > 30) boxes.forEach((box) => (box.y *= 0.75)); // they collided as circles, but are flatter
  separate(boxes);
  const top = d3.min(boxes, (box) => box.y) - BOX_HEIGHT;
  boxes.forEach((box) => (box.y -= top));
  return d3.max(boxes, (box) => box.y) + BOX_HEIGHT;
}

// Pushes each box off the edges that pass behind it, as they would look like its own.
function clearEdges(boxes, links) {
  for (const { source, target } of links) {
    const [dx, dy] = [target.x - source.x, target.y - source.y], length = Math.hypot(dx, dy) || 1;
    const [acrossX, acrossY] = [-dy / length, dx / length];
    for (const box of boxes) {
      const [x, y] = [box.x - source.x, box.y - source.y], along = (x * dx + y * dy) / length ** 2, off = x * acrossX + y * acrossY;
      const overlap = Math.abs(acrossX) * box.half + Math.abs(acrossY) * BOX_HEIGHT / 2 + 6 - Math.abs(off);
      if (box === source || box === target || along <= 0 || along >= 1 || overlap <= 0) continue;
      for (const [one, share] of [[box, 1], [source, along - 1], [target, -along]]) {
        const push = 0.15 * share * overlap * (off < 0 ? -1 : 1);
        one.vx += push * acrossX;
        one.vy += push * acrossY;
      }
    }
  }
}

// Where the forces have left two boxes overlapping, the lower one moves down.
function separate(boxes) {
  const placed = [];
  for (const box of d3.sort(boxes, (box) => box.y)) {
    for (const other of d3.sort(placed, (other) => other.y))
      if (Math.abs(box.x - other.x) < box.half + other.half + 3 && Math.abs(box.y - other.y) < BOX_HEIGHT + 4) box.y = other.y + BOX_HEIGHT + 4;
    placed.push(box);
  }
}

// Sets items side by side in centred rows from `top`, and returns where the last row ends.
function placeInRows(items, width, top, rowHeight) {
  const rows = [], length = (row) => d3.sum(row, (item) => 2 * item.half + 10);
  for (const item of items) rows.length && length([...rows.at(-1), item]) <= width ? rows.at(-1).push(item) : rows.push([item]);
  rows.forEach((row, number) => row.forEach((item, i) => {
    item.x = (width - length(row)) / 2 + length(row.slice(0, i)) + item.half + 5;
    item.y = top + (number + 0.5) * rowHeight;
  }));
  return top + rows.length * rowHeight;
}

function drawOutline(group, half, height, kind, isThick) {
  const [x, y] = [half, height / 2], point = y / 1.6;
  const outline = kind.isPointed
    ? group.append("path").attr("d", `M${-x} 0L${point - x} ${-y}H${x - point}L${x} 0L${x - point} ${y}H${point - x}Z`)
    : group.append("rect").attr("x", -x).attr("y", -y).attr("width", 2 * x).attr("height", 2 * y).attr("rx", y / 2);
  outline.attr("fill", kind.fill).attr("stroke", isThick ? HUB.stroke : kind.stroke).attr("stroke-width", isThick ? 3.5 : 1.2).attr("stroke-dasharray", kind.dashes);
}

function drawBox(box) {
  const group = d3.select(this).attr("fill", box.kind.text).attr("text-anchor", "middle");
  drawOutline(group, box.half, box.protein && box.member ? BOX_HEIGHT : 24, box.kind, box.isHub);
  if (box.protein) group.append("text").attr("y", box.member ? -1.5 : 4.5).attr("font-size", 12.5).attr("font-weight", "bold").text(box.protein);
  if (box.member) group.append("text").attr("y", box.protein ? 11 : 4).attr("font-size", 11).attr("font-style", "italic").text(box.member);
}

function drawLegend(scene, boxes, width, top) {
  const kinds = Object.values(KINDS).filter((kind) => boxes.some((box) => box.kind === kind));
  if (boxes.some((box) => box.isHub)) kinds.push(HUB);
  const items = kinds.map((kind) => ({ kind, half: (textWidth(kind.legend, "11.5px") + 32) / 2 }));
  const bottom = placeInRows(items, width, top, 20);
  const legend = scene.append("g").attr("font-size", 11.5).attr("fill", INK);
  for (const { kind, x, y, half } of items) {
    const group = legend.append("g").attr("transform", `translate(${x - half + 11},${y})`);
    drawOutline(group, 10, 12, kind, kind === HUB);
    group.append("text").attr("x", 16).attr("y", 4).text(kind.legend);
  }
  legend.append("text").attr("x", width / 2).attr("y", bottom + 13).attr("text-anchor", "middle").attr("fill", "#55626f")
    .text("Bold: the protein found. Italic: the member it stands for.");
  return bottom + 22;
}

// Returns the SVG element, and a function that zooms by a factor or, given none, resets the view.
function drawMatch(parent, match, network) {
  const width = Math.max(320, parent.clientWidth), boxes = match.nodes.map((node) => makeBox(node, network));
  const links = d3.range(0, match.ends.length, 2).map((i) => ({ source: boxes[match.ends[i]], target: boxes[match.ends[i + 1]] }));
  // Proteins without an edge in the match stand in rows below it, and below them the missing members.
  const ends = new Set(match.ends), joined = boxes.filter((_, i) => ends.has(i)), apart = boxes.filter((_, i) => !ends.has(i));
  let lowest = joined.length ? layOut(joined, links, width) : 6;
  lowest = placeInRows(apart.filter((box) => box.protein), width, lowest, BOX_HEIGHT + 8);
  lowest = placeInRows(apart.filter((box) => !box.protein), width, lowest, 32);

  const svg = d3.select(parent).append("svg").attr("font-family", FONT).attr("role", "img").attr("aria-label", "The match and its interactions");
  const scene = svg.append("g").attr("class", "scene");
  const opacity = Math.min(1, (3 * joined.length) / (links.length || 1)); // the more edges, the fainter
  const lines = scene.append("g").attr("stroke", "#7b8794").attr("stroke-opacity", opacity).attr("stroke-width", 1.4).selectAll().data(links).join("line");
  const groups = scene.append("g").selectAll().data(boxes).join("g").attr("class", "node").each(drawBox);
  svg.attr("viewBox", [0, 0, width, drawLegend(scene, boxes, width, lowest + 6)]);

  const place = () => {
    groups.attr("transform", (box) => `translate(${box.x},${box.y})`);
    lines.attr("x1", (l) => l.source.x).attr("y1", (l) => l.source.y).attr("x2", (l) => l.target.x).attr("y2", (l) => l.target.y);
  };
  place();
  groups.call(d3.drag().on("drag", ({ x, y }, box) => { Object.assign(box, { x, y }); place(); }))
    .on("pointerenter", (_, box) => lines.classed("lit", (link) => link.source === box || link.target === box))
    .on("pointerleave", () => lines.classed("lit", false));
  // One finger scrolls the page, and two move the drawing.
  const zoom = d3.zoom().scaleExtent([0.4, 6]).filter((event) => !event.button && event.touches?.length !== 1)
    .on("zoom", ({ transform }) => scene.attr("transform", transform));
  svg.call(zoom);
  return { svg: svg.node(), zoomBy: (factor) => (factor ? svg.call(zoom.scaleBy, factor) : svg.call(zoom.transform, d3.zoomIdentity)) };
}
