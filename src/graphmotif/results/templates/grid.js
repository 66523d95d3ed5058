// The grid of one complex: its subunits against all species, with the added proteins below.
const GRID = { row: 20, header: 32, gap: 3, betweenBlocks: 22, fewestRows: 14, leastWidth: 300, titleWidth: 400, roomyColumn: 80 };

function cellText(node) {
  const { mark } = lookOf(node);
  return node.protein ? shortened(proteinName(node)) + mark : mark;
}

function cellTip(node, species) {
  const pair = [memberName(node, species), proteinName(node)].filter(Boolean).join(" \u2192 ");
  return `${pair}: ${lookOf(node).label}${node.evalue === null ? "" : `, E = ${twoDigits(node.evalue)}`}. ${lookOf(node).meaning}`;
}

function addedRows(cells) {
  const added = cells.map((cell) => cell.nodes.filter((node) => node.role === "inserted"));
  return d3.range(d3.max(added, (nodes) => nodes.length)).map((i) => ({
    name: i ? "" : "added", isAdded: true, nodes: new Map(cells.map((cell, column) => [cell.network, added[column][i]])),
  }));
}

// A long complex is set in blocks side by side, as far as there is room.
function drawGrid(parent, complex) {
  const cells = cellsOf(complex), rows = [...subunitRows(complex), ...addedRows(cells)], nodes = cells.flatMap((cell) => cell.nodes);
  const bold = { weight: "bold" }, room = parent.clientWidth - 2 * MARGIN;
  const labelWidth = 8 + d3.max([complex.species, ...rows], (row) => textWidth(shortened(row.name), bold));
  const least = Math.min(GRID.roomyColumn, (room - labelWidth) / cells.length - GRID.gap) - 10;
  const widths = cells.map((cell) => 10 + Math.max(least, textWidth(shortAnswer(complex, cell)), textWidth(cell.network.name, bold), ...cell.nodes.map((node) => textWidth(cellText(node)))));
  const lefts = [0, ...d3.cumsum(widths, (width) => width + GRID.gap)].map((x) => x + labelWidth), step = lefts.at(-1) + GRID.betweenBlocks;
  const blocks = Math.max(1, Math.min(Math.floor((room + GRID.betweenBlocks) / step), Math.floor(rows.length / GRID.fewestRows)));
  const perBlock = Math.ceil(rows.length / blocks);
  const width = Math.max(blocks * step - GRID.betweenBlocks, Math.min(Math.max(room, GRID.leastWidth), GRID.titleWidth));

  function drawBlock(block, own) {
    drawText(block, shortened(complex.species.name), labelWidth - 8, 11, { ...bold, anchor: "end" });
    cells.forEach((cell, i) => {
      drawText(block, cell.network.name, lefts[i] + widths[i] / 2, 11, { ...bold, anchor: "middle" });
      drawText(block, shortAnswer(complex, cell), lefts[i] + widths[i] / 2, 25, { size: 11, anchor: "middle", colour: "grey" });
    });
    own.forEach((row, number) => {
      const y = GRID.header + number * GRID.row + (row.isAdded ? 6 : 0);
      drawText(block, shortened(row.name), labelWidth - 8, y + 13, { anchor: "end", colour: row.isAdded ? "grey" : "ink" });
      cells.forEach(({ network }, i) => {
        const node = row.nodes.get(network);
        if (node) drawTile(block, lefts[i], y, widths[i], GRID.row - GRID.gap, lookOf(node), cellText(node)).append("title").text(cellTip(node, complex.species));
      });
    });
  }

  return drawFigure(parent, complex.name, "The protein that stands for each subunit, and how many were found.", width, (scene, top) => {
    for (const i of d3.range(blocks)) drawBlock(scene.append("g").attr("transform", `translate(${i * step},${top})`), rows.slice(i * perBlock, (i + 1) * perBlock));
    const below = drawLegend(scene, looksOf(nodes).map((look) => sampleOf(look)), top + GRID.header + perBlock * GRID.row + 14, width);
    return drawVerdictLegend(scene, cells, below, width);
  });
}
