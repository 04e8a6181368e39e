// The Play board. Robots can be sent only along the moves that Python lists, and only those that
// a node started with, so every plan made here is legal.

const PORTIONS = [["one robot", 0], ["a tenth", 0.1], ["a quarter", 0.25], ["half", 0.5], ["all", 1]];
const MOST_LABELS = 40;

// Where each node's robots go: amounts[type][source] maps a target to an amount.
class Plan {
  constructor(start, options, rows) {
    Object.assign(this, { start, options });
    this.amounts = start.map((amounts) => amounts.map((amount, source) =>
      new Map(amount > 0 && !rows ? [[this.fallbacks(source)[0], amount]] : [])));
    for (const [type, source, target, amount] of rows ?? []) this.amounts[type][source].set(target, amount);
  }

  // Robots that were not sent anywhere stay if they may, and otherwise take the first edge.
  fallbacks(source) {
    const targets = this.options[source];
    return targets.includes(source) ? [source, ...targets.filter((target) => target !== source)] : targets;
  }

  get(type, source, target) {
    return this.amounts[type][source].get(target) ?? 0;
  }

  set(type, source, target, wanted) {
    const total = this.start[type][source];
    const [reserve, ...others] = this.fallbacks(source).filter((other) => other !== target);
    if (reserve === undefined || !this.options[source].includes(target)) return;
    const sent = this.amounts[type][source];
    const tidy = (amount) => (amount < 1e-12 * total ? 0 : Math.min(total, Number(amount.toPrecision(13))));
    sent.set(target, tidy(wanted));
    let left = total - sent.get(target);
    for (const other of others.filter((each) => sent.has(each))) {
      sent.set(other, tidy(Math.min(sent.get(other), left)));
      left -= sent.get(other);
    }
    sent.set(reserve, tidy(left));
  }

  rows() {
    return this.amounts.flatMap((sources, type) => sources.flatMap((sent, source) =>
      [...sent].filter(([, amount]) => amount > 0).map(([target, amount]) => [type, source, target, amount])));
  }

  arrivals() {
    const arrived = this.start.map((amounts) => amounts.map(() => 0));
    for (const [type, , target, amount] of this.rows()) arrived[type][target] += amount;
    return arrived;
  }
}

class Board {
  constructor(root, channel) {
    Object.assign(this, { root, channel });
    this.picture = new Picture("Game board. The controls below it move the robots too.", () => this.decoration());
    this.legend = html("div", { class: "legend" });
    this.picture.element.append(this.legend);
    this.types = html("span", { class: "group", role: "group", "aria-label": "Robot type to move" });
    this.portion = html("select", { "aria-label": "A drag sends" });
    this.sources = html("select", { "aria-label": "From node", change: () => this.select(Number(this.sources.value)) });
    this.sliders = html("div", { class: "sliders" });
    this.hint = html("p", { class: "hint", "aria-live": "polite" });
    this.playButtons = [
      button("Play round", "Both sides move at once", () => this.play(1), { class: "primary" }),
      button("Play 20", "The same move in twenty rounds", () => this.play(20)),
    ];
    root.append(
      html("div", { class: "tools" }, ...this.playButtons,
        button("Take back", "Put every robot back", () => this.edit(() => this.newPlan())),
        html("span", { class: "spacer" }), this.types, html("label", {}, "A drag sends ", this.portion)),
      this.picture.element,
      html("div", { class: "orders" }, html("label", {}, "From ", this.sources), this.sliders),
      this.hint);
    listenForGestures(this.picture, {
      tap: (_, node) => node && this.select(node.id),
      drag: (node, point, target) => this.drag(node, point, target),
      drop: (node, _, target) => this.drop(node, target),
      tipOf: (node) => [describe(node), this.revealed?.verdicts[node.id].headline].filter(Boolean).join("\n"),
    });
  }

  show(data) {
    const { names, out, robots } = data.graph;
    const setUp = JSON.stringify([names, out, robots, data.player]);
    const round = data.round?.id;
    const fresh = setUp !== this.setUp;
    Object.assign(this, { data, setUp, start: robots[data.player - 1] });
    if (fresh) this.begin();
    if (round !== this.round) this.planning = false;
    this.round = round;
    this.refresh();
  }

  close() {
    this.picture.close();
  }

  begin() {
    const { graph, round } = this.data;
    this.newPlan(round?.plan);
    this.type = Math.max(0, this.start.findIndex((amounts) => sum(amounts) > 0));
    this.source = Math.max(0, this.start[this.type].findIndex((amount) => amount > 0));
    this.sources.replaceChildren(...graph.names.map((name, id) => html("option", { value: id }, shortened(name, 16))));
    const amounts = this.start.flat();
    const largest = Math.max(...amounts);
    const counted = largest > 1 && amounts.every(Number.isInteger);
    this.portion.replaceChildren(...PORTIONS.slice(counted ? 0 : 1).map(([label, value]) => html("option", { value }, label)));
    this.portion.value = counted && largest <= 12 ? 0 : 0.25;
    this.types.replaceChildren(...(this.start.length === 1 ? [] : this.start).map((_, type) =>
      button(typeName(type), `Move robots of type ${typeName(type)}`, () => {
        this.type = type;
        this.select(this.source);
      })));
    this.buildSliders();
  }

  newPlan(rows) {
    this.plan = new Plan(this.start, this.data.graph.out, rows);
  }

  get revealed() {
    return this.planning ? null : this.data.round;
  }

  play(rounds) {
    this.refusal = "";
    this.channel.send("play", this.plan.rows(), rounds);
    this.refresh();
  }

  edit(change) {
    change();
    Object.assign(this, { planning: true, refusal: "" });
    this.refresh();
  }

  select(source) {
    Object.assign(this, { source, refusal: "" });
    this.buildSliders();
    this.refresh();
  }

  drag(node, point, target) {
    if (node.id !== this.source) this.select(node.id);
    const legal = target && target !== node && this.plan.options[node.id].includes(target.id);
    this.picture.showArrowFrom(node, legal ? target : point, legal ? "chosen" : "tentative");
  }

  drop(node, target) {
    if (!target || target === node) return;
    const total = this.start[this.type][node.id];
    const sent = this.plan.get(this.type, node.id, target.id);
    const [from, to] = [node, target].map(({ name }) => `“${shortened(name, 30)}”`);
    const robots = this.start.length > 1 ? typeName(this.type) : "robots";
    if (!this.plan.options[node.id].includes(target.id)) this.refusal = `No edge leads from ${from} to ${to}.`;
    else if (!total) this.refusal = `None of your ${robots} start on ${from}, and a robot moves only one step.`;
    else if (sent >= total) this.refusal = `All your ${robots} from ${from} already go to ${to}.`;
    else {
      const portion = Number(this.portion.value) * total || 1;
      this.edit(() => this.plan.set(this.type, node.id, target.id, sent + portion));
    }
    this.refresh();
  }

  buildSliders() {
    const { type, source } = this;
    const total = this.start[type][source];
    const targets = total > 0 ? this.plan.fallbacks(source) : [];
    const step = 10 ** Math.floor(Math.log10(total / 20));
    this.controls = targets.map((target) => {
      const name = this.data.graph.names[target];
      const label = target === source ? "Stay" : `To ${name}`;
      const disabled = targets.length === 1;
      const set = (amount) => this.edit(() => Number.isFinite(amount) && this.plan.set(type, source, target, amount));
      const range = html("input", {
        type: "range", min: 0, max: rounded(Math.ceil(total / step - 1e-9) * step), step: rounded(step), disabled,
        "aria-label": `${label}, slider`, input: () => set(Number(range.value)),
      });
      const box = html("input", {
        type: "text", inputmode: "decimal", disabled, "aria-label": `${label}, amount`,
        focus: () => box.select(),
        input: () => box.classList.add("typing"),
        change: () => {
          box.classList.remove("typing");
          const [above, below = 1] = box.value.replaceAll(",", ".").split("/").map(Number);
          set(above / below);
          if (!(above / below >= 0 && above / below <= total)) {
            this.refusal = `Type an amount from 0 to ${rounded(total)}: that is how many start here.`;
            this.refresh();
          }
        },
      });
      return { target, range, box, element: html("div", { class: "order" }, html("span", { title: label }, shortened(label, 12)), range, box) };
    });
    const none = `None of your ${this.start.length > 1 ? typeName(type) : "robots"} start here.`;
    this.sliders.replaceChildren(...(targets.length ? this.controls.map(({ element }) => element) : [none]));
  }

  refresh() {
    const { graph, player } = this.data;
    const robots = [];
    robots[player - 1] = this.plan.arrivals();
    robots[2 - player] = this.revealed?.opposing ?? graph.robots[2 - player];
    // Staying is a move here, but no edge on the picture.
    const out = graph.out.map((targets, source) => targets.filter((target) => target !== source || !this.data.allowStay));
    this.picture.show(nodesOf({ ...graph, out, robots }));

    this.root.style.setProperty("--student", `var(--player${player})`);
    this.legend.replaceChildren(
      html("span", { class: `key player${player}` }, "You, after your move"),
      html("span", { class: `key player${3 - player}` },
        this.revealed ? `Opponent in round ${this.revealed.number}` : "Opponent, before moving"));
    [...this.types.children].forEach((each, type) => each.setAttribute("aria-pressed", type === this.type));
    this.sources.value = this.source;
    for (const { target, range, box } of this.controls) {
      range.value = this.plan.get(this.type, this.source, target);
      if (!box.classList.contains("typing")) box.value = rounded(this.plan.get(this.type, this.source, target), 5);
    }
    for (const each of this.playButtons) each.disabled = !this.data.ready;
    this.hint.textContent = this.refusal || (this.data.ready
      ? "Drag from a node along an edge to send robots, or choose a node and use its sliders. Then play the round."
      : "Your opponent needs the game solved first: see below. Plan your move meanwhile.");
    this.hint.classList.toggle("alert", Boolean(this.refusal));
    this.root.setAttribute("aria-busy", this.channel.pending.length > 0);
  }

  decoration() {
    const { player } = this.data;
    return {
      focus: this.picture.byId.get(this.source),
      classOf: (node) => {
        const side = this.revealed?.verdicts[node.id].side;
        const winner = side ? `won player${side > 0 ? player : 3 - player}` : "";
        return `${node.id === this.source ? "selected" : ""} ${winner}`;
      },
      above: () => [...this.journeys(), ...this.badges()],
    };
  }

  journeys() {
    const { byId, cards } = this.picture;
    const journeys = new Map();
    for (const [type, source, target, amount] of this.plan.rows()) {
      if (source === target) continue;
      const key = `${source} ${target}`;
      if (!journeys.has(key)) journeys.set(key, { segment: this.picture.segment(byId.get(source), byId.get(target)), loads: [] });
      journeys.get(key).loads.push(brief(amount) + (this.start.length > 1 ? ` ${typeName(type)}` : ""));
    }
    const labelled = cards && journeys.size <= MOST_LABELS ? [...journeys.values()] : [];
    const labels = labelled.map(({ segment: { x1, y1, x2, y2 }, loads }) => {
      // To the arrow's right, where its opposite's label can't be.
      const length = Math.hypot(x2 - x1, y2 - y1) || 1;
      const [nx, ny] = [(y1 - y2) / length, (x2 - x1) / length];
      const x = (x1 + x2) / 2 + nx * (14 + 4.5 * Math.max(...loads.map((load) => load.length)));
      const y = (y1 + y2) / 2 + ny * (8 + 9 * loads.length) - 9 * (loads.length - 1);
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
