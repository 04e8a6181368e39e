// The reveal's charts. They are HTML, so their words grow with the page's type.

import { h, hasWeights, largest, number, percent } from "./common.js";

const TWO_UPRIGHT_LINES = 24; // Letters.

const share = (value, top) => `${(100 * value) / (top || 1)}%`;

/** A column above each label, which has a `name`, a `note` and perhaps a `short` name. */
function columns(labels, bodies, axis = null) {
  // Level names break at spaces, into about three lines at most.
  const letters = largest(labels.map(({ name }) => [name.length / 2.5, name.split(" ").map((word) => word.length)]));
  const isUpright = letters * labels.length > 50 || labels.length > 20;
  const isCrowded = isUpright && labels.length > 12;
  const shown = ({ name, short = name }) => (isCrowded || (isUpright && name.length > TWO_UPRIGHT_LINES) ? short : name);
  return h(
    `.columns${isUpright ? ".upright" : ""}${isCrowded ? ".crowded" : ""}`,
    { tabindex: 0 }, // It scrolls where the columns are too many.
    axis && [h(".axis", axis), h("")],
    bodies.map((body, at) => [
      h(".column", body),
      h(".label", { title: labels[at].name }, h("span", shown(labels[at])), h("small", labels[at].note)),
    ]),
  );
}

const nodeLabels = (game) =>
  game.nodes.map((name, node) => ({
    name,
    note: hasWeights(game) && `worth ${number(game.weights[node])}`,
    short: game.short_nodes[node],
  }));

const bar = (value, top, colour, mark = null, digits = 3) =>
  h(
    ".stick",
    h(".fill", { style: { height: share(value, top), background: colour } }),
    h("b", { style: { bottom: share(mark - value < 0.15 * top ? Math.max(value, mark) : value, top) } }, number(value, digits)),
    mark !== null && h(".mark", { style: { bottom: share(mark, top) } }),
  );

/** A plan's bars for each side, with a mark at the class's average. */
export function planChart(game, plan, average) {
  const top = largest([plan, average]);
  const bars = game.nodes.length * game.types.length;
  const [isWide, digits] = [bars > 12, bars > 30 ? 2 : 3];
  const colour = (side, type) => (game.types.length > 1 ? game.colours[type] : `var(--player${side + 1})`);
  const figures = plan.map((types, side) =>
    h(
      "figure",
      plan.length > 1 && h("h3", `As Player ${side + 1}`),
      columns(
        nodeLabels(game),
        game.nodes.map((_, node) =>
          types.map((row, type) => bar(row[node], top, colour(side, type), average[side][type][node], digits)),
        ),
      ),
    ),
  );
  const swatch = (name, type) => h("span", h("i", { style: { background: game.colours[type] } }), name);
  return [
    h(isWide && plan.length > 1 ? ".figures.charts.stacked" : ".figures.charts", figures),
    h(
      ".legend",
      game.types.length > 1 ? game.types.map(swatch) : h("span", "Bars: robots on each node"),
      h("span", h("i.mark"), "the class's average"),
    ),
  ];
}

export function heatmaps(game, { width, is_capped, shares }, titles) {
  const most = largest(shares);
  const bands = shares[0][0].length;
  // The root keeps a rare choice visible beside a common one.
  const shade = (part) => `rgba(43, 127, 219, ${Math.sqrt(part / most).toFixed(3)})`;
  const strip = (parts) => {
    const stops = parts.map((part, band) => `${shade(part)} ${share(band, bands)} ${share(band + 1, bands)}`);
    return h(".strip", { style: { "background-image": `linear-gradient(to top, ${stops})` } });
  };
  const every = bands < 9 ? 1 : bands < 13 || width % 5 === 0 ? 2 : 5;
  // A band of one whole robot is named at its middle, and any other at its lower edge.
  const axis = () => shares[0][0].map((_, band) => h(width === 1 ? "span" : "span.edge", band % every === 0 && number(band * width)));
  const swatch = (part) => h("span", h("i", { style: { background: shade(part) } }), percent(part));
  return [
    h(
      game.nodes.length > 24 ? ".figures.charts.stacked.aligned" : ".figures.charts",
      shares.map((nodes, at) => h("figure", h("h3", titles[at]), columns(nodeLabels(game), nodes.map(strip), axis()))),
    ),
    h(".legend", h("span", `Across: nodes. Up: robots sent${is_capped ? " (the top row: or more)" : ""}. Share of plans:`), [0.1, 0.4, 1].map((part) => swatch(part * most))),
  ];
}

/** Every entry's mean, best first, with a visitor's in its place among them. */
export function rankingChart(means, visitor, name) {
  const at = visitor.rank - 1;
  const all = [...means.slice(0, at), visitor.mean, ...means.slice(at)];
  const [high, low] = [largest(all), largest(all.map((mean) => -mean))];
  const gap = all.length > 120 ? 0 : 0.1;
  const outline = all.map((mean, x) => (x === at ? "" : `M${x + gap} 0v${-mean}h${1 - 2 * gap}V0z`));
  const reach = Math.max(0.5 - gap, all.length / 300);
  const extent = high + low || 1;
  const place = (at + 0.5) / all.length;
  return h(
    "figure.ranking",
    h(".ends", h("span", number(high, 3)), h("span", "Mean score"), h("span", number(-low, 3))),
    h(
      ".plot",
      h(
        "svg",
        { viewBox: `0 ${-high} ${all.length} ${extent}`, preserveAspectRatio: "none", "aria-hidden": true },
        h("path", { d: outline.join("") }),
        h("path.visitor", { d: `M${at + 0.5 - reach} 0v${-visitor.mean}h${2 * reach}V0z` }),
        h("line", { x2: all.length }),
      ),
      h(place > 0.6 ? ".flag.leftward" : ".flag", { style: { left: share(place, 1) } }, h("b", name)),
    ),
  );
}

export function progressChart(rounds) {
  const top = largest(rounds.map((round) => round.mean));
  return h(
    ".figures.charts",
    h(
      "figure",
      columns(
        rounds.map((round) => ({ name: `Round ${round.number}`, note: `C = ${round.C}${round.exact ? "" : ", by search"}` })),
        rounds.map((round) => bar(Math.max(0, round.mean), top, "var(--accent)")),
      ),
    ),
  );
}
