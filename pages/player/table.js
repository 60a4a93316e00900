// The γ table. A step touches only the cells that change, so it costs the same at any N.

class TableView {
  constructor(table, onPoint, onPick) {
    this.table = table;
    this.lit = [];
    // Only the γ table proper carries data-gamma and data-state.
    [this.keyName, this.stateName] = table.side === "lower" ? ["data-gamma", "data-state"] : ["data-upper", "data-upper-state"];
    this.nodes = table.cells.map((cell) => this.cellNode(cell));
    this.states = [];

    const rows = [];
    for (const cell of table.cells) {
      rows[cell.m - 1] ??= el("div", { role: "row", class: "row" }, el("div", { role: "rowheader" }, cell.m));
      rows[cell.m - 1].append(this.nodes[cell.k - 1]);
    }
    const heads = table.columns.map(({ name, colour }) => el("div", { role: "columnheader", style: `--factor: ${colour}` }, name));
    this.head = el("div", { role: "row", class: "row head" }, el("div", { role: "columnheader" }, "m"), heads);
    this.line = svg("polyline");
    const cellAt = (event) => Number(event.target.closest(".cell")?.getAttribute(this.keyName)) || null;
    this.grid = el(
      "div",
      {
        role: "table",
        class: "grid",
        "aria-label": `The ${table.symbol} table`,
        // A cell that scrolls under a resting mouse would also fire "over", so that is not used.
        onpointermove: (event) => event.pointerType === "mouse" && onPoint(cellAt(event)),
        onpointerleave: () => onPoint(null),
        onclick: (event) => onPick(cellAt(event)),
      },
      this.head,
      rows,
    );
    this.node = el(
      "div",
      { class: "scroller", tabindex: 0, role: "group", "aria-label": "The table. Shift and the arrow keys inspect its cells." },
      el("div", { class: "sheet" }, this.grid, svg("svg", { class: "path", "aria-hidden": "true" }, this.line)),
    );
  }

  cellNode(cell) {
    return el(
      "div",
      { role: "cell", class: `cell ${cell.kind} ${cell.diagonal ? stripe(cell.diagonal) : ""}`, [this.keyName]: cell.k },
      el("span", { class: "name" }, this.table.symbol, el("sub", {}, cell.k)),
      " ",
      el("span", { class: "value" }),
    );
  }

  // `text` is what the cell shows; a pending cell holds no trace of its value.
  setState(k, state, text) {
    const key = `${state} ${text}`;
    if (this.states[k] === key) return;
    this.states[k] = key;
    const node = this.nodes[k - 1];
    node.setAttribute(this.stateName, state);
    for (const name of ["pending", "current", "breakdown"]) node.classList.toggle(`is-${name}`, state === name);
    node.lastChild.textContent = text;
    const full = this.table.cells[k - 1].full;
    if (full && text === this.table.cells[k - 1].text) node.title = full;
    else node.removeAttribute("title");
  }

  // `marks` maps a class to the cells that get it.
  light(marks) {
    for (const [node, name] of this.lit) node.classList.remove(name);
    this.lit = Object.entries(marks).flatMap(([name, cells]) => cells.map((k) => [this.nodes[k - 1], name]));
    for (const [node, name] of this.lit) node.classList.add(name);
    this.trace([]);
  }

  trace(cells) {
    for (const node of this.traced ?? []) node.classList.remove("on-path");
    this.traced = cells.map((k) => this.nodes[k - 1]);
    const origin = cells.length ? this.grid.getBoundingClientRect() : null;
    const points = this.traced.map((node) => {
      const box = node.getBoundingClientRect();
      return `${box.left + box.width * 0.86 - origin.left},${box.top + box.height / 2 - origin.top}`;
    });
    for (const node of this.traced) node.classList.add("on-path");
    this.line.setAttribute("points", points.join(" "));
  }

  // Scroll the table alone, never the page, until cell k and the rows from `top` down to it show.
  reveal(k, top) {
    const frame = this.node.getBoundingClientRect();
    const cell = this.nodes[k - 1].getBoundingClientRect();
    const above = this.nodes[top - 1].getBoundingClientRect().top - frame.top - this.head.offsetHeight;
    const below = cell.bottom + cell.height / 2 - frame.top - this.node.clientHeight;
    this.node.scrollTop += Math.max(below, Math.min(above, 0));
    this.node.scrollLeft += Math.max(cell.right + 4 - frame.right, Math.min(cell.left - cell.width - frame.left, 0));
  }
}
