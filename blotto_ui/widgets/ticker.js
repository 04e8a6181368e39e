// Asks the server once, a while after each answer. BUSY is prepended by ticker.py.

const RETRY_MS = 15000;
const bells = new Map();

export default function ({ data, parentElement, setStateValue }) {
  const ask = () => setStateValue("asked", Date.now());
  if (data.answer === null) {
    bells.set(data.name, ask);
    return;
  }
  if (parentElement.answer === data.answer) return;
  parentElement.answer = data.answer;
  const after = (milliseconds) => {
    clearTimeout(parentElement.timer);
    parentElement.timer = setTimeout(() => {
      if (!parentElement.isConnected) return;
      if (document.querySelector(BUSY)) return after(20);
      (data.ring ? bells.get(data.name) : ask)?.();
      // Only a lost connection leaves a question without an answer.
      after(RETRY_MS);
    }, milliseconds);
  };
  after(1000 * data.pause);
}
