// Stops Streamlit's app and starts a new one, with a new session, without loading the page again.
// Its scripts then stay compiled. React announces its root by setting this property; should that
// change, there is no `window.app`, and pages are loaded in full.
Object.defineProperty(Object.prototype, "_internalRoot", {
  configurable: true,
  set(tree) {
    delete Object.prototype._internalRoot;
    this._internalRoot = tree;
    let content;
    window.app = {
      stop: async () => {
        content ??= tree.current.memoizedState.element;
        this.render(null);
        while (tree.containerInfo.firstChild) await new Promise((resolve) => setTimeout(resolve));
        return true;
      },
      start: async (address) => {
        const { ok, status } = await fetch(address);
        if (!ok) throw new Error(`The server answered ${status} for this address.`);
        history.replaceState(null, "", address);
        dispatchEvent(new PopStateEvent("popstate")); // The last visitor's change of page is over.
        this.render(content);
      },
    };
  },
});
