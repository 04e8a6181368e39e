// The graph, with where each player starts. Names that leave the arrows no room go into a key.

import { h, largest, number, sum } from "./common.js";

const [WIDTH, HEIGHT, RADIUS] = [360, 250, 15];
const FONT_SIZES = [14, 12, 11];
const SHORTEST_ARROW = 18;
const DIGIT_WIDTH = 9;

export function graphMap(map) {
  const named = FONT_SIZES.map((font) => boxes(map.nodes, map.positions, font)).find(areApart);
  const letters = map.nodes.map((_, node) => String.fromCharCode(65 + node));
  const fitsCircles = map.nodes.every((name) => name.length <= 2);
  const places = named ?? boxes(fitsCircles ? map.nodes : letters, map.positions, FONT_SIZES[0]);
  const edges = map.edges.map(([tail, head], index) => arrow(places[tail], places[head], map.lengths?.[index]));
  const nodes = places.map(({ x, y, half, lines, font }, node) =>
    h(
      "g",
      { transform: `translate(${x} ${y})` },
      h("rect", { x: -half.x, y: -half.y, width: 2 * half.x, height: 2 * half.y, rx: RADIUS }),
      lines.map((line, at) => h("text.name", { y: font * (at - (lines.length - 1) / 2), "font-size": font }, line)),
      starts(places, node, map.starts.map((start) => start[node] > 0 && number(start[node], 3))),
    ),
  );
  const picture = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "The graph" };
  return h(
    "figure.map",
    h("svg", picture, edges, nodes),
    !named && !fitsCircles && h("p.key", map.nodes.map((name, node) => h("span", h("b", letters[node]), " ", h("bdi", name)))),
    h("figcaption", "Where ", h("b.player1", "Player 1"), " and ", h("b.player2", "Player 2"), " start."),
  );
}

/** Both players' amounts, on the side of a node where they cover the least of other nodes. */
function starts(places, node, amounts) {
  const { x, y, half } = places[node];
  const reach = { x: 3 + DIGIT_WIDTH * largest(amounts.map((amount) => amount.length || 0)), y: 7 };
  const [outward, inward] = [(y > HEIGHT / 2 ? 1 : -1) * (half.y + 10), (x > WIDTH / 2 ? -1 : 1) * (half.x + reach.x + 3)];
  const covered = ([dx, dy]) =>
    sum(places.map((other) => Math.max(0, -gap({ x: x + dx, y: y + dy, half: reach }, other))));
  const [dx, dy] = [[0, outward], [0, -outward], [inward, 0]].reduce((best, spot) => (covered(spot) < covered(best) ? spot : best));
  return amounts.map((amount, side) => amount && h(`text.player${side + 1}`, { x: dx + (side ? 3 : -3), y: dy }, amount));
}

/** A rounded box around each name, spread over the picture. */
function boxes(names, positions, font) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `600 ${font}px system-ui, sans-serif`;
  const widthOf = (lines) => largest(lines.map((line) => ruler.measureText(line).width));
  const sized = names.map((name) => {
    const words = name.split(" ");
    const ways = words.map((_, at) => [words.slice(0, at).join(" "), words.slice(at).join(" ")].filter(Boolean));
    const lines = ways.reduce((best, way) => (widthOf(way) < widthOf(best) ? way : best));
    return { lines, font, half: { x: Math.max(RADIUS, widthOf(lines) / 2 + 5), y: RADIUS + 2 * (lines.length - 1) } };
  });
  const scale = (axis, size, margin) => {
    const values = positions.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (value) => margin + (size - 2 * margin) * (high - low < 0.01 ? 0.5 : (value - low) / (high - low));
  };
  const [across, down] = [scale(0, WIDTH, largest([37, sized.map(({ half }) => half.x)]) + 1), scale(1, HEIGHT, 38)];
  return positions.map(([x, y], node) => ({ x: across(x), y: down(y), ...sized[node] }));
}

/** Between two boxes. It is negative where they overlap. */
const gap = (a, b) => Math.max(...["x", "y"].map((axis) => Math.abs(a[axis] - b[axis]) - a.half[axis] - b.half[axis]));

const areApart = (places) =>
  places.every((a) => a.half.x < WIDTH / 4 && places.every((b) => a === b || gap(a, b) >= SHORTEST_ARROW));

function arrow(tail, head, length) {
  const [dx, dy] = [head.x - tail.x, head.y - tail.y];
  const [turn, distance] = [Math.atan2(dy, dx), Math.hypot(dx, dy)];
  const rim = ({ half }) =>
    half.x === RADIUS ? RADIUS : Math.min(half.x / Math.abs(Math.cos(turn)), half.y / Math.abs(Math.sin(turn)));
  const [start, end] = [rim(tail), distance - rim(head) - 2];
  const share = (start + 0.65 * (end - start)) / (distance || 1);
  return [
    h("path.edge", {
      d: `M${start} 0H${end}l-8 -4v8l8 -4`,
      transform: `translate(${tail.x} ${tail.y}) rotate(${(turn * 180) / Math.PI})`,
    }),
    length && h("text.length", { x: tail.x + share * dx, y: tail.y + share * dy }, number(length)),
  ];
}
