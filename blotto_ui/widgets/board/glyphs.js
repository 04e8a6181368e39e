// How one node looks: a card with both players' robots as bars, or a dot where room is short.
// A node has a name, a weight, and robots[player][type].

const TITLE_HEIGHT = 28;
const DOT_SIZE = 40;

function cardSize(types) {
  if (types === 1) return { width: 118, height: TITLE_HEIGHT + 42 };
  return { width: 156, height: TITLE_HEIGHT + 6 + types * rowHeight(types) };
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

function card(node, largest) {
  const types = node.robots[0].length;
  const { width, height } = cardSize(types);
  const [left, top] = [-width / 2, -height / 2];
  const weight = node.weight === 1 ? "" : ` ×${brief(node.weight)}`;
  const parts = [
    svg("rect", { class: "body", x: left, y: top, width, height, rx: 12 }),
    svg("text", { class: "name", y: top + 16 },
      shortened(node.name, Math.floor(width / 11) - Math.ceil(weight.length * 0.7)),
      svg("tspan", { class: "weight" }, weight)),
  ];
  const amountText = (amount, x, y, side) =>
    svg("text", { class: `amount ${side}`, x, y, "font-size": types <= 4 ? 14 : 11 }, brief(amount));
  if (types === 1) {
    node.robots.forEach(([amount], player) => {
      const y = top + TITLE_HEIGHT + 9 + player * 18;
      parts.push(bar(player, left + 9, y - 6.5, barLength(amount, largest, 60), 13),
        amountText(amount, -left - 8, y, "right"));
    });
    return parts;
  }
  const row = rowHeight(types);
  for (let type = 0; type < types; type++) {
    const y = top + TITLE_HEIGHT + (type + 0.5) * row;
    const [first, second] = node.robots.map((amounts) => amounts[type]);
    const [a, b] = [first, second].map((amount) => barLength(amount, largest, 27));
    parts.push(svg("text", { class: "type", y }, typeName(type)),
      bar(0, -11 - a, y - row / 2 + 2, a, row - 4), amountText(first, -14 - a, y, "right"),
      bar(1, 11, y - row / 2 + 2, b, row - 4), amountText(second, 14 + b, y, "left"));
  }
  return parts;
}

// Each bar is a player's total over the types.
function dot(node, largestTotal, scale) {
  const bars = node.robots.map((amounts, player) => {
    const length = barLength(sum(amounts), largestTotal, 26);
    return bar(player, player * 11 - 10.5, 13 - length, 10, length);
  });
  const body = svg("circle", { class: "body", r: DOT_SIZE / 2 });
  if (scale < 0.45) return [body, ...bars];
  const name = svg("text", { class: "tag", y: -DOT_SIZE / 2 - 8 / scale, "font-size": 13 / scale },
    shortened(node.name, 8));
  return [body, ...bars, name];
}

function describe(node) {
  const robots = (amounts) => amounts
    .map((amount, type) => (amounts.length > 1 ? `${typeName(type)} ` : "") + rounded(amount, 4))
    .join(", ");
  return [`Node ${node.name}, weight ${rounded(node.weight)}`,
    ...node.robots.map((amounts, player) => `Player ${player + 1}: ${robots(amounts)}`)].join("\n");
}
