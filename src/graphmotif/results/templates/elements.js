// Building the page. Users' text only ever enters it as textContent or as the value of an attribute.
const byId = (id) => document.getElementById(id);
const MARKS = VERDICTS.length > 3 ? ["\u25CF", "\u25D0", "\u25CB", "\u00D7", "\u2013"] : ["\u25CF", "\u00D7", "\u2013"];

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text != null) element.textContent = text;
  if (className) element.className = className;
  return element;
}

function addButton(parent, text, action, isPressed) {
  const button = Object.assign(add(parent, "button", text), { type: "button", onclick: action });
  if (isPressed !== undefined) button.setAttribute("aria-pressed", isPressed);
  return button;
}

function addIdentifier(parent, identifier, databases) {
  const page = databasePage(identifier, databases), element = add(parent, page ? "a" : "span", identifier, "identifier");
  if (page) Object.assign(element, { href: page.address, title: `Open in ${page.name}`, target: "_blank", rel: "noopener noreferrer" });
}

const counted = (count, noun, plural = noun + "s") => `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
const twoDigits = (value) => (value && value < 1e-4 ? value.toExponential(0) : String(Number(value.toPrecision(2))));
const percent = (share) => `${Math.round(100 * share)}%`;
