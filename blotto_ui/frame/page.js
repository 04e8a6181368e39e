// Starts, once per tab, the scripts that shell.py prepends along with BUSY and CONNECTION.
export default function ({ setStateValue }) {
  window.blottoRerun = () => setStateValue("rerun", Date.now());
  if (window.blottoFramed) return;
  window.blottoFramed = true;
  announceResults();
  // Without a connection, Streamlit disables its controls.
  keepFocus(() => document.querySelector(BUSY) || !isConnected());
  hideIconsUntilLoaded();
  keepHistoryShort();
  rerunAfterReconnecting();
  tendMenu();
}
