// One type's robots as they are placed. They are a flow from their starts to the nodes, so
// whatever can be set here is legal, and can always be completed.

import { sum } from "./common.js";

export class Placement {
  /** `force.supplies` lists [amount, destinations]. Of `wanted`, whatever is legal is placed. */
  constructor(force, wanted = []) {
    this.force = force;
    this.noise = 1e-11 * Math.min(force.total, 1e9);
    this.amounts = force.low.map(() => 0);
    this.spare = force.supplies.map(([amount]) => amount);
    this.arrivals = force.low.map(() => new Map()); // Per node: how many from each supply.
    force.low.forEach((least, node) => this.set(node, least));
    this.amounts.forEach((_, node) => this.set(node, Number(wanted[node]) || 0));
  }

  get left() {
    const left = this.force.total - sum(this.amounts);
    return left > 10 * this.noise ? rounded(left) : 0;
  }

  /** Go as near to `amount` as the rules allow, leaving the other nodes as they are. */
  set(node, amount) {
    const wanted = Math.min(Math.max(amount, this.force.low[node]), this.force.high[node]);
    let change = wanted - this.amounts[node];
    for (const [supply, arrived] of [...this.arrivals[node]]) {
      const returned = Math.min(arrived, -change);
      if (returned <= 0) break;
      this.move(supply, node, -returned);
      this.spare[supply] += returned;
      change += returned;
    }
    while (change > this.noise) {
      const sent = this.send(node, change);
      if (!sent) break;
      change -= sent;
    }
    const placed = change > this.noise ? wanted - change : wanted;
    this.amounts[node] = placed > this.noise ? rounded(placed) : 0;
  }

  /** Share out what is left, as evenly as the moves allow. */
  spread() {
    const { step } = this.force;
    for (let open; this.left && (open = [...this.search().from.keys()]).length; ) {
      const share = Math.max(1, Math.floor(this.left / open.length / step)) * step;
      for (const node of open) this.set(node, this.amounts[node] + share);
    }
  }

  /** The nodes that can take more, if need be by robots changing places, and the way to each. */
  search() {
    const from = new Map();
    const leaves = new Map();
    this.spare.forEach((amount, supply) => amount > this.noise && leaves.set(supply, null));
    for (const supply of leaves.keys()) {
      for (const node of this.force.supplies[supply][1]) {
        if (from.has(node)) continue;
        from.set(node, supply);
        for (const other of this.arrivals[node].keys()) if (!leaves.has(other)) leaves.set(other, node);
      }
    }
    return { from, leaves };
  }

  send(target, most) {
    const { from, leaves } = this.search();
    if (!from.has(target)) return 0;
    const chain = [];
    for (let node = target; node !== null; node = leaves.get(from.get(node))) {
      chain.push([from.get(node), node, leaves.get(from.get(node))]);
    }
    const available = ([supply, , left]) =>
      left === null ? this.spare[supply] : this.arrivals[left].get(supply);
    const amount = Math.min(most, ...chain.map(available));
    for (const [supply, node, left] of chain) {
      this.move(supply, node, amount);
      if (left === null) this.spare[supply] -= amount;
      else this.move(supply, left, -amount);
    }
    return amount;
  }

  move(supply, node, change) {
    const amount = (this.arrivals[node].get(supply) ?? 0) + change;
    if (amount > this.noise) this.arrivals[node].set(supply, amount);
    else this.arrivals[node].delete(supply);
  }
}

const rounded = (amount) => (Number.isInteger(amount) ? amount : Number(amount.toPrecision(13)));
