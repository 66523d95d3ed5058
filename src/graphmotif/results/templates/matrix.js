// The matrix of complexes against networks, filtered and sorted. Only one page of rows is ever built.
const ROWS = 20;
const collator = new Intl.Collator(undefined, { numeric: true });
const cellsOf = (complex) => complex.cells.filter(Boolean);
const support = (cell) => (cell ? 1000 * (VERDICTS.length - cell.rank) + Math.log1p(cell.found) * (cell.best?.score ?? 1) : 0);
const bestCell = (cells) => d3.greatest(cells, support);

// Each gives a complex's key, from those of its cells that the filters allow. Small keys come first.
const SORTS = new Map([
  ["", { title: "verdict, best first", key: (_, cells) => -d3.max(cells, support) }],
  ["q", { title: "q-value", key: (_, cells) => d3.min(cells, (cell) => cell.q) ?? 2 }],
  ["name", { title: "name", key: (complex) => complex.name }],
  ["species", { title: "species", key: (complex) => complex.species.name }],
  ["size", { title: "size", key: (complex) => -complex.size }],
  ...NETWORKS.map(({ name }, i) => [`in ${name}`, {
    title: `share found in ${name}`,
    key: ({ cells, size }) => (cells[i] ? -cells[i].found / (size || 1) - support(cells[i]) / 1e9 : 1),
  }]),
]);

function cellFilter({ network, verdict, q, exact }) {
  return (cell) => cell && (!network || cell.network.name === network) && (!verdict || cell.verdict === verdict)
    && (!q || (cell.q !== null && cell.q <= Number(q))) && (!exact || cell.matches.some((match) => match.title === EXACT_MATCH));
}

function listComplexes(state) {
  const words = state.search.toLowerCase().split(/\s+/).filter(Boolean), isWanted = cellFilter(state);
  const { key } = SORTS.get(state.sort) ?? SORTS.get(""), rows = [];
  for (const complex of COMPLEXES) {
    if ((state.species && complex.species.name !== state.species) || complex.size < (state.min || 0) || complex.size > (state.max || Infinity)) continue;
    const cells = complex.cells.filter(isWanted);
    if (cells.length && words.every((word) => searchText(complex).includes(word))) rows.push({ complex, key: key(complex, cells) });
  }
  const direction = state.reversed ? -1 : 1;
  rows.sort((a, b) => direction * (typeof a.key === "string" ? collator.compare(a.key, b.key) : a.key - b.key));
  return rows.map((row) => row.complex);
}

function showHeader(state) {
  const head = byId("matrix").tHead, columns = [["name", "Complex"], ["size", "Size"], ...NETWORKS.map(({ name }) => [`in ${name}`, name])];
  head.replaceChildren();
  const row = add(head, "tr");
  for (const [sort, title] of columns) {
    const cell = add(row, "th"), isSorted = sort === state.sort;
    if (isSorted) cell.ariaSort = (sort === "name") === !state.reversed ? "ascending" : "descending";
    addButton(cell, title, () => go({ sort, reversed: isSorted && !state.reversed ? "yes" : "", page: "" }));
  }
}

function showCell(holder, complex, cell, isSelected) {
  const share = cell.found / (complex.size || 1), text = cell.best ? ` ${cell.found}/${complex.size}` : "";
  const button = addButton(holder, MARKS[cell.rank] + text, () => select(complex, cell), isSelected);
  button.title = `${cell.network.name}: ${cell.verdict}${cell.q === null ? "" : `, q = ${twoDigits(cell.q)}`}`;
  // Only a positive verdict is blue, so that homologues alone do not look like a finding.
  const isPositive = cell.rank < VERDICTS.length - 3 || cell.rank === 0, strength = isPositive ? 0.12 + 0.88 * share ** 1.5 : 0.3 * share;
  button.style.background = `rgb(${isPositive ? "0 114 178" : "109 123 136"} / ${strength})`;
  if (strength > 0.8) button.style.color = "white";
}

function showRows(complexes, selected, isWanted) {
  const body = byId("matrix").tBodies[0];
  body.replaceChildren();
  for (const complex of complexes) {
    const row = add(body, "tr", null, complex.cells.includes(selected) ? "selected" : ""), title = add(row, "td");
    addButton(title, complex.name, () => select(complex, bestCell(complex.cells.filter(isWanted))));
    add(title, "small", complex.species.name);
    add(row, "td", complex.size);
    complex.cells.forEach((cell, i) => {
      if (cell) showCell(add(row, "td", null, "cell"), complex, cell, cell === selected);
      else add(row, "td", NETWORKS[i].lostSpecies.includes(complex.species.name) ? "missing" : "own", "cell note");
    });
  }
}

function showLegend() {
  VERDICTS.forEach((verdict, rank) => byId("legend").append(add(byId("legend"), "span", `${MARKS[rank]} ${verdict}`), " "));
  byId("legend").append("A cell gives the members found, and is darker the larger their share. A species is not searched in its own network.");
}
