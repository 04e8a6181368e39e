// Draws the handout's figures. A figure with several variants shows the chosen robot type's,
// because browsers allow only a few 3D scenes on a page.

const { template, figures } = JSON.parse(document.getElementById("figures").textContent);
const reset = {
  name: "Reset the view",
  icon: Plotly.Icons.home,
  click(plot) {
    plot.drawer.clear();
    draw(plot.id, plot.variant);
  },
};
const download = {
  name: "Download as PNG",
  icon: Plotly.Icons.camera,
  click: (plot) => downloadSpaced(plot, { filename: plot.id }),
};
const config = { displaylogo: false, modeBarButtons: [[download, reset]] };

async function draw(id, variant) {
  const plot = document.getElementById(id);
  const { data, layout } = structuredClone(figures[id][variant]);
  fitLayout({ data, layout }, plot.clientWidth, plot.clientHeight);
  const fixed = { template, width: plot.clientWidth, paper_bgcolor: "white", uirevision: id };
  plot.variant = variant;
  await (plot.drawer ?? new Drawer(plot, config)).draw({ data, layout: { ...layout, ...fixed } });
}

document.querySelector("select")?.addEventListener("change", ({ target }) => {
  for (const id in figures) if (figures[id].length > 1) draw(id, target.selectedIndex);
});

// A worksheet's answers have no size until they are opened.
async function drawWhatShows() {
  delete document.body.dataset.ready;
  for (const id in figures) {
    const plot = document.getElementById(id);
    if (!plot.data && !plot.closest("details:not([open])")) await draw(id, 0);
  }
  document.body.dataset.ready = "true";
}

document.querySelector("details")?.addEventListener("toggle", drawWhatShows);
drawWhatShows();
