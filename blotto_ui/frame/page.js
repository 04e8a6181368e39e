// Starts, once per tab, the scripts that shell.py prepends along with BUSY and CONNECTION.
export default function ({ setStateValue }) {
  window.blottoRerun = () => setStateValue("rerun", Date.now());
  if (window.blottoFramed) return;
  window.blottoFramed = true;
  announceResults();
  keepFocus(() => document.querySelector(BUSY));
  keepHistoryShort();
  rerunAfterReconnecting();
  tendMenu();
}
