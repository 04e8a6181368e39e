// A figure's tools. They wait behind one button beside the caption, so that they cover nothing
// and are a single stop for the Tab key.

const DRAGS = { zoom: "Drag to zoom", pan: "Drag to move" };

function makeTools(chart, signal) {
  const tools = Object.assign(document.createElement("details"), { className: "blotto-tools" });
  const opener = Object.assign(document.createElement("summary"), { title: "Figure tools" });
  opener.setAttribute("aria-label", "Figure tools");
  const list = document.createElement("div");
  tools.append(opener, list);

  function close() {
    tools.open = false;
    opener.focus({ preventScroll: true });
  }

  function add(label, action) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: label });
    button.addEventListener("click", () => {
      close();
      if (chart.drawn) action();
    });
    return list.appendChild(button);
  }

  function chooseDrag(chosen) {
    for (const [drag, button] of toggles) button.setAttribute("aria-pressed", drag === chosen);
    chart.setDrag(chosen);
  }

  for (const format of ["png", "svg"]) add(`Download as ${format.toUpperCase()}`, () => chart.download(format));
  const toggles = Object.entries(DRAGS).map(([drag, label]) => [
    drag,
    add(label, () => chooseDrag(chart.drag === drag ? "" : drag)),
  ]);
  for (const [, button] of toggles) button.setAttribute("aria-pressed", false);
  add("Reset the view", () => {
    chart.forgetView();
    chooseDrag("");
  });

  tools.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  for (const type of ["pointerdown", "focusin"]) {
    addEventListener(type, ({ target }) => tools.open && !tools.contains(target) && (tools.open = false), { signal });
  }
  return tools;
}
