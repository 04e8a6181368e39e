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
  return html("button", { type: "button", title, click, ...attributes }, label);
}

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const typeName = (type) => `R${type + 1}`;
const rounded = (value, digits = 6) => String(Number(value.toPrecision(digits)));

// At most five characters or so, for the little room on a node.
function brief(value) {
  if (value >= 1e12 || (value > 0 && value < 0.001)) return value.toExponential(0);
  for (const [unit, suffix] of [[1e9, "G"], [1e6, "M"]]) {
    if (value >= unit) return rounded(value / unit, 3) + suffix;
  }
  if (value >= 1e4) return `${rounded(value / 1e3, 3)}k`;
  return value >= 100 ? value.toFixed(0) : rounded(value >= 1 ? value : Number(value.toFixed(3)), 3);
}

function shortened(text, length) {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join("")}…`;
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
