// Saving the filtered table and the drawings.
const PNG_SCALE = 3;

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
  const rows = [["species", "network", "complex", "name", "size", "verdict", "matched", "score", "p_value", "q_value", "proteins", "genes"]];
  for (const { species, id, name, size, cells } of complexes)
    for (const { network, verdict, best, found, p, q } of cells.filter(isWanted)) {
      const nodes = best?.nodes.filter((node) => node.protein) ?? [];
      const proteins = nodes.map((node) => node.protein).join(";"), genes = nodes.map((node) => node.gene ?? node.protein).join(";");
      rows.push([species.name, network.name, id, name, size, verdict, best && found, best?.score, p, q, proteins, genes]);
    }
  const text = rows.map((row) => row.map(tsvCell).join("\t") + "\n").join("");
  saveFile(new Blob([text], { type: "text/tab-separated-values" }), DATA.name, "tsv");
}

// The whole drawing as it has been arranged, whatever the zoom.
function pictureOf(svg) {
  const box = svg.querySelector(".scene").getBBox(), margin = 12, copy = svg.cloneNode(true);
  const [x, y, width, height] = [box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin].map(Math.round);
  const picture = d3.select(copy).attr("viewBox", [x, y, width, height]).attr("width", width).attr("height", height).attr("style", null);
  picture.select(".scene").attr("transform", null);
  picture.insert("rect", ".scene").attr("x", x).attr("y", y).attr("width", width).attr("height", height).attr("fill", "white");
  return { text: new XMLSerializer().serializeToString(copy), width, height };
}

function saveSvg(svg, name) {
  saveFile(new Blob([pictureOf(svg).text], { type: "image/svg+xml" }), name, "svg");
}

async function savePng(svg, name) {
  const { text, width, height } = pictureOf(svg), image = new Image();
  image.src = "data:image/svg+xml," + encodeURIComponent(text);
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: PNG_SCALE * width, height: PNG_SCALE * height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => saveFile(blob, name, "png"));
}
