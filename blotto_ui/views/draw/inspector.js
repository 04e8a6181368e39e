// Below the canvas: the selected edge's length and closures, or how far robots get from a node.

const MOST_NAMES_LISTED = 12;

class EdgeForm {
  // `act(name, ...values)` edits this edge, and `measure()` all of them.
  constructor(tail, head, { names, types }, act, measure) {
    const opposite = tail !== head && head.out.includes(tail.id);
    const alike = opposite && JSON.stringify(roadOf(tail, head.id)) === JSON.stringify(roadOf(head, tail.id));
    const twoWay = html("input", { type: "checkbox" });
    twoWay.checked = alike;
    this.length = typedField({ "aria-label": "Length" }, (text) => act("length", twoWay.checked, text));
    this.boxes = [];
    const box = (label, player, type) => {
      const players = player ? [player] : [1, 2];
      const forces = players.flatMap((each) => (type === null ? [...types.keys()] : [type]).map((row) => [each, row]));
      const input = html("input", {
        type: "checkbox", "aria-label": `Closed to ${type === null ? label : `Player ${player}'s ${label}`}`,
        change: () => act("close", twoWay.checked, input.checked, player, type),
      });
      this.boxes.push({ input, forces });
      return html("label", { title: label }, input, shortened(label, 12, types));
    };
    const side = (player) => html("span", { class: `side player${player}` }, box(`Player ${player}`, player, null),
      ...(types.length > 1 ? types : []).map((name, type) => box(name, player, type)));
    this.element = html("div", {},
      html("div", { class: "row" },
        html("b", {}, html("bdi", {}, shortened(tail.name, 14, names)), " → ", html("bdi", {}, shortened(head.name, 14, names))),
        html("label", { hidden: !opposite && "", title: "Changes apply to the opposite edge too" }, twoWay, "and back"),
        html("label", {}, "Length", this.length),
        button("All lengths from the drawing", "Make every edge as long as it is drawn. The longest keeps its length.", measure)),
      html("div", { class: "row" }, "Closed to", box("all", null, null), side(1), side(2)));
  }

  show(road) {
    this.length.show(rounded(road.length, 12));
    for (const { input, forces } of this.boxes) {
      const closed = forces.filter((each) => isClosed(road, ...each)).length;
      input.checked = closed === forces.length;
      input.indeterminate = closed > 0 && !input.checked;
    }
  }
}

// The robots that can get to the same nodes from `source`, as { who, force, players, targets }.
function reachGroups(travel, source, types) {
  const groups = new Map();
  for (const player of [1, 2]) {
    for (const type of types.keys()) {
      const targets = travel.targets(player, type, source.id);
      const key = targets.join();
      if (!groups.has(key)) groups.set(key, { targets, force: [player, type], rows: [[], []] });
      groups.get(key).rows[player - 1].push(type);
    }
  }
  return [...groups.values()].map(({ rows, ...group }) => {
    const players = [1, 2].filter((player) => rows[player - 1].length);
    const named = (own) => own.map((type) => shortened(types[type], 14, types)).join(", ");
    const whose = (own, side) => `Player ${side + 1}${own.length < types.length ? `'s ${named(own)}` : ""}`;
    const alike = String(rows[0]) === String(rows[1]);
    const who = groups.size === 1 ? "Every robot" : alike ? named(rows[0])
      : rows.flatMap((own, side) => (own.length ? [whose(own, side)] : [])).join(" and ");
    return { ...group, who, own: players.length === 1 ? `player${players[0]}` : "" };
  });
}

function reachList(groups, source, byId, choose) {
  const everyName = [...byId.values()].map((node) => node.name);
  return html("div", { class: "reach" }, ...groups.map(({ who, own, targets }, index) => {
    const others = targets.filter((id) => id !== source.id);
    const listed = others.slice(0, MOST_NAMES_LISTED).map((id) => shortened(byId.get(id).name, 20, everyName));
    const more = others.length > MOST_NAMES_LISTED ? ` and ${others.length - MOST_NAMES_LISTED} more` : "";
    const where = !others.length ? "no other node"
      : others.length === byId.size - 1 && others.length > 2 ? "every node" : listed.join(", ") + more;
    const label = groups.length === 1 ? html("b", {}, who)
      : button(who, "Show this on the canvas", () => choose(index), { class: `key ${own}` });
    return html("p", {}, label, ` can get from ${shortened(source.name, 20, everyName)} to ${where}.`);
  }));
}
