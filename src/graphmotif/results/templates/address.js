// The state of the page lives in its address, so a link reopens the same tab, filters and match.
const form = byId("filters");
const FILTERS = ["search", "species", "network", "verdict", "q", "min", "max", "exact"];
const KEYS = ["tab", ...FILTERS, "sort", "reversed", "page", "of", "complex", "in", "match"];
const NO_SELECTION = { of: "", complex: "", in: "", match: "" };
let state, listed, shownDetail;

function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  state = Object.fromEntries(KEYS.map((key) => [key, given.get(key) ?? ""]));
  show();
}

// Typing replaces the entry in the browser's history, and any other step adds one.
function go(changes, isTyping) {
  Object.assign(state, changes);
  const address = "#" + new URLSearchParams(Object.entries(state).filter(([, value]) => value));
  try {
    history[isTyping ? "replaceState" : "pushState"](null, "", address);
  } catch {} // a page inside another's frame may have no address
  show();
}

function select(complex, cell, match = "") {
  go({ of: complex.species.name, complex: complex.id, in: cell.network.name, match });
  revealDetail();
}

// On a narrow screen the match stands below the list.
function revealDetail() {
  const top = byId("detail").getBoundingClientRect().top;
  if (top < 0 || top > innerHeight - 200) byId("detail").scrollIntoView();
}

function show() {
  const tabs = [...document.querySelectorAll("[role=tab]")];
  const wanted = tabs.some((tab) => tab.dataset.tab === state.tab) ? state.tab : document.body.dataset.firstTab;
  for (const tab of tabs) {
    tab.ariaSelected = tab.dataset.tab === wanted;
    byId(tab.dataset.tab).hidden = tab.dataset.tab !== wanted;
  }
  if (wanted === "complexes") showComplexes();
}

function showComplexes() {
  for (const control of form.querySelectorAll("[name]")) {
    if (control.type === "checkbox") control.checked = Boolean(state[control.name]);
    else if (control.value !== state[control.name]) control.value = state[control.name];
  }
  listed = listComplexes(state);
  const lastPage = Math.max(1, Math.ceil(listed.length / ROWS)), page = Math.min(lastPage, Math.max(1, parseInt(state.page) || 1));
  const first = (page - 1) * ROWS, rows = listed.slice(first, first + ROWS), isWanted = cellFilter(state);
  const complex = COMPLEXES.find((one) => one.id === state.complex && one.species.name === state.of) ?? rows[0];
  const cells = complex ? cellsOf(complex) : [];
  const cell = cells.find((one) => one.network.name === state.in) ?? bestCell(cells.filter(isWanted)) ?? cells[0];

  showHeader(state);
  showRows(rows, cell, isWanted);
  byId("count").textContent = rows.length ? `${first + 1} to ${first + rows.length} of ${counted(listed.length, "complex", "complexes")}` : "No complex fits.";
  Object.assign(byId("previous"), { disabled: page === 1, onclick: () => go({ page: page - 1 }) });
  Object.assign(byId("next"), { disabled: page === lastPage, onclick: () => go({ page: page + 1 }) });
  // Drawing anew would undo the reader's own zooming and dragging.
  const detail = [cell, state.match, byId("complexes").clientWidth];
  if (!shownDetail?.every((part, i) => part === detail[i])) showDetail(complex, cell, state.match);
  shownDetail = detail;
}

const choices = { species: SPECIES.map((one) => one.name), network: NETWORKS.map((one) => one.name), verdict: VERDICTS };
for (const [name, values] of Object.entries(choices)) form.elements[name].append(...values.map((value) => new Option(value, value)));
for (const [value, { title }] of SORTS) form.elements.sort.append(new Option(title, value));
showLegend();

form.onsubmit = (event) => event.preventDefault();
form.oninput = ({ target }) => {
  const value = target.type === "checkbox" && !target.checked ? "" : target.value;
  go({ [target.name]: value, page: "", ...(target.name === "sort" ? { reversed: "" } : NO_SELECTION) }, target.tagName === "INPUT");
};
byId("clear").onclick = () => go({ ...Object.fromEntries(FILTERS.map((key) => [key, ""])), page: "" });
byId("save-table").onclick = () => saveTable(listed, cellFilter(state));
for (const tab of document.querySelectorAll("[role=tab]")) tab.onclick = () => go({ tab: tab.dataset.tab });
addEventListener("hashchange", readAddress);
addEventListener("resize", () => shownDetail?.[2] !== byId("complexes").clientWidth && show());
readAddress();
if (state.complex && !byId("complexes").hidden) revealDetail();
setTimeout(() => COMPLEXES.forEach(searchText)); // so that the first search does not wait for it
