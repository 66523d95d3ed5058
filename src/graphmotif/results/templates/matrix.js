// The matrix of complexes against networks, filtered and sorted. Only one page of rows is ever built.
const ROWS = 20;
const ALL_OR_MOST = "all or most";
const support = (cell) => (cell ? 1000 * (VERDICTS.length - cell.rank) + Math.log1p(cell.found) * (cell.best?.score ?? 1) : 0);
const bestCell = (cells) => d3.greatest(cells, support);
const tickedKeys = (state) => state.ticked.split("\n").filter(Boolean);

// Each gives a complex's key, from those of its cells that the filters allow. Small keys come first.
const SORTS = new Map([
  ["", { title: "best first", key: (_, cells) => -d3.max(cells, support) }],
  ["q", { title: "q-value", key: (_, cells) => d3.min(cells, (cell) => cell.q) ?? 2 }],
  ["name", { title: "name", key: (complex) => complex.name }],
  ["species", { title: "species", key: (complex) => complex.species.name }],
  ["size", { title: "size", key: (complex) => -complex.size }],
  ...NETWORKS.map(({ name }, i) => [`in ${name}`, {
    title: `share found in ${name}`,
    key: ({ cells, size }) => (cells[i] ? -cells[i].found / (size || 1) - support(cells[i]) / 1e9 : 1),
  }]),
]);

function cellFilter({ network, subunits, verdict, q, exact }) {
  const shares = subunits === ALL_OR_MOST ? ["all", "most"] : [subunits];
  return (cell) => cell && (!network || cell.network.name === network) && (!subunits || shares.includes(cell.share)) && (!verdict || cell.verdict.label === verdict)
    && (!q || (cell.q !== null && cell.q <= Number(q))) && (!exact || cell.matches.some((match) => match.title === EXACT_MATCH));
}

// Variants share this if they end in the same proteins in the chosen network, or else in all. See findings.py.
function variantKey(complex, network) {
  const groups = complex.cells.map((cell) => (cell && (!network || cell.network.name === network) ? cell.variantGroup : 0));
  return groups.some(Boolean) ? groups.join() : complex;
}

// Each of the `groups` is a complex followed by its variants.
function listComplexes(state) {
  const { fit, unknown } = readSearch(state.search), isWanted = cellFilter(state);
  const { key } = SORTS.get(state.sort) ?? SORTS.get(""), rows = [];
  for (const complex of COMPLEXES) {
    if ((state.species && complex.species.name !== state.species) || complex.size < (state.min || 0) || complex.size > (state.max || Infinity)) continue;
    const cells = complex.cells.filter(isWanted), fits = cells.length && fit(complex);
    // Of the same kind of fit, a complex that was not looked for comes last.
    if (fits) rows.push({ complex, fit: state.sort ? 0 : complex.isInRange ? fits : 10 * Math.floor(fits / 10) - 0.5, key: key(complex, cells) });
  }
  const direction = state.reversed ? -1 : 1;
  rows.sort((a, b) => b.fit - a.fit || direction * (typeof a.key === "string" ? collator.compare(a.key, b.key) : a.key - b.key));
  return { groups: [...d3.group(rows.map((row) => row.complex), (complex) => variantKey(complex, state.network)).values()], unknown };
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
  const button = addButton(holder, shortAnswer(complex, cell), () => select(complex, cell), isSelected);
  const subunits = `${cell.found ? `${cell.found} of ${complex.size} subunits` : `subunits: ${SHARES[cell.share].label}`}`;
  button.title = button.ariaLabel = `${cell.network.name}: ${complex.isInRange ? `${subunits}; ${cell.verdict.label}` : "outside the size range"}`;
  if (complex.isInRange) shade(button, SHARES[cell.share]);
  else button.textContent = "\u00B7";
}

// Returns the cell that holds the name.
function showRow(complex, selected, state, className) {
  const row = add(byId("matrix").tBodies[0], "tr", null, className), title = add(add(row, "td"), "div"), ticked = tickedKeys(state);
  row.classList.toggle("selected", complex.cells.includes(selected));
  const box = Object.assign(add(title, "input"), { type: "checkbox", checked: ticked.includes(complex.key), ariaLabel: `Compare ${complex.name}` });
  box.onchange = () => go({ ticked: (box.checked ? [...ticked, complex.key] : ticked.filter((key) => key !== complex.key)).join("\n") }, true);
  const names = add(title, "span");
  addButton(names, complex.name, () => select(complex, bestCell(complex.cells.filter(cellFilter(state))))).className = "name";
  if (SPECIES.length > 1) add(names, "small", complex.species.name);
  add(row, "td", complex.size);
  complex.cells.forEach((cell, i) => {
    if (cell) showCell(add(row, "td", null, "cell"), complex, cell, cell === selected);
    else add(row, "td", whyNoCell(complex, NETWORKS[i]), "cell note");
  });
  return names;
}

function showRows(groups, selected, state) {
  byId("matrix").tBodies[0].replaceChildren();
  for (const [first, ...variants] of groups) {
    const names = showRow(first, selected, state), isSelected = variants.some((one) => one.cells.includes(selected));
    if (!variants.length) continue;
    const isOpen = isSelected || state.opened === first.key;
    const toggle = () => go({ opened: isOpen ? "" : first.key, ...(isSelected && { complex: first.id }) }, true);
    Object.assign(addButton(names, counted(variants.length, "more variant"), toggle), { className: "fold", ariaExpanded: isOpen, title: "They end in the same proteins" });
    if (isOpen) for (const variant of variants) showRow(variant, selected, state, "variant");
  }
}

// The matrix is one stop for the Tab key, so the details come next. The arrow keys move within it.
function setTabStop() {
  const controls = controlsIn(byId("matrix"));
  const stop = controls.find((one) => one === document.activeElement) ?? controls.find((one) => one.ariaPressed === "true") ?? controls[0];
  for (const control of controls) control.tabIndex = control === stop ? 0 : -1;
}

function moveInMatrix(event) {
  const [down, right] = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key] ?? [];
  if (down === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  const from = event.target, row = byId("matrix").rows[from.closest("tr").rowIndex + down];
  const controls = row ? controlsIn(row).filter((one) => one.offsetWidth) : [], left = (one) => one.getBoundingClientRect().left;
  (right ? controls[controls.indexOf(from) + right] : d3.least(controls, (one) => Math.abs(left(one) - left(from))))?.focus();
}

function showLegend() {
  const subunits = add(byId("legend"), "p", "Subunits found: "), network = add(byId("legend"), "p", "In the network: ");
  for (const look of Object.values(SHARES)) subunits.append(addTag(subunits, look), " ");
  for (const look of VERDICTS.filter((one) => one.mark)) network.append(Object.assign(add(network, "span", `${look.mark} ${look.label}`), { title: look.meaning }), " ");
  if (COMPLEXES.some((complex) => !complex.isInRange)) add(byId("legend"), "p", "A small dot: outside the size range, and not looked for.");
  if (COMPLEXES.some((complex) => complex.cells.includes(null))) add(byId("legend"), "p", "Own: complexes are not looked for in their own species.");
}
