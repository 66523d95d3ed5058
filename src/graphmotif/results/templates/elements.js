// Building the page. Users' text only ever enters it as textContent or as the value of an attribute.
const byId = (id) => document.getElementById(id);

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

// Gives an element the colour of one of the looks in legend.py.
function shade(element, look) {
  element.style.background = `color-mix(in srgb, ${look.colour} ${100 * look.strength}%, transparent)`;
  if (look.strength === 1) element.style.color = "white";
  return element;
}

const addTag = (parent, look) => Object.assign(shade(add(parent, "span", look.label, "tag"), look), { title: look.meaning });

const controlsIn = (element) => [...element.querySelectorAll("button, input")];

// Runs `rebuild`, which replaces what is in `holder`, and puts the focus on the control that took the focused one's place.
function keepingFocus(holder, rebuild) {
  const place = controlsIn(holder).indexOf(document.activeElement);
  rebuild();
  controlsIn(holder)[place]?.focus({ preventScroll: true });
}

const counted = (count, noun, plural = noun + "s") => `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
const twoDigits = (value) => (value && value < 1e-4 ? value.toExponential(0) : String(Number(value.toPrecision(2))));
const percent = (share) => `${Math.round(100 * share)}%`;
