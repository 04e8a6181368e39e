// How one node looks: a card with both players' robots as bars or tokens, and where room is short
// a tile with their numbers, or a dot. A node has a name, a weight, and robots[player][type].

const TITLE_HEIGHT = 28;
const DOT_SIZE = 40;
const TILE = { height: 38, narrowest: 32, widest: 110 };
const SMALLEST_TOKEN = 6.5;
const TITLE_SIZES = { usual: 19, smallest: 14 };

// Measures and shortens the nodes' names, in bold type of this font.
class Lettering {
  constructor(names, font) {
    this.names = names;
    this.ruler = document.createElement("canvas").getContext("2d");
    this.ruler.font = `700 100px ${font}`;
    this.known = new Map();
  }

  // In font sizes, as `room` is below.
  width(text) {
    return this.ruler.measureText(text).width / 100;
  }

  fitted(name, room) {
    const key = `${room} ${name}`;
    if (!this.known.has(key)) {
      let [shown, letters] = [name, Math.ceil(3 * room)];
      while (this.width(shown) > room && letters >= 3) shown = shortened(name, letters--, this.names);
      this.known.set(key, shown);
    }
    return this.known.get(key);
  }
}

// Across a card of several types: the type's name in the middle, and each player's robots beside it.
function columnsOf({ types, whole }) {
  const letters = Math.min(8, Math.max(...types.map((name) => [...name].length)));
  return { middle: letters <= 3 ? 11 : 4 + 3 * letters, room: whole ? 44 : 27, number: whole ? 28 : 40 };
}

function cardSize(graph) {
  const types = graph.types.length;
  if (types === 1) return { width: 118, height: TITLE_HEIGHT + 42 };
  const { middle, room, number } = columnsOf(graph);
  return { width: 2 * (middle + room + number), height: TITLE_HEIGHT + 6 + types * rowHeight(types) };
}

function rowHeight(types) {
  return types <= 4 ? 18 : 13;
}

function bar(player, x, y, width, height) {
  return svg("rect", { class: `bar player${player + 1}`, x, y, width, height, rx: 1.5 });
}

function barLength(amount, largest, room) {
  return amount > 0 ? Math.max(1.5, (room * amount) / largest) : 0;
}

// Robots from x onward, to the right or (direction −1) to the left, and how far they extend.
// Whole ones are tokens, in one line or two, as long as the largest force fits.
function force(amount, player, { x, y, direction, room, height, largest, whole }) {
  const pitchIn = (lines) => Math.min((height + 1) / lines, room / Math.ceil(largest / lines));
  const lines = pitchIn(1) >= pitchIn(2) ? 1 : 2;
  const pitch = pitchIn(lines);
  if (!whole || pitch < SMALLEST_TOKEN) {
    const extent = barLength(amount, largest, room);
    return { extent, shape: bar(player, direction > 0 ? x : x - extent, y - height / 2, extent, height) };
  }
  const tokens = Array.from({ length: amount }, (_, i) => svg("circle", {
    class: "token", r: 0.45 * pitch,
    cx: x + direction * pitch * (Math.floor(i / lines) + 0.5), cy: y + pitch * ((i % lines) - (lines - 1) / 2),
  }));
  return { extent: pitch * Math.ceil(amount / lines), shape: svg("g", { class: `bar player${player + 1}` }, ...tokens) };
}

function card(node, largest, graph, lettering) {
  const { types, whole } = graph;
  const { width, height } = cardSize(graph);
  const [left, top] = [-width / 2, -height / 2];
  const weight = node.weight === 1 ? "" : ` ×${brief(node.weight)}`;
  const titleRoom = width - 10 - TITLE_SIZES.smallest * lettering.width(weight);
  const titleSize = clamp(titleRoom / lettering.width(node.name), TITLE_SIZES.smallest, TITLE_SIZES.usual);
  const parts = [
    svg("rect", { class: "body", x: left, y: top, width, height, rx: 12 }),
    svg("text", { class: "name", y: top + 16, "font-size": titleSize },
      lettering.fitted(node.name, titleRoom / TITLE_SIZES.smallest),
      svg("tspan", { class: "weight" }, weight)),
  ];
  const amountText = (amount, x, y, side) => svg("text",
    { class: `amount ${side}`, x, y, "font-size": types.length <= 4 ? 14 : 11 },
    amount > 0 && amount < 0.001 * Math.min(1, largest) ? "≈0" : brief(amount));
  if (types.length === 1) {
    node.robots.forEach(([amount], player) => {
      const y = top + TITLE_HEIGHT + 9 + player * 18;
      const place = { x: left + 9, y, direction: 1, room: whole ? 76 : 60, height: 14, largest, whole };
      parts.push(force(amount, player, place).shape, amountText(amount, -left - 8, y, "right"));
    });
    return parts;
  }
  const [row, { middle, room }] = [rowHeight(types.length), columnsOf(graph)];
  types.forEach((name, type) => {
    const y = top + TITLE_HEIGHT + (type + 0.5) * row;
    parts.push(svg("text", { class: "type", y }, shortened(name, 8, types)));
    [-1, 1].forEach((direction, player) => {
      const amount = node.robots[player][type];
      const { shape, extent } = force(amount, player, { x: direction * middle, y, direction, room, height: row - 4, largest, whole });
      parts.push(shape, amountText(amount, direction * (middle + extent + 3), y, player ? "left" : "right"));
    });
  });
  return parts;
}

// Each number is a player's total over the types, underlined in that player's colour.
function tile(node, width, lettering) {
  const [left, top] = [-width / 2, -TILE.height / 2];
  const size = width < 50 ? 10 : width < 86 ? 12 : 13;
  const totals = node.robots.flatMap((amounts, player) => {
    const x = (player ? 1 : -1) * Math.max(width / 4, width / 2 - 14);
    return [bar(player, x - 7, 13, 14, 3), svg("text", { class: "amount", x, y: 6, "font-size": size }, brief(sum(amounts)))];
  });
  const weight = node.weight === 1 || width < 58 ? "" : `×${brief(node.weight)}`;
  const name = lettering.fitted(node.name, Math.round((1.3 * (width - 6)) / size));
  const squeeze = size * lettering.width(name) > width - 6 ? { textLength: width - 8, lengthAdjust: "spacingAndGlyphs" } : {};
  return [svg("rect", { class: "body", x: left, y: top, width, height: TILE.height, rx: 7 }),
    svg("text", { class: "tag", y: -9, "font-size": size, "font-weight": 700, ...squeeze }, name),
    svg("text", { class: "type", y: 7 }, weight), ...totals];
}

// Each bar is a player's total over the types.
function dot(node, largestTotal, scale, lettering) {
  const bars = node.robots.map((amounts, player) => {
    const length = barLength(sum(amounts), largestTotal, 26);
    return bar(player, player * 11 - 10.5, 13 - length, 10, length);
  });
  const body = svg("circle", { class: "body", r: DOT_SIZE / 2 });
  if (scale < 0.45) return [body, ...bars];
  const name = svg("text", { class: "tag", y: -DOT_SIZE / 2 - 8 / scale, "font-size": 13 / scale },
    lettering.fitted(node.name, 4.6));
  return [body, ...bars, name];
}

function describe(node, { types }) {
  const robots = (amounts) => amounts
    .map((amount, type) => (amounts.length > 1 ? `${shortened(types[type], 30)} ` : "") + inFull(amount, 4))
    .join(", ");
  return [`Node ${node.name}, weight ${rounded(node.weight)}`,
    ...node.robots.map((amounts, player) => `Player ${player + 1}: ${robots(amounts)}`)].join("\n");
}
