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
    this.lines = svg("svg", { class: "path", "aria-hidden": "true" });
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
        onclick: (event) => event.target.closest(".start") || onPick(cellAt(event)),
      },
      this.head,
      rows,
    );
    this.node = el(
      "div",
      { class: "scroller", tabindex: 0, role: "group", "aria-label": "The table. Shift and the arrow keys inspect its cells." },
      el("div", { class: "sheet" }, this.grid, this.lines),
    );
  }

  cellNode(cell) {
    return el(
      "div",
      { role: "cell", class: `cell ${cell.kind} ${cell.diagonal ? stripe(cell.diagonal) : ""} ${cell.diagonal && cell.s < this.table.p ? "linked" : ""}`, style: `--factor: ${this.table.columns[cell.s].colour}`, [this.keyName]: cell.k },
      el("span", { class: "name" }, this.table.symbol, el("sub", {}, cell.k)),
      " ",
      el("span", { class: "value" }),
    );
  }

  // `text` is what the cell shows; a pending cell holds no trace of its value.
  setState(cell, state, text, swelling = 0) {
    const { k, full } = cell;
    const key = `${state} ${text} ${swelling}`;
    if (this.states[k] === key) return;
    this.states[k] = key;
    const node = this.nodes[k - 1];
    node.setAttribute(this.stateName, state);
    for (const name of ["pending", "current", "breakdown"]) node.classList.toggle(`is-${name}`, state === name);
    node.lastChild.textContent = text;
    node.lastChild.style.scale = swelling > 0 ? 1 + 0.55 * swelling : "";
    if (full && text === cell.text) node.title = full;
    else node.removeAttribute("title");
  }

  // `marks` maps a class to the cells that get it.
  light(marks) {
    for (const [node, name] of this.lit) node.classList.remove(name);
    this.lit = Object.entries(marks).flatMap(([name, cells]) => cells.map((k) => [this.nodes[k - 1], name]));
    for (const [node, name] of this.lit) node.classList.add(name);
  }

  // Each path runs up the table through the right end of its cells. The last one has the unknown.
  drawPaths(paths) {
    this.paths = paths;
    const { p, cells } = this.table;
    // The places are fractions of the table, so that drawing needs no layout.
    const lane = (index) => (paths.length > 1 ? 0.07 + (0.12 * index) / (paths.length - 1) : 0.13);
    const point = (k, index) => [cells[k - 1].s + 1 - lane(paths.length - 1 - index), cells[k - 1].m - 0.42];
    this.lines.setAttribute("viewBox", `0 0 ${p + 1} ${cells.at(-1).m}`);
    this.lines.setAttribute("preserveAspectRatio", "none");
    this.lines.replaceChildren(
      ...paths.map((path, index) => {
        const points = path.map((k) => point(k, index));
        // A path crosses between two rows, where it covers no number.
        const turns = points.slice(1).map(([x, y]) => `V${y + 0.42 + (lane(index) - 0.13) * 1.2}H${x}V${y}`);
        const dots = points.map((place) => `M${place}h0`).join("");
        return svg("g", { class: index === paths.length - 1 ? "own" : "" }, svg("path", { d: `M${points[0]}${turns.join("")}` }), svg("path", { class: "dots", d: dots }));
      }),
    );
    this.trace([]);
  }

  trace(cells) {
    for (const node of this.traced ?? []) node.classList.remove("on-path");
    this.traced = cells.map((k) => this.nodes[k - 1]);
    for (const node of this.traced) node.classList.add("on-path");
    [...this.lines.children].forEach((line, index) => line.classList.toggle("dimmed", cells.length > 0 && String(this.paths[index]) !== String(cells)));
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
