// The graph, with where each player starts.

import { h, number } from "./common.js";

const [WIDTH, HEIGHT, RADIUS] = [360, 250, 15];

export function graphMap(map) {
  const places = spreadOut(map.positions);
  const edges = map.edges.map(([tail, head], index) => {
    const [[x0, y0], [x1, y1]] = [places[tail], places[head]];
    const turn = (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
    const end = Math.hypot(x1 - x0, y1 - y0) - RADIUS - 2;
    const length = map.lengths?.[index];
    const along = (from, to) => from + 0.62 * (to - from);
    return [
      h("path.edge", {
        d: `M${RADIUS} 0H${end}l-8 -4v8l8 -4`,
        transform: `translate(${x0} ${y0}) rotate(${turn})`,
      }),
      length && h("text.length", { x: along(x0, x1), y: along(y0, y1) }, number(length)),
    ];
  });
  const nodes = places.map(([x, y], node) =>
    h(
      "g",
      { transform: `translate(${x} ${y})` },
      h("circle", { r: RADIUS }),
      h("text", map.nodes[node].length > 12 ? `${map.nodes[node].slice(0, 11)}…` : map.nodes[node]),
      map.starts.map(
        (start, side) =>
          start[node] > 0 &&
          h(`text.player${side + 1}`, { x: side ? 3 : -3, y: (y > HEIGHT / 2 ? 1 : -1) * (RADIUS + 10) }, number(start[node], 3)),
      ),
    ),
  );
  const picture = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "The graph" };
  return h(
    "figure.map",
    h("svg", picture, edges, nodes),
    h("figcaption", "Where ", h("b.player1", "Player 1"), " and ", h("b.player2", "Player 2"), " start."),
  );
}

function spreadOut(positions) {
  const scale = (axis, size) => {
    const values = positions.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (value) => 38 + (size - 76) * (high - low < 0.01 ? 0.5 : (value - low) / (high - low));
  };
  const [across, down] = [scale(0, WIDTH), scale(1, HEIGHT)];
  return positions.map(([x, y]) => [across(x), down(y)]);
}
