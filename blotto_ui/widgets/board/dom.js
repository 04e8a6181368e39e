// Children that are strings become text nodes, so no name is ever read as markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function button(label, title, click, attributes = {}) {
  const element = html("button", { type: "button", title, ...attributes }, label);
  element.addEventListener("click", () => element.getAttribute("aria-disabled") === "true" || click());
  return element;
}

// A button that was really disabled would drop the focus, and the keyboard's shortcuts with it.
function enable(element, enabled) {
  element.setAttribute("aria-disabled", !enabled);
}

// A text field that shows `field.show(text)` except while it is typed in, and hands over what was
// typed on Enter or on leaving. The change event won't do: it skips text retyped as it was.
function typedField(attributes, commit) {
  let [typing, shown] = [false, ""];
  const end = (keep) => {
    if (!typing) return;
    typing = false;
    if (keep) commit(field.value);
    else field.value = shown;
  };
  const field = html("input", {
    type: "text", inputmode: "decimal", autocomplete: "off", maxlength: 60, ...attributes,
    focus: () => field.select(),
    input: () => { typing = true; },
    blur: () => end(true),
    keydown: (event) => {
      if (typing) event.stopPropagation();
      if (event.key === "Enter" || event.key === "Escape") end(event.key === "Enter");
    },
  });
  field.show = (text) => {
    shown = text;
    if (!typing) field.value = text;
  };
  field.finish = () => end(true);
  return field;
}

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const byTouch = () => matchMedia("(pointer: coarse)").matches;
const rounded = (value, digits = 6) => String(Number(value.toPrecision(digits)));
// Counts are never rounded.
const inFull = (value, digits = 6) => (Number.isInteger(value) ? String(value) : rounded(value, digits));

// At most five characters or so, for the little room on a node.
function brief(value) {
  if (value >= 1e12 || (value > 0 && value < 0.001)) return value.toExponential(0);
  for (const [unit, suffix] of [[1e9, "G"], [1e6, "M"]]) {
    if (value >= unit) return rounded(value / unit, 3) + suffix;
  }
  if (value >= 1e4) return `${rounded(value / 1e3, 3)}k`;
  return value >= 100 ? value.toFixed(0) : rounded(value >= 1 ? value : Number(value.toFixed(3)), 3);
}

// A name in few letters, with what tells it from the others. `cut` in `lettering.py` follows the same rule.
function shortened(name, longest, among = []) {
  const letters = [...name];
  const first = (count) => letters.slice(0, count).join("");
  if (letters.length <= longest || longest < 3) return first(longest);
  const start = first(longest - 1);
  const alike = among.filter((other) => other.startsWith(start));
  let common = letters.length;
  for (let shared = name; !alike.every((other) => other.startsWith(shared)); ) shared = first(--common);
  if (common === letters.length) return `${start.trimEnd()}…`;
  // A number or a word that has just begun is kept whole.
  const skipped = first(common).replace(/( )\S{1,3}$|(^|\P{Nd})\p{Nd}{1,3}$/u, "$1$2") || first(common);
  const rest = (whole) => whole.slice(skipped.length).trimStart();
  const end = shortened(rest(name), longest - 1 - Math.max(1, longest >> 2), alike.map(rest));
  return `${[...skipped].slice(0, longest - 1 - [...end].length).join("").trimEnd()}…${end}`;
}

function downloadPicture(picture, fileName) {
  const copy = picture.cloneNode(true);
  const originals = [picture, ...picture.querySelectorAll("*")];
  const properties = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "opacity",
    "stroke-dasharray", "vector-effect", "font-family", "font-size", "font-weight", "text-anchor", "paint-order",
    "dominant-baseline", "background-color"];
  [copy, ...copy.querySelectorAll("*")].forEach((element, i) => {
    const style = getComputedStyle(originals[i]);
    for (const name of properties) element.style.setProperty(name, style.getPropertyValue(name));
  });
  filled(copy, { width: picture.clientWidth, height: picture.clientHeight }, []);
  const blob = new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
  const href = URL.createObjectURL(blob);
  html("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
