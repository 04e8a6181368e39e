// The Play board: the student's plan on the graph, and the last round once it has been played.

// A portion is a count of robots, or else a share of those that start on the node.
const PORTIONS = [{ label: "one robot", count: 1 }, { label: "five robots", count: 5 }, { label: "a tenth", share: 0.1 },
  { label: "a quarter", share: 0.25 }, { label: "half", share: 0.5 }, { label: "all", share: 1 }];
const MOST_LABELS = 40;
const TICKET = "blotto-seat";

class Board {
  constructor(root, channel) {
    Object.assign(this, { root, channel });
    this.picture = new Picture("Game board. The controls below it move the robots too.", () => this.decoration(), () => this.arrange());
    this.legend = html("div", { class: "legend" });
    this.picture.element.append(this.legend);
    this.types = html("span", { class: "group", role: "group", "aria-label": "Robot type to move" });
    this.portion = html("select", { "aria-label": "Portion to send" });
    this.sources = html("select", { "aria-label": "From node", change: () => this.select(Number(this.sources.value)) });
    this.orders = new Orders((target, amount) => this.send(target, amount), (message) => this.refuse(message));
    this.hint = html("p", { class: "hint", "aria-live": "polite" });
    this.announcement = html("p", { class: "unseen", role: "status" });
    this.playButtons = [
      button("Play round", "Both sides move at once", () => this.play(1), { class: "primary" }),
      button("Play 20", "The same move in twenty rounds", () => this.play(20), { class: "extra" }),
    ];
    this.from = html("label", {}, "From ", this.sources);
    root.append(
      html("div", { class: "tools" }, ...this.playButtons,
        button("Spread", "Share every node's robots evenly among the nodes that they can reach",
          () => this.edit(() => this.plan.spread(this.data.counted)), { class: "extra" }),
        button("Take back", "Put every robot back", () => this.edit(() => this.newPlan()), { class: "extra" }),
        html("span", { class: "spacer" }), html("label", { class: "extra portion" }, "Send ", this.portion)),
      this.picture.element,
      html("div", { class: "orders" }, html("div", { class: "origin" }, this.types, this.from), this.orders.element),
      this.hint, this.announcement);
    listenForGestures(this.picture, {
      tap: (_, node) => node && this.tap(node),
      drag: (node, point, target) => this.drag(node, point, target),
      drop: (node, _, target) => target && target !== node && this.sendPortion(target, node.id),
      tipOf: (node) => [describe(node, this.data.graph), this.revealed?.verdicts[node.id].headline].filter(Boolean).join("\n"),
    });
  }

  show(data) {
    const { graph, player, round, counted, compact } = data;
    const setUp = JSON.stringify([graph, player]);
    const fresh = setUp !== this.setUp;
    Object.assign(this, { data, setUp, start: graph.robots[player - 1] });
    this.root.classList.toggle("compact", compact);
    this.root.classList.toggle("few", graph.names.length <= 6);
    if (fresh) this.begin();
    if (fresh || counted !== this.counted) this.chooseSteps();
    if (round?.id !== this.round) {
      if (round && !this.touched) this.newPlan(round.plan);
      this.planning = false;
      this.announcement.textContent = round ? `Round ${round.number}: you score ${rounded(sum(round.verdicts.map(({ points }) => points)), 3)}.` : "";
    }
    this.round = round?.id;
    this.reclaimSeat();
    this.refresh();
  }

  close() {
    this.picture.close();
  }

  // A reload starts a new session, which gets the earlier one's matches for its ticket.
  reclaimSeat() {
    const { ticket } = this.data;
    try {
      const earlier = sessionStorage.getItem(TICKET);
      if (earlier && earlier !== ticket && this.claimed !== ticket) this.channel.send("resume", earlier);
      this.claimed = ticket;
      if (!this.channel.pending.length) sessionStorage.setItem(TICKET, ticket);
    } catch {
      // A browser may forbid storage. The match then lasts as long as the page.
    }
  }

  begin() {
    const { graph, round } = this.data;
    this.travel = new Travel(nodesOf(graph), graph);
    this.touched = false;
    this.newPlan(round?.plan);
    this.type = Math.max(0, this.start.findIndex((amounts) => sum(amounts) > 0));
    this.source = Math.max(0, this.start[this.type].findIndex((amount) => amount > 0));
    this.sources.replaceChildren(...graph.names.map((name, id) => html("option", { value: id }, shortened(name, 24, graph.names))));
    this.from.hidden = graph.names.filter((_, id) => this.start.some((amounts) => amounts[id] > 0)).length === 1;
    this.types.replaceChildren(...(this.start.length === 1 ? [] : graph.types).map((name, type) =>
      button(shortened(name, 12, graph.types), `Move robots of type ${name}`, () => {
        const own = this.start[type];
        this.select(own[this.source] || !sum(own) ? this.source : own.findIndex((amount) => amount > 0), type);
      })));
  }

  chooseSteps() {
    this.counted = this.data.counted;
    const largest = Math.max(...this.start.flat());
    const countable = largest > 1 && this.start.flat().every(Number.isInteger) || this.counted;
    const offered = [...PORTIONS.entries()].filter(([, { count }]) => !count || (countable && count <= largest));
    this.portion.replaceChildren(...offered.map(([value, { label }]) => html("option", { value }, label)));
    this.portion.value = countable && largest >= 1 && largest <= 1000 ? Number(largest > 12) : 3;
    this.buildOrders();
  }

  newPlan(rows) {
    this.plan = new Plan(this.start, (type, source) => this.travel.targets(this.data.player, type, source), rows);
  }

  get revealed() {
    return this.planning ? null : this.data.round;
  }

  get robots() {
    return this.start.length > 1 ? shortened(this.data.graph.types[this.type], 30) : "robots";
  }

  play(rounds) {
    this.orders.finish();
    this.refusal = "";
    this.channel.send("play", this.plan.rows(), rounds);
    this.refresh();
  }

  edit(change) {
    this.orders.finish();
    change();
    Object.assign(this, { planning: true, touched: true, refusal: "" });
    this.refresh();
  }

  send(target, amount) {
    this.edit(() => this.plan.set(this.type, this.source, target, amount));
  }

  refuse(message) {
    this.refusal = message;
    this.refresh();
  }

  select(source, type = this.type) {
    this.orders.finish();
    Object.assign(this, { source, type, refusal: "" });
    this.buildOrders();
    this.refresh();
  }

  // A node where none of these robots start has no orders of its own, so a tap sends some there.
  tap(node) {
    const own = this.start[this.type];
    const present = this.start.findIndex((amounts) => amounts[node.id] > 0);
    if (own[node.id]) this.select(node.id);
    else if (own[this.source] && this.plan.targets(this.type, this.source).includes(node.id)) this.sendPortion(node);
    else if (present >= 0) this.select(node.id, present);
    else this.sendPortion(node);
  }

  drag(node, point, target) {
    if (node.id !== this.source && this.start.some((amounts) => amounts[node.id] > 0)) this.select(node.id);
    const legal = target && target !== node && this.plan.targets(this.type, node.id).includes(target.id);
    this.picture.showArrowFrom(node, legal ? target : point, legal ? "chosen" : "tentative");
  }

  sendPortion(target, source = this.source) {
    const { graph, counted } = this.data;
    const total = this.start[this.type][source];
    const [from, to] = [source, target.id].map((id) => `“${shortened(graph.names[id], 30, graph.names)}”`);
    const sent = this.plan.get(this.type, source, target.id);
    if (!total) this.refuse(`None of your ${this.robots} start on ${from}, and a robot moves only once.`);
    else if (!this.plan.targets(this.type, source).includes(target.id)) {
      const oneStep = !graph.roads.length && graph.ranges.flat().every((range) => range === 1);
      this.refuse(oneStep ? `No edge leads from ${from} to ${to}.` : `No open way from ${from} to ${to} is short enough for your ${this.robots}.`);
    } else if (sent >= total) this.refuse(`All your ${this.robots} from ${from} already go to ${to}.`);
    else {
      const { count, share } = PORTIONS[this.portion.value];
      this.send(target.id, sent + (count ?? (counted ? Math.max(1, Math.round(share * total)) : share * total)));
      this.orders.reveal(target.id);
    }
  }

  buildOrders() {
    const { type, source, data: { graph, counted } } = this;
    const total = this.start[type][source];
    const places = (total > 0 ? this.plan.targets(type, source) : []).map((target) => {
      const name = graph.names[target];
      const [label, short] = [name, shortened(name, 13, graph.names)].map((each) => (target === source ? "Stay" : `To ${each}`));
      return { target, label, short, weight: graph.weights[target] };
    });
    this.orders.build(places, { total, counted, whole: graph.whole }, `None of your ${this.robots} start here.`);
  }

  refresh() {
    const { graph, player, ready, compact } = this.data;
    const robots = [];
    robots[player - 1] = this.plan.arrivals();
    robots[2 - player] = this.revealed?.opposing ?? graph.robots[2 - player];
    this.picture.show(nodesOf({ ...graph, robots }), graph);

    this.root.style.setProperty("--student", `var(--player${player})`);
    this.legend.replaceChildren(
      html("span", { class: `key player${player}` }, "You, after your move"),
      html("span", { class: `key player${3 - player}` },
        this.revealed ? `Opponent in round ${this.revealed.number}` : "Opponent, before moving"));
    [...this.types.children].forEach((each, type) => each.setAttribute("aria-pressed", type === this.type));
    this.sources.value = this.source;
    this.orders.show((target) => this.plan.get(this.type, this.source, target));
    for (const each of this.playButtons) enable(each, ready);
    const how = this.from.hidden ? `${byTouch() ? "Tap" : "Click"} a node to send robots there, or use the sliders.`
      : `${byTouch() ? "Hold a node and drag" : "Drag from a node"} to send robots, or choose a node and use its sliders.`;
    this.hint.textContent = this.refusal || (ready
      ? `${how}${compact ? "" : " Then play the round."}` : "Your opponent needs the game solved first. Plan your move meanwhile.");
    this.hint.classList.toggle("alert", Boolean(this.refusal));
    this.root.setAttribute("aria-busy", this.channel.pending.length > 0);
  }

  // Where every node leads to every other, places mean nothing, and rows use the room best.
  arrange() {
    const { nodes, width, complete, surface } = this.picture;
    const inRows = complete && !this.data.graph.roads.length && nodes.length <= 120;
    const card = cardSize(this.data.graph);
    const roomy = width > 500;
    const cell = nodes.length <= 20
      ? { width: (roomy ? 0.96 : 0.92) * card.width, height: card.height + (this.data.compact ? 20 : 26) }
      : { width: roomy && nodes.length <= 56 ? 94 : roomy ? 82 : 68, height: TILE.height + 4 };
    const rows = Math.ceil(nodes.length / Math.max(1, Math.floor((width - 8) / cell.width)));
    const columns = Math.ceil(nodes.length / rows);
    const height = rows * cell.height + (nodes.length <= 20 ? 12 : 6);
    surface.style.height = inRows ? `${height}px` : "";
    this.root.style.setProperty("--rows-height", `${height}px`);
    const unit = (pixels, size) => (pixels - PADDING) / (size - 2 * PADDING);
    for (const node of inRows ? nodes : []) {
      node.x = unit(4 + ((node.id % columns) + 0.5) * ((width - 8) / columns), width);
      node.y = unit(4 + (Math.floor(node.id / columns) + 0.5) * cell.height, height);
    }
    this.root.classList.toggle("rows", inRows);
  }

  decoration() {
    const { player } = this.data;
    const { byId, dense, complete } = this.picture;
    const far = !complete && !this.revealed && this.start[this.type][this.source] > 0;
    const targets = far ? this.plan.targets(this.type, this.source).filter((id) => id !== this.source) : [];
    const [traffic, ...loads] = dense ? [""] : this.journeys();
    return {
      focus: complete ? null : byId.get(this.source),
      classOf: (node) => {
        const side = this.revealed?.verdicts[node.id].side;
        const winner = side ? `won player${side > 0 ? player : 3 - player}` : "";
        return `${node.id === this.source ? "selected" : ""} ${winner}`;
      },
      below: () => [...targets.map((id) => this.picture.halo(byId.get(id), `player${player}`)), traffic],
      above: () => [...loads, ...this.badges()],
    };
  }

  // The traffic on each edge: a move counts on every edge of its path.
  journeys() {
    const { byId, cards } = this.picture;
    const { types } = this.data.graph;
    const journeys = new Map();
    for (const [type, source, target, amount] of this.plan.rows()) {
      for (const [tail, head] of this.travel.path(this.data.player, type, source, target)) {
        const key = `${tail} ${head}`;
        if (!journeys.has(key)) journeys.set(key, { segment: this.picture.segment(byId.get(tail), byId.get(head)), amounts: types.map(() => 0) });
        journeys.get(key).amounts[type] += amount;
      }
    }
    const labelled = cards && journeys.size <= MOST_LABELS ? [...journeys.values()] : [];
    const labels = labelled.map(({ segment, amounts }) => {
      const loads = amounts.flatMap((amount, type) => (amount ? brief(amount) + (types.length > 1 ? ` ${shortened(types[type], 10, types)}` : "") : []));
      // To the arrow's right, where its opposite's label can't be.
      const { x } = beside(segment, 0.5, 14 + 4.5 * Math.max(...loads.map((load) => load.length)));
      const y = beside(segment, 0.5, 8 + 9 * loads.length).y - 9 * (loads.length - 1);
      return svg("text", { class: "load" }, ...loads.map((load, line) => svg("tspan", { x, y: y + 18 * line }, load)));
    });
    return [arrows([...journeys.values()].map(({ segment }) => segment), cards ? 6 : 2, { class: "journeys" }), ...labels];
  }

  badges() {
    if (!this.revealed || !this.picture.cards) return [];
    const { half, height } = this.picture;
    return this.picture.nodes.map((node) => {
      const { side, points } = this.revealed.verdicts[node.id];
      const { x, y } = this.picture.centre(node);
      const label = side ? `${side > 0 ? "won +" : "lost −"}${brief(Math.abs(points))}` : "tie";
      const width = 14 + 8 * label.length;
      const middle = Math.min(y + half.y + 8, height - 12);
      return svg("g", { class: "badge", transform: `translate(${x} ${middle})` },
        svg("rect", { x: -width / 2, y: -11, width, height: 22, rx: 11 }), svg("text", {}, label));
    });
  }
}

export default mount(Board);
