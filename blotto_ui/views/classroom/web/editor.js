// Making a plan with a thumb: a row per node, and the robots left always in view.

import { button, fill, h, hasWeights, largest, nodeName, number, sum, typedNumber } from "./common.js";
import { graphMap } from "./map.js";
import { Placement } from "./placement.js";

const [HOLD_MS, REPEAT_MS, DRAG_PIXELS] = [400, 70, 6];
const MOST_DIGITS = 10;

export class Editor {
  /** `changed` and `submit` are called with the plan. `action` is the button's label. */
  constructor(game, plan, { action, changed, submit }) {
    Object.assign(this, { game, action, changed, submit });
    this.placements = game.forces.map((forces, side) =>
      forces.map((force, type) => new Placement(force, plan?.[side]?.[type] ?? [])),
    );
    const letters = largest(game.nodes.map((_, node) => nodeName(game, node).length));
    this.list = h(letters > 9 ? ".nodes.long" : ".nodes", { style: { "--letters": letters } });
    const tab = (label, choose) => button([h("span", label), h("small")], choose);
    this.sideTabs = game.forces.map((_, side) => tab(`Player ${side + 1}`, () => this.open(side, this.type)));
    this.typeTabs = game.types.map((name, type) => tab(name, () => this.open(this.side, type)));
    const tabs = h(".tabs", [this.sideTabs, this.typeTabs].map((row) => row.length > 1 && h(".row", row)));
    this.left = h("output.left", { "aria-label": "Robots left" });
    this.status = h("p.status", { role: "status" });
    this.main = button("", () => this.proceed(), ".primary");
    this.element = h(
      ".editor",
      h(
        "details",
        h("summary", game.map ? "Rules and map" : "Rules"),
        game.rules.map((rule) => h("p", rule)),
        game.map && graphMap(game.map),
      ),
      this.list,
      h(
        ".row",
        button("Spread the rest", () => this.edit(() => this.placement.spread())),
        button("Clear", () => this.edit(() => game.nodes.forEach((_, at) => this.placement.set(at, 0)))),
      ),
      h(".dock", tabs, this.status, h(".row", this.left, this.main)),
    );
    this.open(...(this.unfinished() ?? [0, 0]));
  }

  get plan() {
    return this.placements.map((side) => side.map((placement) => [...placement.amounts]));
  }

  get placement() {
    return this.placements[this.side][this.type];
  }

  say(message, tone = "") {
    this.status.textContent = message;
    this.status.className = `status ${tone}`;
  }

  unfinished() {
    const parts = this.placements.flatMap((types, side) => types.map((_, type) => [side, type]));
    return parts.find(([side, type]) => this.placements[side][type].left);
  }

  proceed() {
    const next = this.unfinished();
    if (!next) this.submit(this.plan);
    else {
      this.open(...next);
      if (this.list.getBoundingClientRect().top < 0) this.list.scrollIntoView();
    }
  }

  open(side, type) {
    Object.assign(this, { side, type });
    const { game, placement } = this;
    const { total, high } = placement.force;
    // A bar that ran to the whole army would leave no room for a thumb among many nodes.
    const usual = (3 * total * largest(game.weights)) / (sum(game.weights) || 1);
    this.scale = Math.min(largest(high), Math.max(usual, largest(placement.amounts))) || 1;
    this.digits = number(largest(high)).length;
    this.rows = game.nodes.map((_, node) => this.row(node));
    const colour = game.types.length > 1 ? game.colours[type] : `var(--player${side + 1})`;
    this.list.style.setProperty("--robots", colour);
    const whose = this.label(side, type);
    fill(this.list, whose && h("h2", whose), this.rows.map((row) => row.element));
    this.refresh();
  }

  label(side, type) {
    const { forces, types } = this.game;
    const parts = [forces.length > 1 && `Player ${side + 1}`, types.length > 1 && types[type]];
    return parts.filter(Boolean).join(", ");
  }

  row(node) {
    const { game, placement } = this;
    const name = nodeName(game, node);
    const { step, high } = placement.force;
    const set = (amount) => this.set(node, amount);
    const box = h("input", {
      inputmode: game.whole ? "numeric" : "decimal",
      "aria-label": `Robots on ${name}`,
      autocomplete: "off",
      disabled: !high[node],
      onfocus: () => box.select(),
      oninput: () => {
        const typed = typedNumber(box.value);
        if (!Number.isFinite(typed)) return;
        this.typing = box;
        set(game.whole ? Math.floor(typed) : typed);
        this.typing = null;
        if (placement.amounts[node] < typed) box.value = placement.amounts[node];
      },
      onblur: () => this.refresh(),
    });
    const [less, more] = [-1, 1].map((sign) =>
      repeating(sign < 0 ? "−" : "+", `${sign < 0 ? "Fewer" : "More"} on ${name}`, () =>
        set(placement.amounts[node] + sign * step),
      ),
    );
    const level = h("i");
    const bar = draggable(h(".bar", level), (share) => set(Math.round((share * this.scale) / step) * step));
    const worth = hasWeights(game) && h("small", `worth ${number(game.weights[node])}`);
    const element = h(".node", h(".name", name, worth), less, bar, more, box, this.hint(node));
    return { element, box, less, more, level };
  }

  hint(node) {
    const { game, side, type } = this;
    const others = this.placements[side]
      .map((placement, other) => [other, placement.amounts[node]])
      .filter(([other, amount]) => other !== type && amount > 0)
      .map(([other, amount]) => `${number(amount)} ${game.types[other]}`);
    const reach = (force) => (force.high[node] ? `up to ${number(force.high[node])}` : "none");
    const theirs = game.forces[game.forces.length - 1 - side][type];
    const hints = [
      !game.free && `You can bring ${reach(this.placement.force)}, they ${reach(theirs)}.`,
      others.length && `Also here: ${others.join(", ")}.`,
    ].filter(Boolean);
    return hints.length > 0 && h("small.hint", hints.join(" "));
  }

  set(node, amount) {
    const { placement } = this;
    this.edit(() => placement.set(node, amount));
    const name = nodeName(this.game, node);
    if (amount - placement.amounts[node] > placement.noise * 1e3 && placement.left) {
      this.say(`The robots that are left can't reach ${name}.`);
    } else if (amount < placement.force.low[node] && placement.force.low[node] > 0) {
      this.say(`${number(placement.force.low[node])} can go nowhere but ${name}.`);
    }
  }

  edit(change) {
    change();
    this.refresh();
    this.changed(this.plan);
  }

  refresh() {
    const { placement } = this;
    const open = placement.search().from;
    this.rows.forEach(({ box, less, more, level }, node) => {
      const amount = placement.amounts[node];
      if (box !== this.typing) box.value = Number.isInteger(amount) ? amount : number(amount, 6);
      level.style.width = `${Math.min(100, (100 * amount) / this.scale)}%`;
      less.classList.toggle("spent", amount <= placement.force.low[node] + placement.noise);
      more.classList.toggle("spent", !open.has(node));
    });
    // The boxes never narrow again, or the bars would shift under a thumb.
    this.digits = Math.max(this.digits, ...placement.amounts.map((amount) => number(amount, 6).length));
    this.list.style.setProperty("--digits", Math.min(this.digits, MOST_DIGITS));
    fill(this.left, h("b", number(placement.left, 6)), " ", h("span", `of ${number(placement.force.total, 6)} left`));
    const next = this.unfinished();
    this.main.disabled = placement.left > 0;
    this.main.textContent = next && !placement.left ? `Next: ${this.label(...next)}` : this.action;
    const mark = (tab, left, isChosen) => {
      tab.lastChild.textContent = left ? `${number(left)} left` : "✓";
      tab.setAttribute("aria-pressed", isChosen);
    };
    const lefts = this.placements.map((types) => types.map((each) => each.left));
    this.sideTabs.forEach((tab, side) => mark(tab, sum(lefts[side]), side === this.side));
    this.typeTabs.forEach((tab, type) => mark(tab, lefts[this.side][type], type === this.type));
  }
}

/** A button that repeats while it is held. */
function repeating(symbol, label, act) {
  let timer, hasRepeated;
  const stop = () => clearTimeout(timer);
  const repeat = () => {
    if (!element.isConnected) return;
    hasRepeated = true;
    act();
    timer = setTimeout(repeat, REPEAT_MS);
  };
  const element = button(symbol, (event) => (hasRepeated && event.detail ? null : act()), "", {
    "aria-label": label,
    onpointerdown: () => {
      stop();
      hasRepeated = false;
      timer = setTimeout(repeat, HOLD_MS);
    },
    onpointerup: stop,
    onpointerleave: stop,
    onpointercancel: stop,
    oncontextmenu: (event) => event.preventDefault(),
  });
  return element;
}

/** A tap or a sideways drag sets the share. An upward swipe is left to scroll the page. */
function draggable(bar, choose) {
  let start = null;
  let isDragging = false;
  const pick = (event) => {
    const { left, width } = bar.getBoundingClientRect();
    choose(Math.min(1, Math.max(0, (event.clientX - left) / width)));
  };
  bar.onpointerdown = (event) => {
    [start, isDragging] = [event, false];
    bar.setPointerCapture(event.pointerId);
  };
  bar.onpointermove = (event) => {
    if (!start) return;
    const [across, down] = [event.clientX - start.clientX, event.clientY - start.clientY].map(Math.abs);
    if (across > Math.max(DRAG_PIXELS, down)) isDragging = true;
    if (isDragging) pick(event);
  };
  bar.onpointerup = (event) => {
    if (start) pick(event);
    start = null;
  };
  bar.onpointercancel = () => (start = null);
  return bar;
}
