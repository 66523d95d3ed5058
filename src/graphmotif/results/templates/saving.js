// Saving the filtered table, the figures and the sequences.
const PNG_SCALE = 4, LONGEST_PNG = 16000; // browsers refuse a larger canvas
const NOT_XML = /[\x00-\x1f\ufffe\uffff]/g;

function saveFile(blob, name, extension) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob) });
  link.download = `${name.replace(/[^\w-]+/g, "_")}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// As in the result tables, an apostrophe keeps a spreadsheet from taking text for a formula.
function tsvCell(value) {
  if (typeof value !== "string") return value ?? "";
  const text = /^[=+\-@\t\r']/.test(value) ? "'" + value : value;
  return /["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function saveTable(complexes, isWanted) {
  const rows = [["species", "network", "complex", "name", "size", "verdict", "matched", "score", "p_value", "q_value", "proteins", "genes", "subunits"]];
  for (const { species, id, name, size, cells } of complexes)
    for (const { network, verdict, best, found, share, p, q } of cells.filter(isWanted)) {
      const nodes = best?.nodes.filter((node) => node.protein) ?? [];
      const proteins = nodes.map((node) => node.protein).join(";"), genes = nodes.map((node) => node.gene ?? node.protein).join(";");
      rows.push([species.name, network.name, id, name, size, verdict.label, best && found, best?.score, p, q, proteins, genes, share]);
    }
  const text = rows.map((row) => row.map(tsvCell).join("\t") + "\n").join("");
  saveFile(new Blob([text], { type: "text/tab-separated-values" }), DATA.name, "tsv");
}

// The whole figure as it has been arranged, whatever the zoom.
function pictureOf(svg) {
  const box = svg.querySelector(".scene").getBBox(), margin = 12, copy = svg.cloneNode(true);
  const [x, y, width, height] = [box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin].map(Math.round);
  const picture = d3.select(copy).attr("viewBox", [x, y, width, height]).attr("width", width).attr("height", height).attr("style", null);
  picture.select(".scene").attr("transform", null);
  picture.insert("rect", ".scene").attr("x", x).attr("y", y).attr("width", width).attr("height", height).attr("fill", "white");
  return { text: new XMLSerializer().serializeToString(copy).replace(NOT_XML, " "), width, height };
}

function saveSvg(svg, name) {
  saveFile(new Blob([pictureOf(svg).text], { type: "image/svg+xml" }), name, "svg");
}

async function savePng(svg, name) {
  const { text, width, height } = pictureOf(svg), image = new Image();
  image.src = "data:image/svg+xml," + encodeURIComponent(text);
  await image.decode();
  const scale = Math.min(PNG_SCALE, LONGEST_PNG / Math.max(width, height));
  const canvas = Object.assign(document.createElement("canvas"), { width: scale * width, height: scale * height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => saveFile(blob, name, "png"));
}

let sequences; // parsed when first needed, so that the page opens without them

// The subunits, and the proteins of each [network, match]. Returns how many have no sequence here.
function saveFasta(complex, matches, name) {
  sequences ??= JSON.parse(byId("sequences").textContent);
  const { species } = complex, records = new Map();
  const keep = (side, owner, identifier, gene, about) => {
    const key = `${side} ${owner.name} ${identifier}`, sequence = sequences[side][owner.name]?.[identifier];
    if (!records.has(key)) records.set(key, { identifier, gene, owner, sequence: typeof sequence === "string" ? sequence : "", about: new Set() });
    records.get(key).about.add(about);
  };
  for (const node of matches[0][1].nodes.filter((one) => one.member))
    for (const member of proteinsOf(node.member)) keep("members", species, member, memberName(node, species), `subunit of ${complex.name}`);
  for (const [network, match] of matches)
    for (const node of match.nodes.filter((one) => one.protein))
      keep("proteins", network, node.protein, node.gene, node.member ? `for ${memberName(node, species)}: ${lookOf(node).label}` : "added");
  const known = [...records.values()].filter((record) => record.sequence);
  const text = known.map(({ identifier, gene, owner, sequence, about }) => {
    const header = `${identifier.replace(/\s/g, "_")} ${gene ?? ""} [${owner.name}] ${[...about].join("; ")}`.replace(/[\s\x00-\x1f\x85]+/g, " ");
    return `>${header}\n${sequence.match(/.{1,60}/g).join("\n")}\n`;
  });
  if (known.length) saveFile(new Blob(text, { type: "text/plain" }), name, "fasta");
  return records.size - known.length;
}
