const isConnected = () => Boolean(document.querySelector(`[${CONNECTION}=CONNECTED]`));

// Streamlit may not rerun a page that has connected again. If the server has forgotten the tab
// meanwhile, every fragment and download on it would stay dead.
function rerunAfterReconnecting() {
  new MutationObserver(() => {
    const hasPage = document.querySelector(".blotto-title");
    if (isConnected() && hasPage && !document.querySelector(BUSY)) window.blottoRerun();
  }).observe(document.body, { subtree: true, attributeFilter: [CONNECTION] });
}
