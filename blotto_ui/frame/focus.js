// A rerun may replace or disable the control that has the focus, which sends a keyboard user back
// to the top. The focus then goes to the control of the same key, or else to the one in its place.
function keepFocus(isBusy) {
  const STOPS = "a[href], button, input, select, textarea, summary, [tabindex='0']";
  const stopsIn = (element) => [...element.querySelectorAll(STOPS)]
    .filter((stop) => !stop.disabled && stop.tabIndex >= 0 && stop.getClientRects().length);
  let held;

  function note(element) {
    const places = [];
    for (let around = element.parentElement; around && around !== document.body; around = around.parentElement) {
      places.push([around, [...around.querySelectorAll(STOPS)].indexOf(element)]);
    }
    const key = element.closest("[data-testid=stElementContainer]")?.className.match(/st-key-\S+/)?.[0];
    held = { element, places, key, page: location.pathname };
  }

  function heir({ places, key }) {
    const twin = key && document.getElementsByClassName(key)[0];
    if (twin && stopsIn(twin).length) return stopsIn(twin)[0];
    for (const [around, place] of places.filter(([each]) => each.isConnected)) {
      // A field would open a phone's keyboard.
      const stops = stopsIn(around).filter((stop) => !stop.matches("textarea, [type=text], [type=number]"));
      const all = [...around.querySelectorAll(STOPS)];
      if (stops.length) return stops.find((stop) => all.indexOf(stop) >= place) ?? stops.at(-1);
    }
  }

  addEventListener("focusin", ({ target }) => note(target));
  addEventListener("pointerdown", ({ target }) => held?.element.contains(target) || (held = undefined), true);
  setInterval(() => {
    if (!held || isBusy()) return;
    const isNewPage = held.page !== location.pathname;
    // The page's own frame outlasts a change of page, and may have got the focus on the way.
    const isLost = !held.element.isConnected || held.element.disabled || (isNewPage && held.element.closest("main"));
    if (!isLost) return;
    if (![document.body, held.element].includes(document.activeElement)) return;
    // A new page's heading may come late, or be replaced once it has the focus.
    const toHeading = isNewPage || held.element.matches("h1");
    const next = toHeading ? document.querySelector(".blotto-title h1") : heir(held);
    if (toHeading && !next) return;
    if (toHeading) next.tabIndex = -1;
    held = undefined;
    next?.focus({ preventScroll: true });
  }, 100);
}
