// What all figures share. Their attributes hold the colours for white paper, which a saved file keeps;
// on a dark screen, the page's styles replace those of the classes ink, grey and paper.
const FONT = "Helvetica, Arial, sans-serif", MARGIN = 6, LONGEST_LABEL = 16;
const COLOURS = { ink: "#1d2630", grey: "#55626f", paper: "white" };
const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, { size = 12, weight = "normal" } = {}) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

const shortened = (text) => text?.replace(new RegExp(`^(.{${LONGEST_LABEL - 1}}).{2,}$`, "su"), "$1\u2026");
const filled = (selection, colour) => selection.attr("fill", COLOURS[colour] ?? colour).attr("class", colour in COLOURS ? colour : null);
const inkOn = (look) => (look.strength === 1 ? "white" : look.strength ? "ink" : "grey");

function drawText(parent, text, x, y, { size = 12, weight = null, anchor = null, colour = "ink" } = {}) {
  return filled(parent.append("text"), colour).attr("x", x).attr("y", y).attr("font-size", size).attr("font-weight", weight).attr("text-anchor", anchor).text(text);
}

function wrapped(words, width, style) {
  const lines = [];
  for (const word of words)
    if (lines.length && textWidth(`${lines.at(-1)} ${word}`, style) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  return lines;
}

// Like all that draw from a `top`, it returns where it ends.
function drawParagraph(parent, text, top, width, style) {
  const lines = wrapped(Array.isArray(text) ? text : text.split(" "), width, style), height = Math.round(1.3 * style.size);
  lines.forEach((line, i) => drawText(parent, line, 0, top + style.size + i * height, style));
  return top + lines.length * height;
}

const paint = (shape, look) => shape.attr("fill", look.colour).attr("fill-opacity", look.strength).attr("stroke", look.colour).attr("stroke-width", 0.8).attr("stroke-opacity", 0.7);

function drawTile(parent, x, y, width, height, look, text, size = 12) {
  const tile = parent.append("g").attr("class", "tile");
  paint(tile.append("rect").attr("x", x).attr("y", y).attr("width", width).attr("height", height).attr("rx", 2), look);
  if (text) drawText(tile, text, x + width / 2, y + height / 2 + 0.35 * size, { size, anchor: "middle", colour: inkOn(look) });
  return tile;
}

// One line or more, of `items` that each have a `label` and may `draw` a sample before it.
function drawLegend(parent, items, top, width) {
  const style = { size: 11 }, legend = parent.append("g").attr("class", "legend");
  let [x, y] = [0, top];
  for (const { label, draw } of items) {
    const indent = draw ? 25 : 0, length = indent + textWidth(label, style);
    if (x && x + length > width) [x, y] = [0, y + 17];
    draw?.(legend.append("g").attr("transform", `translate(${x},${y})`));
    drawText(legend, label, x + indent, y + 10.5, style);
    x += length + 12;
  }
  return items.length ? y + 19 : top;
}

const sampleOf = (look, mark = look.mark) => ({ label: look.label, draw: (group) => drawTile(group, 0, 0, 20, 13, look, mark, 10) });
const looksOf = (nodes) => Object.values(MEMBER_LOOKS).filter((look) => nodes.some((node) => lookOf(node) === look));

function drawVerdictLegend(parent, cells, top, width) {
  const marked = VERDICTS.filter((look) => look.mark && cells.some((cell) => cell.verdict === look));
  const items = marked.map((look, i) => ({ label: `${i ? "" : "In the network: "}${look.mark} ${look.label}` }));
  return drawLegend(parent, items, top, width);
}

// A figure of a fixed size, with its title. `drawBody` is given a group and the top.
function drawFigure(parent, title, subtitle, width, drawBody) {
  const svg = d3.select(parent).append("svg").attr("font-family", FONT).attr("role", "img").attr("aria-label", `${title}. ${subtitle}`);
  const scene = svg.append("g").attr("class", "scene");
  const below = drawParagraph(scene, title, 0, width, { size: 14, weight: "bold" });
  const top = drawParagraph(scene, subtitle + (DATA.isSynthetic ? " Synthetic data." : ""), below + 1, width, { size: 11, colour: "grey" });
  const size = [width + 2 * MARGIN, drawBody(scene, top + 8) + 2 * MARGIN];
  return svg.attr("viewBox", [-MARGIN, -MARGIN, ...size]).attr("width", size[0]).attr("height", size[1]).node();
}

// Returns its bar of buttons, and the holder of its picture.
function addFigure(parent, className, fileName) {
  const figure = add(parent, "figure", null, className), buttons = add(figure, "div", null, "bar-of-buttons"), holder = add(figure, "div", null, "scroll");
  addButton(buttons, "Save SVG", () => saveSvg(holder.firstChild, fileName));
  addButton(buttons, "Save PNG", () => savePng(holder.firstChild, fileName));
  return { buttons, holder };
}
