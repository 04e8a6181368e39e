// The graph on screen, and what lies under a point of it.
// Nodes carry an id, x and y in the unit square, `out`, the ids that their edges lead to,
// and `roads`, the length and closures of the unusual ones among those edges.

const PADDING = 14;
const MOST_EDGES_DRAWN = 3000;
const SMALLEST_CARD = 0.62;
const MOST_NODES_ALL_LINKED = 6; // With more, arrows between most pairs only hide the nodes.
const LARGEST_ZOOM = 30;

function nodesOf({ names, positions, out, roads, robots, weights }) {
  const nodes = names.map((name, id) => ({
    id, name, x: positions[id][0], y: positions[id][1], out: out[id], roads: new Map(), weight: weights[id],
    robots: robots.map((types) => types.map((amounts) => amounts[id])),
  }));
  for (const [tail, head, length, closed] of roads) nodes[tail].roads.set(head, { length, closed });
  return nodes;
}

class Picture {
  // `decorate` adds to every drawing: { classOf(node), focus, below(), above() }.
  // `arrange` may place the nodes first, and choose a height to suit the width.
  constructor(label, decorate, arrange) {
    Object.assign(this, { decorate, arrange });
    this.nodes = [];
    this.edges = [];
    this.view = { zoom: 1, x: 0, y: 0 };
    this.overlay = svg("g");
    this.surface = svg("svg", { class: "surface", tabindex: 0, role: "application", "aria-label": label });
    this.tip = html("div", { class: "tip", hidden: "" });
    this.note = html("div", { class: "note" });
    this.element = html("div", { class: "picture" }, this.surface, this.note, this.tip,
      html("div", { class: "corner" },
        button("+", "Zoom in", () => this.zoomBy(1.5), { "aria-label": "Zoom in" }),
        button("−", "Zoom out", () => this.zoomBy(1 / 1.5), { "aria-label": "Zoom out" }),
        button("↓", "Download this picture", () => downloadPicture(this.surface, "graph.svg"),
          { "aria-label": "Download this picture" })));
    this.observer = new ResizeObserver(() => this.panBy(0, 0));
    this.observer.observe(this.surface);
  }

  // `graph` has the names of the types, and says whether robots are whole.
  show(nodes, graph) {
    Object.assign(this, { nodes, graph });
    this.edgeCount = sum(nodes.map((node) => node.out.length));
    const pairs = nodes.length > MOST_NODES_ALL_LINKED ? nodes.length * (nodes.length - 1) : Infinity;
    const linked = this.edgeCount - nodes.filter((node) => node.out.includes(node.id)).length;
    this.complete = linked === pairs;
    this.dense = linked > 0.75 * pairs;
    this.element.classList.toggle("dense", this.dense);
    this.byId = new Map(nodes.map((node) => [node.id, node]));
    if (JSON.stringify(nodes.map((node) => node.name)) !== JSON.stringify(this.lettering?.names)) this.lettering = null;
    this.draw();
  }

  zoomBy(factor, around = { x: this.width / 2, y: this.height / 2 }) {
    const { zoom, x, y } = this.view;
    const ratio = clamp(zoom * factor, 1, LARGEST_ZOOM) / zoom;
    this.view = { zoom: zoom * ratio, x: around.x - (around.x - x) * ratio, y: around.y - (around.y - y) * ratio };
    this.panBy(0, 0);
  }

  panBy(dx, dy) {
    const { zoom, x, y } = this.view;
    this.view = { zoom, x: clamp(x + dx, this.width * (1 - zoom), 0), y: clamp(y + dy, this.height * (1 - zoom), 0) };
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  toUnit(point) {
    const along = (axis, size) => Number(clamp(
      ((point[axis] - this.view[axis]) / this.view.zoom - PADDING) / (size - 2 * PADDING), 0, 1).toFixed(4));
    return [along("x", this.width), along("y", this.height)];
  }

  centre(node) {
    const along = (axis, size, half) => this.view[axis]
      + clamp((PADDING + node[axis] * (size - 2 * PADDING)) * this.view.zoom, half + 4, size * this.view.zoom - half - 4);
    return { x: along("x", this.width, this.half.x), y: along("y", this.height, this.half.y) };
  }

  nodeAt(point, slack = 0) {
    let [nearest, least] = [null, Infinity];
    for (const node of this.nodes) {
      const { x, y } = this.centre(node);
      const [dx, dy] = [Math.abs(point.x - x), Math.abs(point.y - y)];
      if (dx <= this.half.x + slack && dy <= this.half.y + slack && dx + dy < least) [nearest, least] = [node, dx + dy];
    }
    return nearest;
  }

  edgeAt(point, slack) {
    let [nearest, least] = [null, slack];
    for (const edge of this.edges) {
      const { x1, y1, x2, y2, loop } = edge;
      const t = clamp(((point.x - x1) * (x2 - x1) + (point.y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2 || 1), 0, 1);
      const distance = loop
        ? Math.max(0, Math.hypot(point.x - x2, point.y - y1) - loop)
        : Math.hypot(point.x - x1 - t * (x2 - x1), point.y - y1 - t * (y2 - y1));
      if (distance < least) [nearest, least] = [edge, distance];
    }
    return nearest;
  }

  // From rim to rim. Opposite edges each keep to their right, and a loop sits on a corner.
  segment(tail, head) {
    const [a, b] = [this.centre(tail), this.centre(head)];
    if (tail === head) {
      const loop = Math.min(15, this.half.y * 0.7);
      const inset = this.boxes ? 1 : 0.75;
      const down = a.y - this.half.y < loop + 4 ? 1 : -1;
      const [x, y] = [a.x + this.half.x * inset, a.y + down * this.half.y * inset];
      return { tail, head, loop, x1: x - loop, y1: y, x2: x, y2: y - down * loop };
    }
    const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
    const [ux, uy] = [(b.x - a.x) / length, (b.y - a.y) / length];
    const rim = this.boxes ? Math.min(this.half.x / Math.abs(ux), this.half.y / Math.abs(uy)) : this.half.x;
    const gap = Math.min(rim + (this.cards ? 5 : 1), length / 2 - 3);
    const side = head.out.includes(tail.id) ? Math.min(9, this.half.y / 3) : 0;
    const [ox, oy] = [-uy * side, ux * side];
    return { tail, head, side, x1: a.x + ux * gap + ox, y1: a.y + uy * gap + oy, x2: b.x - ux * gap + ox, y2: b.y - uy * gap + oy };
  }

  // Nodes are as large as the usual distance to a neighbour allows.
  chooseSize() {
    const size = cardSize(this.graph);
    const nearest = this.nodes.map((a) => {
      let [asCard, asTile, asDot] = [Infinity, Infinity, Infinity];
      for (const b of this.nodes) {
        if (a === b) continue;
        const [dx, dy] = [Math.abs(a.x - b.x) * this.width, Math.abs(a.y - b.y) * this.height];
        asCard = Math.min(asCard, Math.max(dx / size.width, dy / size.height));
        asTile = Math.min(asTile, dy * this.view.zoom < TILE.height ? dx * (1 - 2 * PADDING / this.width) : Infinity);
        asDot = Math.min(asDot, Math.max(dx, dy) / DOT_SIZE);
      }
      return { asCard, asTile, asDot };
    });
    const room = (form) => this.view.zoom
      * (nearest.map((each) => each[form]).sort((a, b) => a - b)[nearest.length >> 2] ?? Infinity);
    // The frame pushes cards inward, so a narrow picture holds less than their distances suggest.
    const across = this.dense ? 1 : 0.7 + 0.6 * Math.min(this.nodes.length, 6);
    const fitting = Math.max(SMALLEST_CARD, (this.view.zoom * this.width) / (across * size.width));
    const cardScale = Math.min(fitting, clamp(room("asCard") / (this.dense ? 1.12 : 1.35), this.nodes.length <= 6 ? 0.7 : 0, size.height > 100 ? 1 : 1.15));
    const tileWidth = Math.min(TILE.widest, room("asTile") - 4);
    const tiles = this.dense && cardScale < 0.8 && tileWidth >= TILE.narrowest;
    this.cards = !tiles && cardScale >= SMALLEST_CARD;
    this.boxes = tiles || this.cards;
    this.scale = tiles ? 1 : this.cards ? cardScale : clamp(room("asDot") / 1.7, 0.18, 1);
    const { width, height } = tiles ? { ...TILE, width: tileWidth } : this.cards ? size : { width: DOT_SIZE, height: DOT_SIZE };
    this.half = { x: (width * this.scale) / 2, y: (height * this.scale) / 2 };
  }

  draw() {
    this.width = this.surface.clientWidth;
    if (!this.width || !this.byId) return;
    this.arrange?.();
    this.height = this.surface.clientHeight;
    this.surface.setAttribute("viewBox", `0 0 ${this.width} ${this.height}`); // Paper has another size.
    this.chooseSize();
    this.lettering ??= new Lettering(this.nodes.map((node) => node.name), getComputedStyle(this.surface).fontFamily);
    const { classOf, focus, below, above } = this.decorate();
    const crowded = this.dense || this.edgeCount > MOST_EDGES_DRAWN;
    const tails = crowded ? [focus].filter(Boolean) : this.nodes;
    this.edges = tails.flatMap((tail) => tail.out.map((id) => this.segment(tail, this.byId.get(id))));
    if (this.complete) this.note.textContent = "An edge leads from every node to every other.";
    else if (crowded) this.note.textContent = `${this.edgeCount.toLocaleString("en")} edges: select a node to see its own.`;
    else this.note.textContent = this.boxes ? "" : "Zoom in to read the nodes.";

    const measure = this.cards ? (amounts) => Math.max(...amounts) : sum;
    const largest = Math.max(...this.nodes.flatMap((node) => node.robots.map(measure)));
    const glyphs = this.nodes.flatMap((node) => {
      const { x, y } = this.centre(node);
      if (x < -100 || y < -100 || x > this.width + 100 || y > this.height + 100) return [];
      return svg("g",
        { class: `node ${classOf(node)}`, "data-name": node.name, transform: `translate(${x} ${y}) scale(${this.scale})` },
        ...(this.cards ? card(node, largest, this.graph, this.lettering)
          : this.boxes ? tile(node, 2 * this.half.x, this.lettering) : dot(node, largest, this.scale, this.lettering)));
    });
    const width = this.edges.length > 300 ? 0.8 : this.cards && this.edges.length <= 40 ? 3 : 1.5;
    const { lines, marks } = drawEdges(this.edges, width, this.graph, { "data-count": this.edgeCount });
    this.surface.replaceChildren(...lines, ...below(), ...marks, ...glyphs, ...above(), this.overlay);
  }

  showTip(text, point) {
    this.tip.hidden = !text;
    if (!text) return;
    this.tip.textContent = text;
    this.tip.style.left = `${clamp(point.x + 14, 0, this.width - this.tip.offsetWidth)}px`;
    this.tip.style.top = `${clamp(point.y + 20, 0, this.height - this.tip.offsetHeight)}px`;
  }

  showArrowFrom(node, to, kind) {
    const from = this.centre(node);
    const segment = to.name === undefined ? { x1: from.x, y1: from.y, x2: to.x, y2: to.y } : this.segment(node, to);
    this.overlay.replaceChildren(arrows([segment], to.name === undefined ? 2 : 5, { class: kind }));
  }

  showHeld(node) {
    this.overlay.replaceChildren(this.halo(node, "held"));
  }

  halo(node, kind) {
    const [{ x, y }, half] = [this.centre(node), { x: this.half.x + 5, y: this.half.y + 5 }];
    return svg("rect", {
      class: `halo ${kind}`, "data-around": node.name,
      x: x - half.x, y: y - half.y, width: 2 * half.x, height: 2 * half.y, rx: this.cards ? 16 : this.boxes ? 10 : half.x,
    });
  }

  close() {
    this.observer.disconnect();
  }
}
