// The state of the page lives in its address, so a link reopens the same tab, filters and match.
const form = byId("filters");
const FILTERS = ["search", "species", "network", "subunits", "verdict", "q", "min", "max", "exact"];
const KEYS = ["tab", ...FILTERS, "sort", "reversed", "page", "of", "complex", "in", "match", "opened", "ticked", "plot"];
const NO_SELECTION = { of: "", complex: "", in: "", match: "" };
const NO_FILTERS = Object.fromEntries(FILTERS.map((key) => [key, ""]));
let state, listed, shownDetail, shownWidth;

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

function backToList() {
  byId("matrix").querySelector("[tabindex='0']").focus();
  document.activeElement.scrollIntoView({ block: "center" });
}

function show() {
  const tabs = [...document.querySelectorAll("[role=tab]")];
  const wanted = tabs.some((tab) => tab.dataset.tab === state.tab) ? state.tab : document.body.dataset.firstTab;
  for (const tab of tabs) {
    tab.ariaSelected = tab.dataset.tab === wanted;
    byId(tab.dataset.tab).hidden = tab.dataset.tab !== wanted;
  }
  shownWidth = document.body.clientWidth;
  if (wanted === "complexes") showComplexes();
  if (wanted === "comparison") keepingFocus(byId("comparison"), () => showComparison(state));
}

function showComplexes() {
  for (const control of form.querySelectorAll("[name]")) {
    if (control.type === "checkbox") control.checked = Boolean(state[control.name]);
    else if (control.value !== state[control.name]) control.value = state[control.name];
  }
  const { groups, unknown } = listComplexes(state), isWanted = cellFilter(state), ticked = tickedKeys(state).length;
  listed = groups;
  const lastPage = Math.max(1, Math.ceil(groups.length / ROWS)), page = Math.min(lastPage, Math.max(1, parseInt(state.page) || 1));
  const first = (page - 1) * ROWS, rows = groups.slice(first, first + ROWS);
  const complex = state.complex ? COMPLEXES.find((one) => one.id === state.complex && (!state.of || one.species.name === state.of)) : rows[0]?.[0];
  const cells = complex ? cellsOf(complex) : [];
  const cell = cells.find((one) => one.network.name === state.in) ?? bestCell(cells.filter(isWanted)) ?? cells[0];

  keepingFocus(byId("matrix"), () => {
    showHeader(state);
    showRows(rows, cell, state);
  });
  setTabStop();
  const variants = d3.sum(groups, (group) => group.length - 1);
  const range = `${first + 1} to ${first + rows.length} of ${counted(groups.length, "complex", "complexes")}${variants ? `, with ${counted(variants, "more variant")}` : ""}`;
  byId("count").textContent = (rows.length ? range : "No complex fits.") + (unknown.length ? ` (none has ${unknown.join(", ").toUpperCase()})` : "");
  Object.assign(byId("previous"), { disabled: page === 1, onclick: () => go({ page: page - 1 }) });
  Object.assign(byId("next"), { disabled: page === lastPage, onclick: () => go({ page: page + 1 }) });
  byId("compare").textContent = ticked ? `Compare ${ticked} ticked` : "Compare these";
  byId("untick").hidden = !ticked;
  // Drawing anew would undo the reader's own zooming and dragging.
  const detail = [cell, state.of, state.complex, state.in, state.match, shownWidth];
  if (!shownDetail?.every((part, i) => part === detail[i])) keepingFocus(byId("detail"), () => showSelection(complex, cell));
  shownDetail = detail;
}

function showSelection(complex, cell) {
  byId("detail").replaceChildren();
  if (state.complex && !complex) {
    const notice = showUnknown(state.of ? `complex of ${state.of} called` : "complex", state.complex);
    addButton(notice, "Search for it", () => go({ ...NO_FILTERS, ...NO_SELECTION, search: state.complex, page: "" }));
  }
  if (cell && state.in && cell.network.name !== state.in) showUnknown("result for this complex in", state.in);
  if (cell) showDetail(complex, cell, state.match);
}

const choices = { species: SPECIES.map((one) => one.name), network: NETWORKS.map((one) => one.name), verdict: VERDICTS.map((look) => look.label) };
for (const [name, values] of Object.entries(choices)) form.elements[name].append(...values.map((value) => new Option(value, value)));
form.elements.subunits.append(new Option(ALL_OR_MOST), ...Object.entries(SHARES).map(([share, look]) => new Option(look.label, share)));
for (const [value, { title }] of SORTS) form.elements.sort.append(new Option(title, value));
showLegend();

form.onsubmit = (event) => event.preventDefault();
form.oninput = ({ target }) => {
  const value = target.type === "checkbox" && !target.checked ? "" : target.value;
  go({ [target.name]: value, page: "", ...(target.name === "sort" ? { reversed: "" } : NO_SELECTION) }, target.tagName === "INPUT");
};
byId("clear").onclick = () => go({ ...NO_FILTERS, page: "" });
byId("save-table").onclick = () => saveTable(listed.flat(), cellFilter(state));
byId("compare").onclick = () => {
  go({ tab: "comparison" });
  document.querySelector("[data-tab=comparison]").focus();
};
byId("untick").onclick = () => {
  go({ ticked: "" });
  byId("compare").focus();
};
byId("matrix").addEventListener("keydown", moveInMatrix);
byId("matrix").addEventListener("focusin", setTabStop);
byId("detail").addEventListener("keydown", ({ key }) => key === "Escape" && backToList());
for (const tab of document.querySelectorAll("[role=tab]")) tab.onclick = () => go({ tab: tab.dataset.tab });
addEventListener("hashchange", readAddress);
addEventListener("resize", () => shownWidth !== document.body.clientWidth && show());
readAddress();
if (state.complex && !byId("complexes").hidden) revealDetail();
prepareSearch();
