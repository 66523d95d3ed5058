// The table of one match: each subunit, its protein, and why that is believed or why there is none.

function addProtein(cell, gene, identifier, owner) {
  if (gene && gene !== identifier) cell.append(add(cell, "b", gene), " ");
  for (const one of proteinsOf(identifier)) {
    addIdentifier(cell, one, owner.proteinLinks);
    cell.append(" ");
  }
}

function whyNoProtein(node, nodes, species) {
  const rival = node.runner_up && nodes.find((other) => other.member && other.protein === node.runner_up);
  const names = { hit: node.runner_up_gene ?? node.runner_up, rival: rival && memberName(rival, species), species: species.name };
  const sentence = rival ? DATA.bestHitTaken : DATA.notes[node.note] ?? node.note ?? "No protein of this match stands for it.";
  return sentence.replace(/\{(\w+)\}/g, (_, key) => names[key] ?? "a protein");
}

function describeHit(cell, node, alignment) {
  if (node.evalue === null) return cell.append("listed as an orthologue");
  add(cell, "span", `E = ${twoDigits(node.evalue)}, ${Math.round(node.bitscore)} bits`, "hit");
  if (alignment) {
    const [ofMember, ofProtein, identity] = alignment;
    add(cell, "small", `${ofMember}% of the subunit aligns with ${ofProtein}% of the protein, ${identity}% identical`);
  } else if (node.rank !== null) add(cell, "small", `rank ${node.rank}${node.reciprocal ? ", reciprocal best" : ""}`);
}

function partnersOf(match, node) {
  const partners = match.ends.flatMap((end, i) => (match.nodes[end].protein === node.protein ? [match.nodes[match.ends[i ^ 1]]] : []));
  return partners.map(proteinName).sort(collator.compare);
}

function describeSupport(cell, node, match, network, namesPartners) {
  if (!node.degree) return add(cell, "small", node.member_status === "outside the network" ? "not in the network" : "no interaction is recorded");
  cell.append(`${node.edges} of its ${node.degree} `);
  if (isHub(node, network)) add(cell, "span", "hub", "tag hub").title = "Among the 1% of proteins with the most partners";
  if (node.edges && namesPartners) add(cell, "small", `with ${partnersOf(match, node).join(", ")}`);
  else if (node.edges && node.part > 1) add(cell, "small", "not joined to the largest piece");
}

function showMembers(panel, complex, { network, nodes: members, best, alignments }, match) {
  const nodes = match?.nodes ?? members, { species } = complex;
  const titles = {
    member: `Subunit in ${species.name}`,
    protein: match ? `Protein in ${network.name}` : `Search in ${network.name}`,
    hit: match && "Similarity",
    support: network.hasNetwork && nodes.some((node) => node.degree !== null) && "Partners in the match",
    other: nodes.some((node) => node.runner_up) && (match ? "Best other hit" : "Best hit"),
  };
  const columns = Object.entries(titles).filter(([, title]) => title);
  const table = add(panel, "table", null, "members reflow"), header = add(add(table, "thead"), "tr"), body = add(table, "tbody");
  for (const [, title] of columns) add(header, "th", title);
  // In the order of the grid.
  const inOrder = [...nodes].sort((a, b) => !a.member - !b.member || collator.compare(memberName(a, species), memberName(b, species)));
  for (const node of inOrder) {
    const row = add(body, "tr", null, node.role), cells = {}, alignment = match === best && alignments[nodes.indexOf(node)];
    for (const [key, title] of columns) (cells[key] = add(row, "td")).dataset.title = title;
    if (node.member) addProtein(cells.member, node.member_gene ?? nameOfSet(node.member, species), node.member, species);
    else addTag(cells.member, lookOf(node)).classList.add("added");
    if (node.protein) addProtein(cells.protein, node.gene, node.protein, network);
    if (node.member_status) {
      const status = add(cells.protein, "small");
      status.append(addTag(status, lookOf(node)), " ");
      if (node.probability !== null) add(status, "span", `probability ${Math.min(0.99, node.probability).toFixed(2)}`, "hit").title = "That it is the subunit's orthologue";
    }
    if (!node.protein) add(cells.protein, "small", whyNoProtein(node, nodes, species));
    if (node.role === "matched") describeHit(cells.hit, node, alignment);
    const restsOnEdges = Boolean(alignment) || !node.member || node.member_status?.startsWith("diverged");
    if (cells.support && node.degree !== null) describeSupport(cells.support, node, match, network, restsOnEdges);
    if (node.runner_up) addProtein(cells.other, node.runner_up_gene, node.runner_up, network);
    if (node.runner_up_bitscore) add(cells.other, "small", `${Math.round(node.runner_up_bitscore)} bits`);
  }
  if (nodes.some((node) => node.note === "no homologue" && !node.member_status) && !best?.nodes.some((node) => node.member_status))
    add(panel, "p", "Only the proteins of the network were searched, so the species may have a homologue that the network lacks.", "note");
}
