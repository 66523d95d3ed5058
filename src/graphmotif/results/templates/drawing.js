// Drawing one match with D3. Each protein is a box that holds its own name, so labels never cross.
const BOX_HEIGHT = 32;

// Members that share a protein share its box, which belongs to the first of their nodes.
function makeBox(node, match, species, network) {
  const sharers = node.protein ? match.nodes.filter((other) => other.protein === node.protein) : [node], look = lookOf(node);
  if (node.protein && sharers[0] !== node) return null;
  const protein = node.protein && cellText(node), member = node.member && shortened([...new Set(sharers.map((one) => memberName(one, species)))].join(", "));
  const width = Math.max(30, textWidth(protein ?? "", { size: 12.5, weight: "bold" }), textWidth(member ?? "", { size: 11 }));
  return { protein, member, look, isHub: isHub(node, network), half: width / 2 + (node.member ? 7 : 13) };
}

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

// Added proteins are pointed, missing members dashed, and hubs have a thick outline.
function drawOutline(group, half, height, look, isThick) {
  const [x, y] = [half, height / 2], point = y / 1.6;
  const shape = () => look === MEMBER_LOOKS.added
    ? group.append("path").attr("d", `M${-x} 0L${point - x} ${-y}H${x - point}L${x} 0L${x - point} ${y}H${point - x}Z`)
    : group.append("rect").attr("x", -x).attr("y", -y).attr("width", 2 * x).attr("height", 2 * y).attr("rx", y / 2);
  filled(shape(), "paper"); // hides the edges behind it
  const outline = paint(shape(), look).attr("stroke-opacity", 1).attr("stroke-dasharray", look.strength || isThick ? null : "4 3");
  if (isThick) outline.attr("class", "thick").attr("stroke", COLOURS.ink).attr("stroke-width", 3);
}

function drawBox({ protein, member, look, half, isHub }) {
  const group = d3.select(this), style = { anchor: "middle", colour: inkOn(look) };
  drawOutline(group, half, protein && member ? BOX_HEIGHT : 24, look, isHub);
  if (protein) drawText(group, protein, 0, member ? -1.5 : 4.5, { ...style, size: 12.5, weight: "bold" });
  if (member) drawText(group, member, 0, protein ? 11 : 4, { ...style, size: 11 }).attr("font-style", "italic");
}

function drawMatchLegend(scene, match, boxes, top, width) {
  const sample = (look, label, isThick) => ({ label, draw: (group) => drawOutline(group.append("g").attr("transform", "translate(10,6.5)"), 10, 12, look, isThick) });
  const items = looksOf(match.nodes).map((look) => sample(look, look.strength ? `${look.label} ${look.mark}` : look.label));
  if (boxes.some((box) => box.isHub)) items.push(sample(MEMBER_LOOKS["not matched"], "hub", true));
  return drawLegend(scene, items, top, width);
}

// Returns a function that zooms by a factor or, given none, resets the view.
function drawMatch(parent, complex, network, match) {
  const width = Math.max(300, parent.clientWidth - 2 * MARGIN), boxOf = match.nodes.map((node) => makeBox(node, match, complex.species, network));
  const links = d3.range(0, match.ends.length, 2).map((i) => ({ source: boxOf[match.ends[i]], target: boxOf[match.ends[i + 1]] }));
  // Proteins without an edge in the match stand in rows below it, and below them the missing members.
  const boxes = boxOf.filter(Boolean), ends = new Set(match.ends.map((end) => boxOf[end]));
  const joined = boxes.filter((box) => ends.has(box)), apart = boxes.filter((box) => !ends.has(box));
  let lowest = layOut(joined, links, width), lines, groups;
  lowest = placeInRows(apart.filter((box) => box.protein), width, lowest, BOX_HEIGHT + 8);
  lowest = placeInRows(apart.filter((box) => !box.protein), width, lowest, 32);

  const subtitle = `Bold: the protein found. Italic: the subunit of ${complex.species.name} that it stands for.`;
  const svg = d3.select(drawFigure(parent, `${complex.name} in the network of ${network.name}`, subtitle, width, (scene, top) => {
    const body = scene.append("g").attr("transform", `translate(0,${top})`);
    const opacity = Math.min(1, (3 * joined.length) / links.length); // the more edges, the fainter
    lines = body.append("g").attr("stroke", "#7b8794").attr("stroke-opacity", opacity).attr("stroke-width", 1.4).selectAll().data(links).join("line");
    groups = body.append("g").selectAll().data(boxes).join("g").attr("class", "node").each(drawBox);
    return drawMatchLegend(scene, match, boxes, top + lowest + 8, width);
  }));

  const place = () => {
    groups.attr("transform", (box) => `translate(${box.x},${box.y})`);
    lines.attr("x1", (l) => l.source.x).attr("y1", (l) => l.source.y).attr("x2", (l) => l.target.x).attr("y2", (l) => l.target.y);
  };
  place();
  groups.call(d3.drag().on("drag", ({ x, y }, box) => { Object.assign(box, { x, y }); place(); }))
    .on("pointerenter", (_, box) => lines.classed("lit", (link) => link.source === box || link.target === box))
    .on("pointerleave", () => lines.classed("lit", false));
  // One finger or the wheel alone scrolls the page. A trackpad's pinch arrives as the wheel with Ctrl, in small steps.
  const isForDrawing = (event) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button && event.touches?.length !== 1);
  const zoom = d3.zoom().scaleExtent([0.4, 6]).filter(isForDrawing).wheelDelta(({ deltaY }) => Math.max(-0.5, Math.min(0.5, -deltaY / 50)))
    .on("zoom", ({ transform }) => svg.select(".scene").attr("transform", transform));
  svg.call(zoom);
  return (factor) => (factor ? svg.call(zoom.scaleBy, factor) : svg.call(zoom.transform, d3.zoomIdentity));
}
