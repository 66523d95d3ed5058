// The searchable, sortable list of matches. Only the rows of one page are ever drawn.
const PAGE = 12;
const byId = (id) => document.getElementById(id);
const DATA = JSON.parse(byId("data").textContent);
const COLUMNS = [
  ["name", "Complex"], ["species", "Species"], ["network", "Network"], ["size", "Size"],
  ["matched", "Matched"], ["inserted", "Ins."], ["missing", "Miss."], ["q_value", "q"],
];
const state = { key: "matched", direction: -1, page: 0, selected: null };
const collator = new Intl.Collator(undefined, { numeric: true });

for (const match of Object.values(DATA).flat()) {
  const words = [match.complex, match.name, match.species, match.network, match.status];
  match.nodes = match.nodes.map(([role, protein, gene, member, memberGene, evalue]) => {
    words.push(protein, gene, member, memberGene);
    return { role, protein, gene, member, memberGene, evalue, label: gene || protein || memberGene || member };
  });
  match.text = words.join(" ").toLowerCase();
}

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text != null) element.textContent = text;
  if (className) element.className = className;
  return element;
}

const rounded = (value) => (value == null ? "" : Number.isInteger(value) ? value : value.toPrecision(2));
const named = (gene, identifier) => (gene && gene !== identifier ? `${gene} (${identifier})` : identifier ?? "");

function saveSvg(svg, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" }));
  link.download = name.replace(/[^\w-]+/g, "_") + ".svg";
  link.click();
}

function showDetail(match) {
  const panel = byId("detail");
  panel.replaceChildren();
  if (!match) return;
  add(panel, "h3", named(match.name, match.complex));
  const facts = [`${match.species} complex in the ${match.network} network: ${match.matched} of ${match.size} members matched, ${match.inserted} inserted.`];
  if (match.status === "unproven") facts.push(`Unproven: ${match.detail}.`);
  if (match.p_value != null) facts.push(`p = ${rounded(match.p_value)}, q = ${rounded(match.q_value)}.`);
  if (match.expected != null) facts.push(`Exact occurrences: ${match.observed} observed, ${rounded(match.expected)} expected.`);
  add(panel, "p", facts.join(" "), "note");
  const svg = panel.appendChild(drawMatch(match, true));
  const table = add(add(panel, "div", null, "scroll"), "table"), header = add(table, "tr");
  for (const title of ["Role", "Member", "Protein", "E-value"]) add(header, "th", title);
  for (const node of match.nodes) {
    const row = add(table, "tr"), evalue = node.evalue ? node.evalue.toExponential(0) : node.evalue;
    for (const text of [node.role, named(node.memberGene, node.member), named(node.gene, node.protein), evalue]) add(row, "td", text);
  }
  add(panel, "button", "Save as SVG").onclick = () => saveSvg(svg, `${match.complex}_${match.network}`);
}

function showHeader(columns) {
  const head = byId("list").tHead;
  head.replaceChildren();
  const row = add(head, "tr");
  add(row, "th");
  columns.forEach(([key, title], i) => {
    const cell = add(row, "th", null, i > 2 ? "number" : "");
    if (key === state.key) cell.setAttribute("aria-sort", state.direction > 0 ? "ascending" : "descending");
    add(cell, "button", title).onclick = () => show({ key, direction: key === state.key ? -state.direction : 1, page: 0 });
  });
}

function compare(first, second) {
  const a = first[state.key], b = second[state.key];
  return state.direction * (typeof a === "string" ? collator.compare(a, b) : a - b);
}

function show(changes) {
  Object.assign(state, changes);
  const all = DATA[byId("analysis").value], words = byId("search").value.toLowerCase().split(/\s+/);
  const found = all.filter((match) => words.every((word) => match.text.includes(word))).sort(compare);
  const first = state.page * PAGE, visible = found.slice(first, first + PAGE);
  const columns = COLUMNS.filter(([key]) => key !== "q_value" || all.some((match) => key in match));
  if (!visible.includes(state.selected)) state.selected = visible[0];
  showHeader(columns);
  const body = byId("list").tBodies[0];
  body.replaceChildren();
  for (const match of visible) {
    const row = add(body, "tr", null, match === state.selected ? "selected" : "");
    add(row, "td").append(drawMatch(match, false));
    columns.forEach(([key], i) => add(row, "td", i > 2 ? rounded(match[key]) : match[key], i > 2 ? "number" : ""));
    if (match.status === "unproven") add(row.cells[1], "small", " (unproven)");
    row.tabIndex = 0;
    row.onclick = () => {
      for (const other of body.rows) other.classList.toggle("selected", other === row);
      showDetail((state.selected = match));
    };
    row.onkeydown = (event) => event.key === "Enter" && row.click();
  }
  byId("count").textContent = found.length ? `${first + 1} to ${first + visible.length} of ${found.length}` : "No matches";
  byId("previous").disabled = state.page === 0;
  byId("next").disabled = first + PAGE >= found.length;
  showDetail(state.selected);
}

byId("analysis").onchange = byId("search").oninput = () => show({ page: 0 });
byId("previous").onclick = () => show({ page: state.page - 1 });
byId("next").onclick = () => show({ page: state.page + 1 });
show({});
