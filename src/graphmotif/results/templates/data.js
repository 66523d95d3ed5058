// Unpacking the data that browser_data.py packed. Each complex has one cell for each network.
const DATA = JSON.parse(document.getElementById("data").textContent);
const { verdicts: VERDICTS, species: SPECIES, networks: NETWORKS } = DATA;
const EXACT_MATCH = "Exact match";

const IS_TEXT = DATA.nodeFields.map((field) => DATA.textFields.includes(field));
const NODES = DATA.nodes.map((values) => {
  const node = {};
  values.forEach((value, i) => (node[DATA.nodeFields[i]] = IS_TEXT[i] && value !== null ? DATA.texts[value] : value));
  return node;
});

function unpackMatch([title, doubt, numbers, ends, evidence]) {
  const [score, reciprocalShare, cohesion, observed, expected] = evidence ?? [];
  const nodes = numbers.map((number) => NODES[number]);
  return { title: DATA.texts[title], doubt: DATA.texts[doubt], nodes, ends, score, reciprocalShare, cohesion, observed, expected };
}

function unpackCell([rank, why, p, q, members, packedMatches], network) {
  const matches = packedMatches.map(unpackMatch);
  // An exact match may be listed beside a verdict that is not about it.
  const best = members.length ? undefined : matches[0];
  return {
    network, rank, verdict: VERDICTS[rank], why: DATA.texts[why], p, q, matches, best,
    members: members.map((number) => NODES[number]),
    found: best ? countRole(best, "matched") : 0,
  };
}

function countRole(match, role) {
  return match.nodes.reduce((count, node) => count + (node.role === role), 0);
}

const COMPLEXES = DATA.complexes.map(([species, id, name, size, cells]) => ({
  species: SPECIES[species], id, name: name || id, size,
  cells: cells.map((cell, number) => cell && unpackCell(cell, NETWORKS[number])),
}));

function searchText(complex) {
  if (complex.text) return complex.text;
  const words = new Set([complex.id, complex.name, complex.species.name]);
  for (const cell of complex.cells.filter(Boolean))
    for (const nodes of [cell.members, ...cell.matches.map((match) => match.nodes)])
      for (const node of nodes) words.add(node.member).add(node.member_gene).add(node.protein).add(node.gene);
  return (complex.text = [...words].join("\n").toLowerCase());
}

// The name and address of the database page of an identifier, if it says which database.
function databasePage(identifier, databases) {
  for (const [name, pattern, address] of databases) {
    const parts = identifier.match(`^(?:${pattern})$`);
    if (parts) return { name, address: address.replace("$1", parts[1]) };
  }
}
