// The drawing canvas. Python holds the draft and its history; the canvas shows Python's graph with
// the actions still on their way laid over it, so an edit appears at once and none is lost.

const DOUBLE_TAP_MS = 450;
const HINT = byTouch()
  ? "Tap to add a node, or to select one or an edge. Hold a node, then drag it onto another for an edge, or elsewhere to move it."
  : "Click to add a node. Drag a node onto another for an edge, or elsewhere to move it. Double-click to rename.";

function withAction(nodes, { name, values }, typeCount) {
  const find = (wanted) => nodes.find((node) => node.name === wanted);
  const changed = (target, change) => nodes.map((node) => (node === target ? { ...node, ...change } : node));
  const node = find(values[0]);
  if (name === "clear") return [];
  if (name === "add" && !node) {
    const id = Math.max(-1, ...nodes.map((each) => each.id)) + 1;
    const none = Array(typeCount).fill(0);
    return [...nodes, { id, name: values[0], x: values[1], y: values[2], out: [], roads: new Map(), weight: 1, robots: [none, none] }];
  }
  if (!node) return nodes;
  if (name === "move") return changed(node, { x: values[1], y: values[2] });
  if (name === "rename") return changed(node, { name: values[1] });
  if (name === "delete") {
    return nodes.filter((each) => each !== node).map((each) => ({ ...each, out: each.out.filter((id) => id !== node.id) }));
  }
  const head = find(values[1]);
  if (!head) return nodes;
  const others = node.out.filter((id) => id !== head.id);
  if (name === "disconnect") return changed(node, { out: others });
  if (name !== "connect") return nodes;
  const linked = changed(node, { out: [...others, head.id] });
  return values[2] ? withAction(linked, { name, values: [head.name, node.name] }) : linked;
}

class Canvas {
  constructor(root, channel) {
    Object.assign(this, { root, channel, selection: [], twoWay: false, lastTap: {} });
    this.picture = new Picture(
      "Graph canvas. N selects the next node, arrows move it, Enter renames it, "
      + "E selects its next edge, Delete removes what is selected.",
      () => this.decoration());
    this.buttons = {
      undo: button("↶ Undo", "Ctrl+Z", () => this.act("undo")),
      redo: button("↷ Redo", "Ctrl+Y", () => this.act("redo")),
      rename: button("Rename", "Rename the selected node (Enter)", () => this.startRenaming()),
      delete: button("Delete", "Delete the selected node or edge (Delete)", () => this.deleteSelection()),
      twoWay: button("⇄ Two-way", "New edges go both ways", () => {
        this.twoWay = !this.twoWay;
        this.refresh();
      }),
      tidy: button("Tidy", "Lay the graph out automatically", () => this.act("tidy")),
      clear: button("Clear", "Remove every node", () => this.act("clear")),
    };
    const { undo, redo, rename, twoWay, tidy, clear } = this.buttons;
    this.hint = html("p", { class: "hint", "aria-live": "polite" });
    this.inspector = html("div", { class: "inspector" });
    this.picture.element.append(html("div", { class: "legend" },
      ...[1, 2].map((player) => html("span", { class: `key player${player}` }, `Player ${player}`))));
    root.append(
      html("div", { class: "tools" }, undo, redo, rename, this.buttons.delete, twoWay, html("span", { class: "spacer" }), tidy, clear),
      this.picture.element, this.inspector, this.hint);
    root.addEventListener("keydown", (event) => this.onKey(event));
    listenForGestures(this.picture, {
      tap: (...values) => this.tap(...values),
      drag: (...values) => this.drag(...values),
      drop: (...values) => this.drop(...values),
    });
  }

  show(data) {
    this.data = data;
    this.settled = nodesOf(data.graph);
    this.refresh();
  }

  close() {
    this.picture.close();
  }

  act(name, ...values) {
    this.refusal = "";
    this.channel.send(name, ...values);
    this.refresh();
  }

  refuse(message) {
    this.refusal = message;
    this.refresh();
  }

  select(...names) {
    this.form?.length.finish();
    this.group = 0;
    this.selection = names; // One name for a node, two for an edge.
    this.refusal = "";
    this.refresh();
  }

  named(name) {
    return this.nodes.find((node) => node.name === name);
  }

  get selectedNode() {
    return this.selection.length === 1 ? this.named(this.selection[0]) : undefined;
  }

  refresh() {
    const { pending } = this.channel;
    const typeCount = this.data.graph.robots[0].length;
    this.nodes = pending.reduce((nodes, action) => withAction(nodes, action, typeCount), this.settled);
    const [tail, head] = this.selection.map((name) => this.named(name));
    if (!tail || (this.selection.length === 2 && !tail.out.includes(head?.id))) this.selection = [];
    this.inspect();
    this.picture.show(this.nodes, this.data.graph);

    const enabled = {
      undo: this.data.canUndo || pending.length,
      redo: this.data.canRedo || pending.some((action) => action.name === "undo"),
      rename: this.selectedNode,
      delete: this.selection.length,
      tidy: this.nodes.length,
      clear: this.nodes.length,
    };
    for (const [name, on] of Object.entries(enabled)) enable(this.buttons[name], on);
    this.buttons.twoWay.setAttribute("aria-pressed", this.twoWay);
    this.hint.textContent = this.refusal || (this.selection.length ? "" : HINT);
    this.hint.classList.toggle("alert", Boolean(this.refusal));
    this.root.setAttribute("aria-busy", pending.length > 0);
  }

  // Its controls are rebuilt only when they would differ, so that they keep the focus.
  inspect() {
    const [tail, head] = this.selection.map((name) => this.named(name));
    const { graph } = this.data;
    this.travel = new Travel(this.nodes, graph);
    this.groups = tail && !head ? reachGroups(this.travel, tail, graph.types) : [];
    this.group = this.group < this.groups.length ? this.group : 0;
    const names = this.groups.length && this.nodes.map((node) => node.name);
    const subject = JSON.stringify([this.selection, graph.types, this.groups, names, head?.out.includes(tail.id)]);
    if (subject !== this.subject) {
      this.subject = subject;
      const act = (name, ...values) => this.act(name, tail.name, head.name, ...values);
      const measure = () => this.act("measure", (this.picture.width - 2 * PADDING) / (this.picture.height - 2 * PADDING));
      const choose = (group) => Object.assign(this, { group }).refresh();
      if (this.inspector.matches(":focus-within")) this.picture.surface.focus({ preventScroll: true });
      this.form = head && new EdgeForm(tail, head, graph, act, measure);
      this.inspector.replaceChildren(this.form?.element ?? (tail ? reachList(this.groups, tail, this.travel.byId, choose) : ""));
    }
    if (!this.channel.pending.length) this.form?.show(roadOf(tail, head.id));
    this.inspector.querySelectorAll(".reach button").forEach((each, index) => each.setAttribute("aria-pressed", index === this.group));
  }

  // The nodes that the chosen robots can get to from `source`, and their ways there.
  reach(source) {
    const { picture } = this;
    const { targets, force, own } = this.groups[this.group];
    const ways = this.travel.ways(...force, source.id);
    const reached = targets.filter((id) => id !== source.id).map((id) => picture.byId.get(id));
    if (picture.dense && reached.length === picture.nodes.length - 1) return [];
    const segments = picture.dense ? [] : reached.map((node) => picture.segment(picture.byId.get(ways.get(node.id).before), node));
    return [...reached.map((node) => picture.halo(node, own)), arrows(segments, picture.cards ? 5 : 2, { class: own || "chosen" })];
  }

  decoration() {
    const [tail, head] = this.selection.map((name) => this.named(name));
    const stranded = new Set(this.data.stranded);
    return {
      focus: tail,
      classOf: (node) => `${node === tail && !head ? "selected" : ""} ${stranded.has(node.name) ? "stranded" : ""}`,
      below: () => {
        if (head) return [arrows([this.picture.segment(tail, head)], 5, { class: "chosen" })];
        return tail ? this.reach(tail) : [];
      },
      above: () => (this.nodes.length ? [] : [svg("text", { class: "empty", x: "50%", y: "50%" }, "Click anywhere to add a node")]),
    };
  }

  tap(point, node, slack) {
    const again = node && this.lastTap.name === node.name && performance.now() - this.lastTap.time < DOUBLE_TAP_MS;
    this.lastTap = { name: node?.name, time: performance.now() };
    this.picture.surface.focus({ preventScroll: true });
    const edge = node ? null : this.picture.edgeAt(point, slack);
    if (again) this.startRenaming();
    else if (node) this.select(node.name);
    else if (edge) this.select(edge.tail.name, edge.head.name);
    else this.addNode(point);
  }

  addNode(point) {
    if (this.nodes.length >= this.data.maxNodes) {
      this.refuse(`A game has at most ${this.data.maxNodes} nodes, so no more can be added.`);
      return;
    }
    let number = this.nodes.length + 1;
    while (this.named(String(number))) number++;
    this.selection = [];
    this.act("add", String(number), ...this.picture.toUnit(point));
  }

  // The node keeps its place under the pointer, wherever it was gripped.
  destination(node, point, start) {
    const { x, y } = this.picture.centre(node);
    return { x: x + point.x - start.x, y: y + point.y - start.y };
  }

  drag(node, point, target, start) {
    if (target && target !== node) {
      this.picture.showArrowFrom(node, target, "chosen");
      return;
    }
    const { x, y } = this.destination(node, point, start);
    const { half, overlay } = this.picture;
    this.picture.showArrowFrom(node, { x, y }, "tentative");
    overlay.append(svg("rect", { class: "ghost", x: x - half.x, y: y - half.y, width: 2 * half.x, height: 2 * half.y, rx: 12 }));
  }

  drop(node, point, target, start) {
    this.lastTap = {};
    // In a dense graph, this is the easy way to pick one edge out.
    const exists = target && target !== node && node.out.includes(target.id) && (!this.twoWay || target.out.includes(node.id));
    if (exists) this.select(node.name, target.name);
    else if (target && target !== node) this.act("connect", node.name, target.name, this.twoWay);
    else this.act("move", node.name, ...this.picture.toUnit(this.destination(node, point, start)));
  }

  selectNextEdge() {
    const [tail, head] = this.selection.map((name) => this.named(name));
    const next = tail.out[tail.out.indexOf(head?.id) + 1];
    this.select(tail.name, ...(next === undefined ? [] : [this.picture.byId.get(next).name]));
  }

  deleteSelection() {
    if (this.selection.length) this.act(this.selectedNode ? "delete" : "disconnect", ...this.selection);
    this.picture.surface.focus({ preventScroll: true });
  }

  startRenaming() {
    const node = this.selectedNode;
    if (!node) return;
    const { x, y } = this.picture.centre(node);
    let open = true;
    const finish = (keep, insist) => {
      if (!open) return;
      const name = field.value.trim();
      const wanted = keep && name && name !== node.name;
      const taken = wanted && this.named(name);
      if (taken) this.refuse(`There is already a node called “${shortened(name, 40)}”. Choose another name.`);
      if (taken && insist) return;
      open = false;
      field.remove();
      if (!wanted || taken) return;
      this.selection = [name];
      this.act("rename", node.name, name);
    };
    const field = html("input", {
      type: "text", class: "rename", "aria-label": "Node name", maxlength: this.data.maxNameLength,
      style: `left: ${clamp(x - 90, 0, this.picture.width - 180)}px; top: ${Math.max(0, y - this.picture.half.y)}px`,
      blur: () => finish(true, false),
      keydown: (event) => {
        event.stopPropagation();
        if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
        finish(event.key === "Enter", true);
        if (!open) this.picture.surface.focus({ preventScroll: true });
      },
    });
    field.value = node.name;
    this.picture.element.append(field);
    field.focus();
    field.select();
  }

  onKey(event) {
    const key = event.key.toLowerCase();
    const node = this.selectedNode;
    const step = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, -1], arrowdown: [0, 1] }[key];
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      this.act(key === "y" || event.shiftKey ? "redo" : "undo");
    } else if (event.target !== this.picture.surface) return;
    else if (key === "delete" || key === "backspace") this.deleteSelection();
    else if (key === "enter" || key === "f2") this.startRenaming();
    else if (key === "escape") this.select();
    else if (key === "n" && this.nodes.length) this.select(this.nodes[(this.nodes.indexOf(node) + 1) % this.nodes.length].name);
    else if (key === "e" && this.selection.length) this.selectNextEdge();
    else if (step && node) this.act("move", node.name, clamp(node.x + step[0] * 0.02, 0, 1), clamp(node.y + step[1] * 0.02, 0, 1));
    else return;
    event.preventDefault();
  }
}

export default mount(Canvas);
