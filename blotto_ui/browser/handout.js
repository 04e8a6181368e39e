// Draws the handout's figures. A figure with several variants shows the chosen robot type's,
// because browsers allow only a few 3D scenes on a page.

const { template, figures } = JSON.parse(document.getElementById("figures").textContent);
const config = {
  displaylogo: false,
  modeBarButtons: [["toImage", "resetViews"]],
  toImageButtonOptions: { scale: 2 },
};

function draw(id, variant) {
  const plot = document.getElementById(id);
  const { data, layout } = structuredClone(figures[id][variant]);
  const fixed = { template, width: plot.clientWidth, paper_bgcolor: "white", uirevision: id };
  return Plotly.react(plot, data, { ...layout, ...fixed }, config);
}

document.querySelector("select")?.addEventListener("change", ({ target }) => {
  for (const id in figures) if (figures[id].length > 1) draw(id, target.selectedIndex);
});

(async () => {
  for (const id in figures) await draw(id, 0);
  document.body.dataset.ready = "true";
})();
