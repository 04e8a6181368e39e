// What the phone's page, the projector's and the Class page share.

/** The dashboard's own address, whatever path it is served under. */
export const ROOT = new URL("../../", import.meta.url);

const SVG = new Set(["svg", "g", "path", "rect", "text", "line"]);
const PATIENCE_MS = 15000;

/** An element such as h("p.note", { onclick }, "text"). Strings only ever become text. */
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const element = SVG.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag || "div");
  if (classes.length) element.classList.add(...classes);
  const settings = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(settings)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") for (const rule in value) element.style.setProperty(rule, value[rule]);
    else if (name.startsWith("aria-") || (value !== false && value != null)) {
      element.setAttribute(name, value);
    }
  }
  return fill(element, content);
}

/** Replace an element's content. Null, false and "" leave nothing. */
export function fill(element, ...content) {
  element.textContent = "";
  element.append(...content.flat(Infinity).filter((part) => part || part === 0));
  return element;
}

/** Redraw only when `basis` has changed, so that typing, focus and scrolling survive news. */
export function redraw(element, basis, draw) {
  const signature = JSON.stringify(basis);
  if (element.signature === signature) return;
  element.signature = signature;
  fill(element, draw());
}

export const button = (label, onclick, style = "", settings = {}) =>
  h(`button${style}`, { type: "button", onclick, ...settings }, label);

export function form(selector, submit, ...content) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return h(`form${selector}`, { onsubmit }, ...content);
}

/** Rejects with an Error whose `status` is 0 if the server did not answer. */
export async function call(path, secret, body = {}) {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), body.data ? 10 * PATIENCE_MS : PATIENCE_MS);
  let response, reply;
  try {
    response = await fetch(new URL(`rooms/${path}`, ROOT), {
      method: "POST",
      headers: { "X-Blotto-Secret": secret },
      body: JSON.stringify(body),
      signal: abort.signal,
    });
    reply = await response.json();
  } catch {
    // A proxy answers in HTML, whether it refuses a large file or has lost the server.
    if (response?.status === 413) reply = { error: "The proxy refuses a request this large." };
    else throw Object.assign(new Error("No connection to the server."), { status: 0 });
  } finally {
    clearTimeout(timer);
  }
  if (!response.ok) throw Object.assign(new Error(reply.error), { status: response.status });
  return reply;
}

/** A value that outlives the page, where the browser allows that. */
export function kept(name, storage = "localStorage") {
  const key = `blotto ${ROOT.pathname} ${name}`;
  let value = null;
  try {
    value = JSON.parse(window[storage].getItem(key));
  } catch {}
  return {
    get: () => value,
    set(next) {
      value = next;
      try {
        if (next === null) window[storage].removeItem(key);
        else window[storage].setItem(key, JSON.stringify(next));
      } catch {}
    },
  };
}

export function number(value, digits = 4) {
  if (Math.abs(value) < 1e-10) return "0";
  const short = Math.abs(value) >= 10 ** digits ? Math.round(value) : value.toPrecision(digits);
  return String(Number(short)).replace("-", "−");
}
/** A typed number, also from a keypad with a comma, or with wide, Arabic or Persian digits. */
export const typedNumber = (text) =>
  Number(text.replace(/[\uff10-\uff19\u0660-\u0669\u06f0-\u06f9]/g, (digit) => digit.charCodeAt(0) % 16).replace(/[,\uff0e\u066b]/, "."));
export const signed = (value, digits = 4) => (value >= 1e-10 ? "+" : "") + number(value, digits);
export const percent = (share) => `${Math.round(100 * share)}%`;
export const count = (amount, noun) => `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const largest = (values) => values.flat(Infinity).reduce((a, b) => Math.max(a, b), 0);
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export function ordinal(rank) {
  const ending = Math.floor(rank / 10) % 10 === 1 ? "th" : ["th", "st", "nd", "rd"][rank % 10];
  return rank.toLocaleString("en") + (ending ?? "th");
}

export const nodeName = (game, node) =>
  /^\d+$/.test(game.nodes[node]) ? `Node ${game.nodes[node]}` : game.nodes[node];
export const hasWeights = (game) => game.weights.some((weight) => weight !== 1);
