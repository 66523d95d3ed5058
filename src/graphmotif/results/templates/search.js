// How well each complex fits what was typed: a name, a synonym, an accession or a list of genes.
const FIT = { accession: 60, name: 50, synonym: 40, genes: 30, phrase: 20, words: 10, someGenes: 0 };
// A shorter word must be whole or, if typed alone, a beginning: "I" is part of nearly every name.
const SHORTEST_PART = 3;

const wordsOf = (text) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
// Letter case, punctuation and words such as "complex" do not count.
const nameKey = (words) => words.filter((word) => !DATA.fillers.includes(word)).join("") || words.join("");

function searchable(complex) {
  if (complex.searchable) return complex.searchable;
  const genes = new Set(), names = [complex.name, ...complex.synonyms].map(wordsOf);
  for (const cell of cellsOf(complex))
    for (const { nodes } of [cell, ...cell.matches.filter((match) => match !== cell.best)])
      for (const node of nodes) genes.add(node.member).add(node.member_gene).add(node.protein).add(node.gene);
  for (const member of [...genes].filter((name) => nameOfSet(name, complex.species)))
    for (const name of [...proteinsOf(member), ...nameOfSet(member, complex.species).split("/")]) genes.add(name);
  const phrases = names.map((words) => ` ${words.join(" ")} `), about = wordsOf(`${complex.id} ${complex.species.name}`).join(" ");
  return (complex.searchable = { keys: names.map(nameKey), phrases, text: `${phrases.join("")}${about} `, genes: `\n${[...genes].join("\n").toLowerCase()}\n` });
}

// Ahead of the first search, and in steps, so that the page answers meanwhile.
function prepareSearch(first = 0, step = 500) {
  if (first < COMPLEXES.length) setTimeout(() => {
    COMPLEXES.slice(first, first + step).forEach(searchable);
    prepareSearch(first + step);
  });
}

const hasGene = (complex, gene) => searchable(complex).genes.includes(`\n${gene}\n`);

// Returns `fit`, which is 0 for a complex that does not fit at all, and the genes of a list that no complex has.
function readSearch(typed) {
  const words = wordsOf(typed), whole = typed.trim().toLowerCase(), key = nameKey(words), phrase = ` ${words.join(" ")} `;
  if (!whole) return { fit: () => 1, unknown: [] };
  const terms = [...new Set(whole.split(/[\s,;]+/).filter(Boolean))];
  const genes = terms.filter((term) => COMPLEXES.some((complex) => hasGene(complex, term)));
  // Names have commas too, but few of their words are genes.
  const isList = genes.length >= (/[,;]/.test(whole) ? terms.length / 2 : terms.length);

  // Within each kind of fit, a complex gains up to 9 for how much of it the search explains.
  function fit(complex) {
    const { keys, phrases, text, genes: own } = searchable(complex);
    if (complex.id.toLowerCase() === whole) return FIT.accession;
    if (key && keys.includes(key)) return keys[0] === key ? FIT.name : FIT.synonym;
    const held = isList ? genes.filter((gene) => hasGene(complex, gene)).length : 0;
    if (held && held === genes.length) return FIT.genes + Math.min(1, held / complex.size);
    const holders = phrases.filter((one) => one.includes(phrase));
    if (holders.length) return FIT.phrase + Math.min(9, Math.floor(2 * d3.sum(holders, (one) => phrase.length / one.length)));
    const has = (word) => {
      if (word.length >= SHORTEST_PART) return text.includes(word) || own.includes(`\n${word}`);
      return words.length > 1 ? text.includes(` ${word} `) || hasGene(complex, word) : text.includes(` ${word}`) || own.includes(`\n${word}`);
    };
    if (words.length && words.every(has)) return FIT.words;
    return held && FIT.someGenes + (9 * (held + Math.min(1, held / complex.size) / 2)) / genes.length;
  }
  return { fit, unknown: isList ? terms.filter((term) => !genes.includes(term)) : [] };
}
