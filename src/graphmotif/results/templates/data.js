// Unpacking the data that page_data.py packed. Each complex has one cell for each network.
const DATA = JSON.parse(document.getElementById("data").textContent);
const { verdicts: VERDICTS, shares: SHARES, memberLooks: MEMBER_LOOKS, species: SPECIES, networks: NETWORKS } = DATA;
const EXACT_MATCH = "Exact match";

// A large report has hundreds of thousands of nodes and shows a few, so each field is read when it is asked for.
class MatchNode {
  constructor(number) { this.number = number; }
}
for (const [field, column] of Object.entries(DATA.nodes)) {
  const isText = DATA.textFields.includes(field);
  Object.defineProperty(MatchNode.prototype, field, { get() { return isText ? DATA.texts[column[this.number]] : column[this.number]; } });
}
const unpackNodes = (numbers) => numbers.map((number) => new MatchNode(number));

function unpackMatch([title, doubt, numbers, ends, evidence]) {
  const [score, reciprocalShare, cohesion, observed, expected] = evidence ?? [];
  return { title: DATA.texts[title], doubt: DATA.texts[doubt], nodes: unpackNodes(numbers), ends, score, reciprocalShare, cohesion, observed, expected };
}

function unpackCell([rank, share, found, variantGroup, why, p, q, members, packedMatches, alignments], network) {
  const matches = packedMatches.map(unpackMatch);
  // An exact match may be listed beside a verdict that is not about it.
  const best = members.length ? undefined : matches[0];
  return {
    network, rank, verdict: VERDICTS[rank], share: DATA.texts[share], found, variantGroup, why: DATA.texts[why], p, q, matches, best, alignments,
    nodes: best?.nodes ?? unpackNodes(members),
  };
}

function countRole(match, role) {
  return match.nodes.reduce((count, node) => count + (node.role === role), 0);
}

const COMPLEXES = DATA.complexes.map(([species, id, name, synonyms, size, isInRange, cells]) => ({
  species: SPECIES[species], id, name: name || id, synonyms, size, isInRange,
  key: `${SPECIES[species].name}\t${id}`, // for the page's address
  cells: cells.map((cell, number) => cell && unpackCell(cell, NETWORKS[number])),
}));

const cellsOf = (complex) => complex.cells.filter(Boolean);
// The networks in which any of these complexes was looked for.
const networksOf = (complexes) => NETWORKS.filter((_, i) => complexes.some((complex) => complex.cells[i]));
const cellIn = (complex, network) => complex.cells[NETWORKS.indexOf(network)];
const whyNoCell = (complex, network) => (network.lostSpecies.includes(complex.species.name) ? "no data" : "own");

// A member may be a set of proteins of which any one will do.
const proteinsOf = (member) => member.match(/^\[(.+,.+)\]$/)?.[1].split(",") ?? [member];
const withoutTaxon = (identifier) => identifier?.replace(/^\d+\.(?=[A-Za-z])/, ""); // STRING's 4932.YAL001C
const proteinName = (node) => node.gene ?? withoutTaxon(node.protein);
const nameOfSet = (member, species) => (member?.startsWith("[") ? species.namesOfSets[member] : undefined);
const memberName = (node, species) => node.member_gene ?? nameOfSet(node.member, species) ?? withoutTaxon(node.member);
const isHub = (node, network) => node.degree !== null && node.degree >= (network.hubDegree ?? Infinity);

function lookOf(node) {
  const ofRole = { inserted: "added", missing: "not matched", matched: node.reciprocal ? "reciprocal best hit" : "homologue" };
  return MEMBER_LOOKS[node.member_status ?? ofRole[node.role]];
}

// Both answers in short, as in "7/8 ●". Where nothing is known, 0/8 would say too much.
function shortAnswer(complex, cell) {
  const count = cell.found || cell.share === "none" ? `${cell.found}/${complex.size}` : cell.share === "unknown" ? "?" : "\u2013";
  return `${count} ${cell.verdict.mark}`.trim();
}

const collator = new Intl.Collator("en", { numeric: true });

// A row for each subunit, in the order of their names, with its node in each network. A subunit may have copies.
function subunitRows(complex) {
  const rows = new Map();
  for (const { network, nodes } of cellsOf(complex))
    for (const copies of d3.group(nodes.filter((node) => node.member), (node) => node.member).values())
      copies.forEach((node, copy) => {
        const key = `${copy} ${node.member}`;
        if (!rows.has(key)) rows.set(key, { name: memberName(node, complex.species), nodes: new Map() });
        rows.get(key).nodes.set(network, node);
      });
  return [...rows.values()].sort((a, b) => collator.compare(a.name, b.name));
}

// The name and address of the database page of an identifier, if it says which database.
function databasePage(identifier, databases) {
  for (const [name, pattern, address] of databases) {
    const parts = identifier.match(`^(?:${pattern})$`);
    if (parts) return { name, address: address.replace("$1", parts[1]) };
  }
}
