// One complex: its grid across all species and then, for one of them, the two answers and their evidence.

function showDetail(complex, cell, title) {
  const panel = byId("detail"), cells = cellsOf(complex);
  add(panel, "h2", complex.name);
  const about = add(panel, "p", `${complex.species.name} \u00B7 ${counted(complex.size, "subunit")}`, "note");
  const page = databasePage(complex.id, complex.species.complexLinks);
  if (page || complex.id !== complex.name) {
    about.append(` \u00B7 ${page?.name ?? ""} `);
    addIdentifier(about, complex.id, complex.species.complexLinks);
  }
  addButton(about, "Back to the list", backToList).className = "back";

  if (complex.isInRange) {
    const { buttons, holder } = addFigure(panel, "grid", `${complex.id} subunits`), matched = cells.filter((one) => one.best);
    drawGrid(holder, complex);
    if (matched.length) addFastaButton(buttons, "Save FASTA", complex, matched.map((one) => [one.network, one.best]), complex.id);
  }
  const networks = add(panel, "div", null, "choices networks");
  for (const other of cells.length > 1 ? cells : []) addButton(networks, `in ${other.network.name}`, () => select(complex, other), other === cell);
  add(panel, "h3", `In ${cell.network.name}`);
  showAnswers(panel, complex, cell);

  const match = cell.matches.find((one) => one.title === title) ?? cell.best;
  if (cell.matches.some((one) => one !== cell.best)) {
    const choices = add(panel, "div", null, "choices matches");
    if (!cell.best) addButton(choices, "Subunits", () => select(complex, cell), !match);
    for (const one of cell.matches) addButton(choices, one.title, () => select(complex, cell, one.title), one === match);
  }
  if (match?.doubt) add(panel, "p", `Not proven best: ${match.doubt}.`, "warning");
  if (match && cell.network.hasNetwork) showEvidence(panel, complex, cell, match);
  if (match?.ends.length) showDrawing(panel, complex, cell.network, match);
  if (match) addFastaButton(add(panel, "div", null, "bar-of-buttons sequences"), "Save this match as FASTA", complex, [[cell.network, match]], `${complex.id} ${cell.network.name} ${match.title}`);
  showMembers(panel, complex, cell, match);
}

function showAnswers(panel, complex, cell) {
  const members = cell.nodes.filter((node) => node.member_status);
  if (members.length) {
    const subunits = add(panel, "p", "Subunits: ", "subunits");
    const counts = looksOf(members).map((look) => `${look.label}: ${members.filter((node) => lookOf(node) === look).length}`);
    addTag(subunits, SHARES[cell.share]);
    const proteins = new Set(members.map((node) => node.protein).filter(Boolean)).size;
    if (cell.found) subunits.append(` ${cell.found} of ${complex.size} found${proteins < cell.found ? `, as ${counted(proteins, "protein")}` : ""} (${counts.join("; ")}).`);
  }
  const verdict = add(panel, "p", "Network: ", "verdict");
  addTag(verdict, cell.verdict);
  verdict.append(" ", cell.why);
}

function showUnknown(what, name) {
  return add(byId("detail"), "p", `This report has no ${what} \u201C${name}\u201D. The link may be to another report. `, "warning");
}

function showEvidence(panel, complex, cell, match) {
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
  if (!match.observed) return fact("0", "interactions", "Among the matched proteins");
  fact(percent(match.reciprocalShare), "reciprocal best hits", "The share of the members whose protein is their best hit, and no other member's better one");
  fact(match.observed.toFixed(match.observed % 1 && match.observed < 20 ? 1 : 0), `${match.observed % 1 ? "weighted " : ""}interaction${match.observed === 1 ? "" : "s"}, ${twoDigits(match.expected)} expected`, "Among the matched proteins, counted by their confidence, against what their degrees predict");
  fact(percent(match.cohesion), "of their contacts inside", "The share of the matched proteins' interactions that stay among them");
  fact(match.score.toFixed(2), "score, from 0 to 1", "Rises with the chance that the match is a real complex");
  if (match === cell.best && cell.q !== null) fact(twoDigits(cell.q), `q-value (p = ${twoDigits(cell.p)})`, "The false discovery rate at which this match is significant");
}

function showDrawing(panel, complex, network, match) {
  const { buttons, holder } = addFigure(panel, "drawing", `${complex.id} ${network.name} ${match.title}`);
  const zoomBy = drawMatch(holder, complex, network, match), saving = [...buttons.children];
  add(buttons, "span", "Drag to move. To zoom, pinch, or hold Ctrl and scroll.", "note");
  addButton(buttons, "+", () => zoomBy(1.4)).ariaLabel = "Zoom in";
  addButton(buttons, "\u2212", () => zoomBy(1 / 1.4)).ariaLabel = "Zoom out";
  addButton(buttons, "Reset", () => zoomBy());
  buttons.append(...saving);
}

function addFastaButton(buttons, label, complex, matches, fileName) {
  const notice = Object.assign(document.createElement("span"), { className: "note", role: "status" });
  buttons.prepend(notice);
  addButton(buttons, label, () => {
    const lacking = saveFasta(complex, matches, fileName);
    notice.textContent = lacking ? `This page has no sequence for ${lacking} of the proteins.` : "";
  });
}
