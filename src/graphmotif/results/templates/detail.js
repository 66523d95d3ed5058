// One complex in one network: the verdict, the evidence, the drawing and each member.

function showDetail(complex, cell, title) {
  const panel = byId("detail");
  panel.replaceChildren();
  if (!cell) return;
  add(panel, "h2", complex.name);
  const about = add(panel, "p", `${complex.species.name} \u00B7 ${counted(complex.size, "member")}`, "note");
  const page = databasePage(complex.id, complex.species.complexLinks);
  if (page || complex.id !== complex.name) {
    about.append(` \u00B7 ${page?.name ?? ""} `);
    addIdentifier(about, complex.id, complex.species.complexLinks);
  }
  addButton(about, "Back to the list", () => byId("listing").scrollIntoView()).className = "back";

  const networks = add(panel, "div", null, "choices networks");
  for (const other of complex.cells.filter(Boolean))
    addButton(networks, `${MARKS[other.rank]} in ${other.network.name}`, () => select(complex, other), other === cell).title = other.verdict;
  const verdict = add(panel, "p", null, "verdict");
  add(verdict, "b", cell.verdict, `verdict-${cell.rank}`);
  verdict.append(" ", cell.why);

  const match = cell.matches.find((one) => one.title === title) ?? cell.best;
  if (cell.matches.some((one) => one !== cell.best)) {
    const choices = add(panel, "div", null, "choices matches");
    if (!cell.best) addButton(choices, "Members", () => select(complex, cell), !match);
    for (const one of cell.matches) addButton(choices, one.title, () => select(complex, cell, one.title), one === match);
  }
  if (match) {
    showEvidence(panel, complex, cell, match);
    showDrawing(panel, match, cell.network, `${complex.id} ${cell.network.name} ${match.title}`);
  }
  showMembers(panel, match?.nodes ?? cell.members, complex.species, cell.network, Boolean(match));
}

function showEvidence(panel, complex, cell, match) {
  if (match.doubt) add(panel, "p", `Not proven best: ${match.doubt}.`, "warning");
  if (match !== cell.best) {
    const what = match.title === EXACT_MATCH ? "A connected set with one homologue of every member, however distant" : "The next best set of other proteins, such as a paralogous complex";
    add(panel, "p", `${what}. It was not tested against chance, and the verdict is not about it.`, "note");
  }
  const list = add(panel, "dl", null, "evidence"), added = countRole(match, "inserted");
  const fact = (value, name, meaning) => {
    const item = Object.assign(add(list, "div"), { title: meaning });
    add(item, "dt", name);
    add(item, "dd", value);
  };
  fact(`${countRole(match, "matched")} of ${complex.size}`, `subunits found${added ? `, ${added} added` : ""}`, "Members that a protein stands for by homology");
  if (match.score === undefined) return;
  fact(percent(match.reciprocalShare), "reciprocal best hits", "The share of the members whose protein is their best hit, and no other member's better one");
  fact(match.observed.toFixed(match.observed % 1 && match.observed < 20 ? 1 : 0), `${match.observed % 1 ? "weighted " : ""}interaction${match.observed === 1 ? "" : "s"}, ${twoDigits(match.expected)} expected`, "Among the matched proteins, counted by their confidence, against what their degrees predict");
  fact(percent(match.cohesion), "of their contacts inside", "The share of the matched proteins' interactions that stay among them");
  fact(match.score.toFixed(2), "score, from 0 to 1", "Rises with the chance that the match is a real complex");
  if (match === cell.best && cell.q !== null) fact(twoDigits(cell.q), `q-value (p = ${twoDigits(cell.p)})`, "The false discovery rate at which this match is significant");
}

function showDrawing(panel, match, network, name) {
  const figure = add(panel, "figure"), buttons = add(figure, "div", null, "bar-of-buttons");
  const { svg, zoomBy } = drawMatch(figure, match, network);
  add(buttons, "span", "Drag to move, scroll or pinch to zoom", "note");
  addButton(buttons, "+", () => zoomBy(1.4)).ariaLabel = "Zoom in";
  addButton(buttons, "\u2212", () => zoomBy(1 / 1.4)).ariaLabel = "Zoom out";
  addButton(buttons, "Reset", () => zoomBy());
  addButton(buttons, "Save SVG", () => saveSvg(svg, name));
  addButton(buttons, "Save PNG", () => savePng(svg, name));
}

function addProtein(cell, gene, identifier, owner) {
  if (gene && gene !== identifier) cell.append(add(cell, "b", gene), " ");
  // A member may be a set of proteins of which any one will do.
  for (const one of identifier.match(/^\[(.+,.+)\]$/)?.[1].split(",") ?? [identifier]) {
    addIdentifier(cell, one, owner.proteinLinks);
    cell.append(" ");
  }
}

function describeHit(cell, node) {
  cell.className = "hit";
  if (node.evalue === null) return cell.append("listed as an orthologue");
  cell.append(`${Math.round(node.bitscore)} bits, E = ${node.evalue ? node.evalue.toExponential(0) : 0}`);
  if (node.rank !== null) add(cell, "small", `rank ${node.rank}${node.reciprocal ? ", reciprocal best" : ""}`);
}

function describeSupport(cell, node, network) {
  if (!node.degree) return cell.append("no interaction is recorded");
  cell.append(`${node.edges} of ${counted(node.degree, "partner")} `);
  if (isHub(node, network)) add(cell, "span", "hub", "tag hub").title = "Among the 1% of proteins with the most partners";
  if (node.edges === 0) add(cell, "small", "kept for its homology alone");
  else if (node.part > 1) add(cell, "small", `in separate piece ${node.part}`);
}

function showMembers(panel, nodes, species, network, hasMatch) {
  const hasEvidence = nodes.some((node) => node.degree !== null);
  const titles = [`Member in ${species.name}`, hasMatch ? `Protein in ${network.name}` : "Why not matched"];
  if (hasMatch) titles.push("Hit");
  if (hasEvidence) titles.push("Partners in the match");
  if (nodes.some((node) => node.runner_up)) titles.push(hasMatch ? "Best other hit" : "Best hit");
  const table = add(panel, "table", null, "members reflow"), header = add(add(table, "thead"), "tr"), body = add(table, "tbody");
  for (const title of titles) add(header, "th", title);
  for (const node of nodes) {
    const row = add(body, "tr", null, node.role);
    const cells = titles.map((title) => { const cell = add(row, "td"); cell.dataset.title = title; return cell; });
    if (node.member) addProtein(cells[0], node.member_gene, node.member, species);
    else add(cells[0], "span", "added", "tag added").title = "No member's homologue: only the network places it here";
    if (node.protein) addProtein(cells[1], node.gene, node.protein, network);
    else add(cells[1], "i", node.note ?? "not found");
    if (node.member_status) add(cells[1], "small", node.member_status + (node.probability === null ? "" : `, probability ${node.probability.toFixed(2)}`));
    if (node.role === "matched") describeHit(cells[2], node);
    if (node.degree !== null) describeSupport(cells[3], node, network);
    if (node.runner_up) addProtein(cells.at(-1), node.runner_up_gene, node.runner_up, network);
    if (node.runner_up_bitscore) add(cells.at(-1), "small", `${Math.round(node.runner_up_bitscore)} bits`);
  }
  if (nodes.some((node) => node.note === "no homologue" && !node.member_status))
    add(panel, "p", "Only the proteins of the network were searched, so the species may have a homologue that the network lacks.", "note");
}
