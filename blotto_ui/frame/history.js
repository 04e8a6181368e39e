// Streamlit adds a history entry for each change of the query, so one drag of C would bury the
// previous page under dozens. Here a change of the query alone replaces the entry.
function keepHistoryShort() {
  const push = history.pushState.bind(history);
  let retry;
  history.pushState = (state, title, address) => {
    clearTimeout(retry);
    const samePage = new URL(address, location.href).pathname === location.pathname;
    try {
      if (samePage) history.replaceState(state, title, address);
      else push(state, title, address);
      // Streamlit would open the next page as far down as this one was.
      if (!samePage) document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
    } catch {
      // Safari refuses more than a few changes a second.
      retry = setTimeout(() => history.pushState(state, title, address), 2000);
    }
  };
}
