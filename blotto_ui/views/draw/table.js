// Both players' robots and the node weights, a row per node. Cells are sent as typed, and Python
// reads them. Unlike st.data_editor, it keeps a half-typed cell while the page changes around it.

const PAGE_ROWS = 60;

class Table {
  constructor(root, channel) {
    Object.assign(this, { root, channel, page: 0 });
    this.sheet = html("div", { class: "sheet" });
    this.earlier = button("‹", "Earlier nodes", () => this.turnTo(this.page - 1), { "aria-label": "Earlier nodes" });
    this.later = button("›", "Later nodes", () => this.turnTo(this.page + 1), { "aria-label": "Later nodes" });
    this.range = html("span");
    this.pager = html("div", { class: "tools pager" }, this.earlier, this.range, this.later);
    this.faults = html("div", { role: "alert" });
    root.append(this.sheet, this.pager, this.faults);
  }

  show(data) {
    this.data = data;
    const { names, robots, weights, weightColumn } = data;
    this.columns = [
      ...robots.flatMap((types, player) => types.map((values, type) => ({
        id: `${player + 1}:${type}`, values, player: player + 1, title: data.types[type],
        label: `Player ${player + 1}${types.length > 1 ? ` ${data.types[type]}` : ""}`,
      }))),
      { id: weightColumn, values: weights, label: "Weight" },
    ];
    this.page = clamp(this.page, 0, Math.max(0, Math.ceil(names.length / PAGE_ROWS) - 1));
    const shape = JSON.stringify([names, data.types, this.columns.length, this.page]);
    if (shape !== this.shape) this.build();
    this.shape = shape;
    this.fill();
  }

  build() {
    const { names, robots } = this.data;
    const types = robots[0].length;
    // Removing a field that is being typed in ends its edit, which must be sent first.
    const focused = this.cells?.flat().find(({ field }) => field.matches(":focus"));
    if (focused) this.commit(focused);
    const first = this.page * PAGE_ROWS;
    this.cells = names.slice(first, first + PAGE_ROWS).map((name, row) =>
      this.columns.map((column, place) => this.cell(name, column, first + row, place)));
    this.totals = this.columns.map(() => html("td"));
    const span = { rowspan: types > 1 ? 2 : 1 };
    const head = html("thead", {}, html("tr", {},
      html("th", span, "Node"),
      ...[1, 2].map((player) => html("th", { colspan: types, class: `owner player${player}` }, `Player ${player}`)),
      html("th", { ...span, title: "What winning the node is worth" }, "Weight")));
    if (types > 1) {
      head.append(html("tr", {}, ...this.columns.slice(0, -1).map((column) => html("th", { title: column.title }, shortened(column.title, 8, this.data.types)))));
    }
    this.sheet.replaceChildren(html("table", {}, head,
      html("tbody", {}, ...this.cells.map((cells) => html("tr", {},
        html("th", { scope: "row", title: cells[0].name }, html("span", {}, shortened(cells[0].name, 24, names))),
        ...cells.map(({ field }) => html("td", {}, field))))),
      html("tfoot", {}, html("tr", {}, html("th", {}, "Total"), ...this.totals))));
    this.cells.flat().find(({ name, id }) => name === focused?.name && id === focused?.id)?.field.focus();

    const last = Math.min(names.length, first + PAGE_ROWS);
    this.pager.hidden = names.length <= PAGE_ROWS;
    this.range.textContent = `Nodes ${first + 1} to ${last} of ${names.length}`;
    enable(this.earlier, first > 0);
    enable(this.later, last < names.length);
  }

  turnTo(page) {
    this.page = page;
    this.show(this.data);
  }

  cell(name, column, row, place) {
    const cell = { name, id: column.id, row, place, edited: false };
    cell.field = html("input", {
      type: "text", inputmode: "decimal", autocomplete: "off", maxlength: 60,
      class: column.player && `player${column.player}`, "aria-label": `${column.label}, node ${name}`,
      focus: () => cell.field.select(),
      input: () => { cell.edited = true; },
      blur: () => this.commit(cell),
      keydown: (event) => this.onKey(event, cell),
      paste: (event) => this.onPaste(event, cell),
    });
    return cell;
  }

  fill() {
    const key = (name, id) => `${id} ${name}`;
    const bad = new Map(this.data.badCells.map(([name, id, text]) => [key(name, id), text]));
    const sent = new Map(this.channel.pending
      .flatMap((action) => action.values[0] ?? []).map(([name, id, text]) => [key(name, id), text]));
    for (const { field, name, id, row, place, edited } of this.cells.flat()) {
      const text = sent.get(key(name, id)) ?? bad.get(key(name, id)) ?? inFull(this.columns[place].values[row]);
      field.setAttribute("aria-invalid", bad.has(key(name, id)));
      if (edited || field.value === text) continue;
      field.value = text;
      if (field.matches(":focus")) field.select();
    }
    this.columns.forEach((column, place) => { this.totals[place].textContent = inFull(sum(column.values)); });
    this.faults.replaceChildren(...this.data.badCells.slice(0, 3).map((fault) => html("p", { class: "hint alert" }, fault[3])));
    this.root.setAttribute("aria-busy", this.channel.pending.length > 0);
  }

  commit(cell) {
    if (!cell.edited) return;
    cell.edited = false;
    this.channel.send("cells", [[cell.name, cell.id, cell.field.value]]);
    this.root.setAttribute("aria-busy", true);
  }

  onKey(event, cell) {
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    const history = (event.ctrlKey || event.metaKey) && { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
    if (step) {
      this.commit(cell);
      // Down one column and on to the top of the next, as a distribution is typed.
      const order = this.columns.flatMap((_, place) => this.cells.map((cells) => cells[place]));
      (order[order.indexOf(cell) + step] ?? cell).field.focus();
    } else if (event.key === "Escape") {
      cell.edited = false;
      this.fill();
    } else if (history && !cell.edited) this.channel.send(history);
    else return;
    event.preventDefault();
  }

  // A block copied from a spreadsheet fills the cells from this one down and to the right.
  onPaste(event, cell) {
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r?\n/).map((line) => line.split("\t"));
    const { names } = this.data;
    const width = block.reduce((most, line) => Math.max(most, line.length), 0);
    const [rows, columns] = [names.length - cell.row, this.columns.length - cell.place];
    if (block.length > rows || width > columns) {
      this.faults.replaceChildren(html("p", { class: "hint alert" },
        `Nothing was pasted: the block is ${block.length} × ${width} (rows × columns), and from this cell `
        + `there is room for ${rows} × ${columns}. The Files page reads tables with headings, either way round.`));
      return;
    }
    cell.edited = false;
    this.channel.send("cells", block.flatMap((line, down) =>
      line.map((value, across) => [names[cell.row + down], this.columns[cell.place + across].id, value.slice(0, 60)])));
    this.fill();
  }
}

export default mount(Table);
