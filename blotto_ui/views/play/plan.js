// Where each node's robots go: amounts[type][source] maps a target to an amount. Robots can be sent
// only where they may go, and only those that a node started with, so every plan is legal.

class Plan {
  // `targets(type, source)` lists where those robots may go. Any that were not sent go to the first.
  constructor(start, targets, rows) {
    Object.assign(this, { start, targets });
    this.amounts = start.map((amounts, type) => amounts.map((amount, source) =>
      new Map(amount > 0 && !rows ? [[targets(type, source)[0], amount]] : [])));
    for (const [type, source, target, amount] of rows ?? []) this.amounts[type][source].set(target, amount);
  }

  get(type, source, target) {
    return this.amounts[type][source].get(target) ?? 0;
  }

  set(type, source, target, wanted) {
    const total = this.start[type][source];
    const targets = this.targets(type, source);
    const [reserve, ...others] = targets.filter((other) => other !== target);
    if (reserve === undefined || !targets.includes(target)) return;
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

  // Every node's robots in equal shares, or as nearly equal as whole ones get.
  spread(counted) {
    this.start.forEach((amounts, type) => amounts.forEach((total, source) => {
      const targets = total > 0 ? this.targets(type, source) : [];
      const share = (index) => (counted ? Math.ceil((total - index) / targets.length) : total / targets.length);
      this.amounts[type][source] = new Map(targets.map((target, index) => [target, Math.max(0, share(index))]));
    }));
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
