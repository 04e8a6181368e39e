// Starts, once per tab, the scripts that shell.py prepends along with BUSY.
export default function () {
  if (window.blottoFramed) return;
  window.blottoFramed = true;
  announceResults();
  keepFocus(() => document.querySelector(BUSY));
  keepHistoryShort();
  tendMenu();
}
