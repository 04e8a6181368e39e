// Asks the server once, a while after each answer. ticker.py prepends BUSY and PAGE_LINKS.

const [FIRST_RETRY_MS, LAST_RETRY_MS] = [2000, 15000];
const bells = new Map();

// Until a new page has come, a request would still name the old one, and lead the tab back there.
const shownPage = () => document.querySelector(".blotto-title h1")?.textContent;
let departure = { until: 0 };
const depart = (patience) => (departure = { from: shownPage(), until: performance.now() + patience });
const isLeaving = () => performance.now() < departure.until && shownPage() === departure.from;
addEventListener("popstate", () => depart(FIRST_RETRY_MS));
addEventListener("click", ({ target, ctrlKey, metaKey, shiftKey }) => {
  const link = target.closest?.(PAGE_LINKS);
  const staysHere = ctrlKey || metaKey || shiftKey || link?.pathname === location.pathname;
  if (link) depart(staysHere ? FIRST_RETRY_MS : LAST_RETRY_MS);
}, true);

// Streamlit sends all changes of one moment as one request, and runs only the question's fragment
// for it. So a question keeps its distance from input, and input just after one reruns the page.
const QUIET_MS = 100;
let [inputAt, isUnsent] = [0, false];
function rerun() {
  inputAt = performance.now();
  if (!isLeaving()) window.blottoRerun?.();
}
for (const type of ["pointerup", "click", "keydown", "input", "change"]) {
  const note = () => {
    inputAt = performance.now();
    if (isUnsent) setTimeout(rerun, QUIET_MS / 2);
  };
  addEventListener(type, note, true);
}

export default function ({ data, parentElement, setStateValue }) {
  const ask = () => {
    setStateValue("asked", Date.now());
    isUnsent = true;
    setTimeout(() => (isUnsent = false));
  };
  if (data.answer === null) {
    bells.set(data.name, ask);
    return;
  }
  if (parentElement.answer === data.answer) return;
  parentElement.answer = data.answer;
  let retry = FIRST_RETRY_MS;
  const after = (milliseconds) => {
    clearTimeout(parentElement.timer);
    parentElement.timer = setTimeout(() => {
      if (!parentElement.isConnected) return;
      if (document.querySelector(BUSY) || isLeaving() || performance.now() - inputAt < QUIET_MS) return after(20);
      (data.ring ? bells.get(data.name) : ask)?.();
      // A question is lost with the connection, or with a fragment that a rerun has just replaced.
      after(retry);
      retry = Math.min(2 * retry, LAST_RETRY_MS);
    }, milliseconds);
  };
  after(1000 * data.pause);
}
