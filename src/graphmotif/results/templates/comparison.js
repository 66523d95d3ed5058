// Several complexes against all species, as a Coulson plot or a heat map.
const MOST_COMPARED = 40; // of the listed complexes, where none is ticked
const RADIUS = 23, NAME_STYLE = { size: 12 }, KEY_STYLE = { size: 9.5, colour: "grey" }, KEY_LOOK = { colour: "#7b8794", strength: 0.1 };

// Complexes of several species, or of one name, must be told apart.
function titlesOf(complexes) {
  const hasSeveralSpecies = complexes.some((one) => one.species !== complexes[0].species);
  return complexes.map((complex) => {
    const hasNamesake = complexes.some((one) => one !== complex && one.name === complex.name && one.species === complex.species);
    const more = [hasSeveralSpecies && complex.species.name, hasNamesake && complex.id].filter(Boolean).join(", ");
    return more ? `${complex.name} (${more})` : complex.name;
  });
}

function figureTitle(complexes) {
  const species = [...new Set(complexes.map((complex) => complex.species.name))], list = new Intl.ListFormat("en-GB");
  return `Complexes of ${list.format(species)} in ${list.format(networksOf(complexes).map((network) => network.name.replaceAll(" ", "\u00A0")))}`;
}

// The frame of both figures. `drawName` returns its row's height, and `drawCell` gets a group at the cell's corner.
function drawComparison(parent, complexes, { subtitle, nameWidth, cellWidth, drawName, drawCell, samples }) {
  const networks = networksOf(complexes), titles = titlesOf(complexes), bold = { weight: "bold", anchor: "middle" };
  const column = Math.max(cellWidth, ...networks.map(({ name }) => textWidth(name, bold) + 10)), width = nameWidth + networks.length * column;
  return drawFigure(parent, figureTitle(complexes), subtitle, width, (scene, top) => {
    networks.forEach(({ name }, i) => drawText(scene, name, nameWidth + (i + 0.5) * column, top + 12, bold));
    let y = top + 20;
    complexes.forEach((complex, number) => {
      const row = scene.append("g").attr("class", "row").attr("transform", `translate(0,${y})`), height = drawName(row, complex, titles[number]);
      networks.forEach((network, i) => {
        const group = row.append("g").attr("transform", `translate(${nameWidth + i * column},0)`), cell = cellIn(complex, network);
        if (cell) drawCell(group, complex, cell, column, height);
        else drawText(group, whyNoCell(complex, network), column / 2, Math.min(height / 2, RADIUS + 10) + 3, { size: 11, anchor: "middle", colour: "grey" });
      });
      y += height;
    });
    return drawVerdictLegend(scene, complexes.flatMap(cellsOf), drawLegend(scene, samples, y + 10, width), width);
  });
}

function drawHeatMap(parent, complexes) {
  const widest = d3.max(titlesOf(complexes), (title) => textWidth(title)) + 12;
  const nameWidth = Math.max(150, Math.min(widest, 420, parent.clientWidth - 2 * MARGIN - 66 * networksOf(complexes).length));
  const shares = new Set(complexes.flatMap(cellsOf).map((cell) => cell.share));
  return drawComparison(parent, complexes, {
    subtitle: "The subunits found, out of all.", nameWidth, cellWidth: 66,
    drawName: (row, _, title) => drawParagraph(row, title, 2, nameWidth - 10, NAME_STYLE) + 5,
    drawCell: (group, complex, cell, width, height) => drawTile(group, 1, 0, width - 3, height - 3, SHARES[cell.share], shortAnswer(complex, cell)),
    samples: Object.keys(SHARES).filter((share) => shares.has(share)).map((share) => sampleOf(SHARES[share])),
  });
}

// Returns its sectors, which run clockwise from the top.
function drawPie(parent, x, looks) {
  const pie = parent.append("g").attr("class", "pie").attr("transform", `translate(${x},${RADIUS + 12})`), angle = (2 * Math.PI) / looks.length;
  const sector = d3.arc().innerRadius(0).outerRadius(RADIUS).startAngle((_, i) => i * angle).endAngle((_, i) => (i + 1) * angle);
  const sectors = pie.selectAll().data(looks).join("path").attr("d", sector).each(function (look) { paint(d3.select(this), look); });
  sectors.attr("stroke-width", Math.min(0.8, 8 / looks.length)).filter((look) => look.strength === 1).attr("stroke", "white");
  return sectors;
}

function drawKeyPie(row, x, size) {
  drawPie(row, x, Array(size).fill(KEY_LOOK));
  const every = size <= 14 ? 1 : size <= 50 ? 5 : 10;
  for (const number of d3.range(1, size + 1).filter((n) => n % every === 0 || (n === 1 && size % every > every / 2))) {
    const [dx, dy] = d3.pointRadial((2 * Math.PI * (number - 0.5)) / size, RADIUS + 7);
    drawText(row, number, x + dx, RADIUS + 15 + dy, { size: 8, anchor: "middle", colour: "grey" });
  }
}

function drawCoulsonPlot(parent, complexes) {
  const keyWidth = 2 * RADIUS + 34, textRoom = Math.max(170, Math.min(360, parent.clientWidth - 2 * MARGIN - keyWidth - 70 * networksOf(complexes).length));
  const members = complexes.flatMap(cellsOf).flatMap((cell) => cell.nodes.filter((node) => node.member));
  return drawComparison(parent, complexes, {
    subtitle: "Each sector is a subunit, numbered clockwise from the top. Below each pie: the subunits found, out of all.",
    nameWidth: textRoom + keyWidth, cellWidth: 70,
    drawName(row, complex, title) {
      const key = subunitRows(complex).map(({ name }, i) => `${i + 1}\u00A0${shortened(name)}\u00A0`);
      drawKeyPie(row, textRoom + keyWidth / 2, key.length);
      const below = drawParagraph(row, title, 10, textRoom, { ...NAME_STYLE, weight: "bold" });
      return Math.max(2 * RADIUS + 32, drawParagraph(row, key, below + 1, textRoom, KEY_STYLE) + 2);
    },
    drawCell(group, complex, cell, width) {
      const nodes = subunitRows(complex).map((row) => row.nodes.get(cell.network)).filter(Boolean);
      drawPie(group, width / 2, nodes.map(lookOf)).append("title").text((_, i) => cellTip(nodes[i], complex.species));
      drawText(group, shortAnswer(complex, cell), width / 2, 2 * RADIUS + 25, { size: 10.5, anchor: "middle", colour: "grey" });
    },
    samples: looksOf(members).map((look) => sampleOf(look, "")),
  });
}

const PLOTS = new Map([["", { title: "Coulson plot", draw: drawCoulsonPlot }], ["heat", { title: "Heat map", draw: drawHeatMap }]]);

function showComparison(state) {
  const panel = byId("comparison"), ticked = tickedKeys(state), plot = PLOTS.get(state.plot) ?? PLOTS.get("");
  const asked = ticked.length ? ticked.flatMap((key) => COMPLEXES.find((one) => one.key === key) ?? []) : listComplexes(state).groups.map((group) => group[0]);
  const sought = asked.filter((complex) => complex.isInRange), complexes = ticked.length ? sought : sought.slice(0, MOST_COMPARED);
  panel.replaceChildren();
  const choices = add(panel, "div", null, "choices");
  for (const [key, one] of PLOTS) addButton(choices, one.title, () => go({ plot: key }), one === plot);
  const which = ticked.length ? `The ${counted(complexes.length, "ticked complex", "ticked complexes")}`
    : `${complexes.length < sought.length ? `The first ${complexes.length} of the` : "The"} ${counted(sought.length, "listed complex", "listed complexes")}`;
  add(panel, "p", `${complexes.length ? which : "No complex"} within the size range. To choose others, search, filter or tick them under Complexes.`, "note hint");
  if (complexes.length) plot.draw(addFigure(panel, "comparison", `${DATA.name} ${plot.title}`).holder, complexes);
}
