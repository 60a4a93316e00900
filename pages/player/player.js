// The player's state. `step` is how many cells have been computed.

class Player {
  constructor(host, onMove) {
    this.onMove = onMove;
    Object.assign(this, { step: 1, order: "row", predict: false, speed: 1, timer: null });
    this.controls = new Controls(this);
    this.formula = new FormulaView((cells) => this.view.trace(cells));
    this.quiz = new PredictView(() => this.explain(), () => this.jump(this.step + 1, true));
    this.voice = el("div", { class: "spoken", "aria-live": "polite", "aria-atomic": "true" });
    this.stage = el("div", { class: "stage" });
    this.node = el("section", { class: "player", tabindex: -1, "aria-label": "Player" }, this.controls.node, this.stage, this.voice);
    // Streamlit would take a typed r or c for its own shortcuts.
    for (const type of ["keydown", "keyup"]) this.node.addEventListener(type, (event) => event.key.length === 1 && event.stopPropagation());
    this.onKey = (event) => this.controls.onKey(event);
    document.addEventListener("keydown", this.onKey, true);
    host.append(this.node);
  }

  destroy() {
    clearInterval(this.timer);
    document.removeEventListener("keydown", this.onKey, true);
  }

  // A table that was complete stays complete when its numbers change.
  load(content, { step = 1, order = "row", side = "lower", predict = false, speed = 1, atEnd = false }) {
    Object.assign(this, { content, order, predict, speed, step: atEnd ? Infinity : step });
    this.controls.setTables(content.tables);
    this.setSide(side);
  }

  get cells() {
    return this.table.orders[this.order];
  }

  get total() {
    return this.cells.length;
  }

  // Return the cell that predict mode asks for.
  get asked() {
    return this.predict ? this.cells[this.step] : undefined;
  }

  get current() {
    return this.asked ?? this.cells[this.step - 1];
  }

  setSide(side) {
    const table = (this.table = this.content.tables.find((table) => table.side === side) ?? this.content.tables[0]);
    this.view = new TableView(table, (k) => this.point(k), (k) => this.pick(k));
    this.picture = new PictureView(table);
    const longest = table.cells.reduce((most, cell) => Math.max(most, cell.text?.length ?? 0), 0);
    const cellWidth = Math.max(4, 1 + 0.48 * longest);
    this.stage.style.cssText = `--columns: ${table.p + 1}; --cell: ${cellWidth}rem`;
    this.stage.classList.toggle("wide", cellWidth * (table.p + 1) > 35);
    this.stage.classList.toggle("long-numbers", longest > 5);
    this.stage.replaceChildren(
      el("div", { class: "table-pane" }, this.view.node, table.p > 0 && legend()),
      el("div", { class: "side-pane" }, el("div", { class: "card" }, this.quiz.node, this.formula.node), table.p > 0 && this.picture.node),
    );
    this.setOrder(this.order);
  }

  setOrder(order) {
    this.order = order;
    this.drawn = null;
    this.jump(this.step);
  }

  setPredict(predict) {
    this.predict = predict;
    // From either end of the table, predicting starts with its first cell.
    const atAnEnd = this.step <= 1 || this.step === this.total;
    this.jump(predict && atAnEnd ? 0 : this.step);
    if (this.asked) this.quiz.input.focus({ preventScroll: true });
  }

  setSpeed(speed) {
    this.speed = speed;
    if (this.timer) this.run();
    this.report();
  }

  toggle() {
    if (this.timer) return this.jump(this.step);
    this.predict = false;
    this.run();
    this.move(this.step === this.total ? 1 : this.step + 1);
  }

  run() {
    clearInterval(this.timer);
    this.timer = setInterval(() => this.move(this.step + 1), 1000 / this.speed);
  }

  advance() {
    if (this.asked) this.quiz.reveal();
    this.jump(this.step + 1, true);
  }

  jump(step, keepFeedback = false) {
    if (!keepFeedback) this.quiz.feedback.textContent = "";
    this.stop();
    this.move(step);
  }

  stop() {
    clearInterval(this.timer);
    this.timer = null;
  }

  move(step) {
    this.step = Math.max(0, Math.min(step, this.total));
    if (this.step === this.total) this.stop();
    this.pointed = this.picked = null;
    this.fill();
    this.explain();
    this.controls.show();
    if (this.current) this.reveal(this.current);
    else this.view.node.scrollTop = 0;
    // Speech cannot keep up with fast play; it says where the player stops.
    if (!this.timer || this.speed <= 1) this.announce(this.current, `Step ${this.step} of ${this.total}.`);
    this.report();
  }

  report() {
    const { step, order, predict, speed, total, table } = this;
    this.onMove({ step, order, predict, speed, side: table.side, atEnd: step === total && total > 1 });
  }

  // Redraw the cells between the step that is drawn and this one.
  fill() {
    const { view, table, cells, step } = this;
    if (this.drawn === null) {
      for (const cell of table.cells) {
        const given = { start: "start", pivot: "filled" }[cell.kind];
        view.setState(cell.k, given ?? "pending", given ? cell.text : "");
      }
    }
    const from = Math.max(0, Math.min(this.drawn ?? 0, step) - 1);
    const to = Math.min(Math.max(this.drawn ?? 0, step) + 1, this.total);
    for (let i = from; i < to; i++) {
      const cell = table.cells[cells[i] - 1];
      if (cell.k === this.asked) view.setState(cell.k, "current", "?");
      else if (i >= step) view.setState(cell.k, "pending", "");
      else if (cell.kind === "breakdown") view.setState(cell.k, "breakdown", "✕");
      else view.setState(cell.k, cell.k === this.current ? "current" : "filled", cell.text);
    }
    this.drawn = step;
  }

  point(k) {
    if (k === this.pointed) return;
    this.pointed = k;
    this.explain();
  }

  pick(k) {
    if (this.timer) this.jump(this.step);
    this.picked = k === this.picked ? null : k;
    this.explain();
    this.announce(this.picked ?? this.current, "");
  }

  inspect(down, right) {
    const from = this.picked ?? this.current ?? 1;
    const k = from + down * (this.table.p + 1) + right;
    if (k === from || !this.table.cells[k - 1]) return;
    this.pointed = null;
    this.pick(k);
    this.reveal(k);
  }

  reveal(k) {
    const cell = this.table.cells[k - 1];
    this.view.reveal(k, cell.entry ? k - Math.max(0, ...this.table.columns[cell.s].reads) : k);
  }

  // In predict mode nothing may reveal a cell that is not filled yet.
  isSecret(k) {
    const given = ["start", "pivot"].includes(this.table.cells[k - 1].kind);
    return this.predict && !given && !this.cells.slice(0, this.step).includes(k);
  }

  explain() {
    const { table, view, quiz } = this;
    quiz.node.hidden = !this.predict;
    quiz.ask(table, table.cells[this.asked - 1]);
    const k = [this.pointed, this.picked].find((k) => k && !this.isSecret(k)) ?? this.current;
    const cell = table.cells[k - 1];
    if (!cell) {
      this.formula.say(table.captions[this.total ? "intro" : "empty"]);
      this.picture.show();
      return view.light({});
    }
    const hints = k === this.asked ? quiz.hints : Infinity;
    const lit = cell.entry && hints > 0;
    const column = table.columns[cell.s];
    const back = (offsets) => (lit ? offsets.map((offset) => k - offset) : []);
    const zero = cell.kind === "breakdown" && k !== this.asked ? table.zeros : [];
    view.light({ read: back(column.reads), divides: back(column.divisor), zero, inspected: k === this.current ? [] : [k] });
    this.formula.show(table, cell, Math.min(hints - 1, 3));
    this.picture.show(hints > 0 ? cell : { m: cell.m });
  }

  announce(k, opening) {
    const cell = this.table.cells[k - 1];
    const text = !cell ? "" : this.isSecret(k) ? `Gamma ${k} is not filled yet.` : spoken(this.table, cell);
    this.voice.textContent = `${opening} ${text}`;
  }
}

function legend() {
  const item = (name, text, mark = "") => el("li", {}, el("span", { class: `swatch ${name}`, "aria-hidden": "true" }, mark), text);
  return el(
    "ul",
    { class: "legend" },
    item("boxed", "starting data"),
    item("stripes", "secondary diagonals"),
    item("term", "read", "•"),
    item("divisor", "divisor", "÷"),
  );
}
