// The player of the γ table. `step` is how many cells have been computed.

const ORDERS = [["row", "Row by row"], ["diagonal", "By diagonals"]];

class Player extends Stepper {
  // `server` adopts starting values and opens other pages. The offline player has none.
  constructor(host, { onMove, server }) {
    super(host, "Player");
    Object.assign(this, { onMove, server, order: "row", predict: false, tour: 0, frame: null });
    this.formula = new FormulaView((cells) => this.view.trace(cells));
    this.quiz = new PredictView(() => this.explain(), () => this.jump(this.step + 1, true));
    this.editor = new StartEditor(this, server);
    this.picture = new MatrixView();
    this.tourView = new TourView(this);
    this.orderMenu = menu("Order", ORDERS, (order) => this.setOrder(order));
    this.predictSwitch = el("button", { role: "switch", title: "Type each cell before it is shown", onclick: () => this.setPredict(!this.predict) }, "Predict");
    this.sides = el("div", { class: "sides", role: "group", "aria-label": "Side" });
    this.controls.settings.append(this.orderMenu, this.predictSwitch, this.sides);
    this.tourButton = el("button", { class: "primary invitation", onclick: () => this.setTour(1) }, "New here? Take the tour");
    this.mistake = el("p", { class: "caption alarm", role: "alert" });
    this.nextPage = server && this.pageLink("See the factors →", "factors");
    this.header = el("div", { class: "header" });
    this.stage = el("div", { class: "stage" });
    this.node.prepend(this.tourView.node, this.header);
    this.node.append(this.stage);
  }

  pageLink(text, page) {
    return el("button", { class: "link", onclick: () => this.server.open(page) }, text);
  }

  // A table that was complete stays complete when its numbers change.
  load(content, { step = 1, order = "row", side = "lower", predict = false, speed = 1, tour = 0, atEnd = false }) {
    const focused = this.focusedStart;
    Object.assign(this, { content, order, predict, speed, frame: null, held: null, pointedMatrix: null, step: atEnd ? Infinity : step });
    const buttons = content.tables.map(({ side, title }) => el("button", { value: side, onclick: () => this.setSide(side) }, title));
    this.sides.replaceChildren(...(buttons.length > 1 ? buttons : []));
    const matrices = [{ ...bandMatrix(content.A) }, ...content.factors.map((factor) => factorMatrix(factor, this))];
    const onPoint = (matrix, entry) => this.point(entry.side === this.table.side ? entry.k : null, matrix);
    this.product = new ProductView(matrices, { onPoint, onHold: (matrix) => this.hold(matrix) });
    const hint = this.hasStarts && el("span", {}, "Or drag a boxed number sideways.");
    this.header.replaceChildren(this.product.node, el("div", { class: "welcome" }, content.tour && this.tourButton, hint));
    this.tour = content.tour ? tour : 0;
    this.setSide(side);
    this.view.nodes[focused - 1]?.lastChild.focus({ preventScroll: true });
  }

  // New numbers wait until the user lets go, so that the cell stays under their hand.
  whenIdle(action) {
    this.waiting = action;
    this.resume();
  }

  resume() {
    if (this.editor.active || this.editor.typing) return;
    const action = this.waiting;
    this.waiting = null;
    action?.();
    this.explain();
  }

  get hasStarts() {
    return this.content.tables.some((table) => table.cells.some((cell) => cell.kind === "start"));
  }

  get focusedStart() {
    const node = this.node.getRootNode().activeElement;
    return (node?.role === "slider" && this.view?.nodes.indexOf(node.parentNode) + 1) || null;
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

  tableOf(side) {
    return this.frame?.side === side ? this.frame.table : this.content.tables.find((table) => table.side === side);
  }

  isFilled(side, k) {
    return side !== this.table.side ? !this.predict || side === "lower" : (this.positions.get(k) ?? -1) < this.step;
  }

  setSide(side) {
    const table = (this.table = this.tableOf(side) ?? this.tableOf("lower"));
    this.view = new TableView(table, (k) => this.point(k), (k) => this.pick(k));
    this.triangle = triangle(table);
    for (const cell of table.cells) if (cell.kind === "start") this.editor.attach(this.view.nodes[cell.k - 1], cell.k);
    const longest = table.cells.reduce((most, cell) => Math.max(most, cell.text?.length ?? 0), 0);
    const cellWidth = Math.max(4, 1 + 0.48 * longest);
    this.stage.style.cssText = `--columns: ${table.p + 1}; --cell: ${cellWidth}rem`;
    // A :has() rule in place of this class would restyle every cell at each step.
    this.node.classList.toggle("wide", cellWidth * (table.p + 1) > 35);
    this.hasLongNumbers = longest > 5;
    this.stage.replaceChildren(
      el("div", { class: "table-pane" }, this.view.node, table.p > 0 && legend()),
      el("div", { class: "side-pane" }, el("div", { class: "card" }, this.mistake, this.quiz.node, this.formula.node, this.editor.panel), this.picture.node),
    );
    this.setOrder(this.order);
  }

  // Either order ends at a breakdown, and leaves out the cells that lie after it.
  setOrder(order) {
    const { orders, broken } = this.table;
    const reached = orders[order].filter((k) => !broken || k <= broken);
    this.cells = broken ? reached.slice(0, reached.indexOf(broken) + 1) : reached;
    this.positions = new Map([...orders.row.map((k) => [k, Infinity]), ...this.cells.map((k, index) => [k, index])]);
    Object.assign(this, { order, drawn: null });
    this.jump(this.step);
  }

  // The offline player keeps a frame after the drag, until another cell is dragged.
  setFrame(k, sweep, index) {
    const { side } = this.table;
    this.frame = null;
    this.table = tableInFrame(this.tableOf(side), k, sweep, index);
    this.frame = { side, k, index, table: this.table };
    this.step = this.predict ? this.step : Infinity;
    this.setOrder(this.order);
  }

  // A new starting value changes every cell, so all of them are shown.
  completeForEditing() {
    if (!this.predict) this.jump(Infinity);
  }

  setPredict(predict) {
    this.predict = predict;
    // From either end of the table, predicting starts with its first cell.
    const atAnEnd = this.step <= 1 || this.step === this.total;
    this.jump(predict && atAnEnd ? 0 : this.step);
    if (this.asked) this.quiz.input.focus({ preventScroll: true });
  }

  setTour(number) {
    const isOver = number > this.content.tour.length;
    this.tour = isOver ? 0 : number;
    this.jump(isOver ? 0 : this.step);
    (this.tour ? this.tourView.next : this.node).focus({ preventScroll: true });
  }

  setSpeed(speed) {
    super.setSpeed(speed);
    this.report();
  }

  ownKeys(event, target) {
    const leave = () => this.setTour(0);
    if (this.tour) return { Escape: leave, " ": () => this.advance(), Home: () => this.setTour(1), End: () => this.setTour(this.content.tour.length) };
    if (target === this.editor.input) return { PageDown: null, PageUp: null };
    const Escape = event.composedPath().includes(this.node) && (() => (this.editor.active ? this.editor.cancel() : this.letGo()));
    if (this.focusedStart) return { ...this.editor.keys(event, this.focusedStart), Escape };
    if (target === this.quiz.input) return target.value ? { Escape } : { ArrowLeft: () => this.back(), ArrowRight: () => this.advance(), Escape };
    if (!event.shiftKey || target.closest?.("input, select")) return { Escape };
    const inspect = (down, right) => () => this.inspect(down, right);
    return { ArrowRight: inspect(0, 1), ArrowLeft: inspect(0, -1), ArrowDown: inspect(1, 0), ArrowUp: inspect(-1, 0) };
  }

  letGo() {
    this.held = null;
    if (this.focusedStart) this.node.focus({ preventScroll: true });
    this.pick(null);
  }

  toggle() {
    if (!this.timer) this.predict = false;
    super.toggle();
  }

  advance() {
    if (this.tour) return this.setTour(this.tour + 1);
    if (this.asked) this.quiz.reveal();
    this.jump(this.step + 1, true);
  }

  back() {
    if (this.tour) this.setTour(this.tour - 1);
    else super.back();
  }

  jump(step, keepFeedback = false) {
    if (!keepFeedback) this.quiz.feedback.textContent = "";
    super.jump(step);
  }

  show() {
    const { table, editor, tour, content } = this;
    // Stepping takes the keys back from a boxed cell.
    if (!editor.active && this.focusedStart && this.drawn !== null && this.drawn !== this.step) this.node.focus({ preventScroll: true });
    this.pointed = this.picked = null;
    this.node.classList.toggle("touring", tour > 0);
    this.stage.classList.toggle("long-numbers", this.hasLongNumbers || Boolean(table.isFrame));
    this.orderMenu.value = this.order;
    this.predictSwitch.setAttribute("aria-checked", this.predict);
    for (const button of this.sides.children) button.setAttribute("aria-pressed", button.value === table.side);
    this.fill();
    this.explain();
    if (tour) {
      this.tourView.show(content.tour, tour, this.server ? [this.pageLink("Watch the solve →", "residual"), this.pageLink("See the eigenvalues →", "eigenvalues")] : []);
      this.voice.textContent = `${content.tour[tour - 1].title}. ${content.tour[tour - 1].text}`;
    } else if (!editor.active && !this.focusedStart && !table.isFrame) {
      if (this.current) this.reveal(this.current);
      else this.view.node.scrollTop = 0;
    }
    if (!tour && !editor.active && this.isAudible) this.announce(this.current, `Step ${this.step} of ${this.total}.`);
    this.report();
  }

  report() {
    const { step, order, predict, speed, total, table, tour } = this;
    this.onMove({ step, order, predict, speed, tour, side: table.side, atEnd: step === total && total > 1 });
  }

  // Redraw the cells between the step that is drawn and this one, or all after a change.
  fill() {
    const { view, table, cells, step, drawn } = this;
    const between = drawn === null ? table.cells : cells.slice(Math.max(0, Math.min(drawn, step) - 1), Math.max(drawn, step) + 1).map((k) => table.cells[k - 1]);
    for (const cell of between) {
      const swelling = table.isFrame && cell.text ? Math.round(10 * sizeLevel(table, cell)) / 10 : 0;
      if (cell.k === this.asked) view.setState(cell, "current", "?");
      else if (cell.kind === "start") view.setState(cell, "start", cell.text);
      else if (!this.isFilled(table.side, cell.k)) view.setState(cell, "pending", "");
      else if (cell.kind === "breakdown") view.setState(cell, "breakdown", "✕");
      else view.setState(cell, cell.k === this.current ? "current" : "filled", cell.text, swelling);
      if (cell.kind === "start") this.editor.describe(view.nodes[cell.k - 1], cell);
    }
    this.drawn = step;
  }

  point(k, matrix = null) {
    if (k === this.pointed && matrix === this.pointedMatrix) return;
    [this.pointed, this.pointedMatrix] = [k, matrix];
    this.explain();
  }

  hold(matrix) {
    this.held = matrix === this.held ? null : matrix;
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

  // In predict mode nothing may tell of a cell that is not filled yet.
  isSecret(k) {
    return this.predict && !this.isFilled(this.table.side, k);
  }

  explain() {
    const { table, view, quiz, editor } = this;
    quiz.node.hidden = !this.predict;
    quiz.ask(table, table.cells[this.asked - 1]);
    update(this.mistake, "caption alarm", editor.mistake);
    const chosen = [editor.active?.k, editor.typing, this.pointed, this.focusedStart, this.picked].find((k) => k && !this.isSecret(k));
    const k = chosen ?? this.current;
    const cell = table.cells[k - 1];
    const isStart = cell?.kind === "start";
    [this.formula.node.hidden, editor.panel.hidden] = [isStart, !isStart];
    const hints = k === this.asked ? quiz.hints : Infinity;
    if (isStart) editor.show(k);
    if (!cell || isStart) this.formula.say(table.captions[this.total ? "intro" : "empty"]);
    else this.formula.show(table, cell, cell.kind === "unknown" ? 1 : Math.min(hints - 1, 3));
    const back = (name) => (cell?.entry && hints > 0 ? table.columns[cell.s][name].map((offset) => k - offset) : []);
    const zero = cell?.kind === "breakdown" && k !== this.asked ? table.zeros : [];
    view.light({ read: back("reads"), divides: back("divisor"), zero, inspected: chosen && k !== this.current && !isStart ? [k] : [] });
    view.drawPaths(this.formula.paths);
    this.product.show(table.side, cell, this.held);
    this.showMatrix(cell, hints > 0, Boolean(chosen) && !isStart);
  }

  // Beside the formula stands the matrix that is pointed at, or the product at the end, or L.
  showMatrix(cell, mayLight, isInspecting) {
    const { table, content } = this;
    const matrix = this.pointedMatrix ?? this.held;
    if (matrix) {
      const isLit = (i, j, entry) => cell && entry.k === cell.k && entry.side === table.side;
      return this.picture.show(matrix, { last: this.product.first + this.product.size - 1, isLit });
    }
    if (this.step === this.total && content.product && !isInspecting && !table.isFrame) {
      return this.picture.show(bandMatrix(content.product), { reading: this.nextPage ? [this.nextPage] : [] });
    }
    const entry = mayLight && cell?.entry;
    const reading = entry ? [el("span", { class: "entry" }, symbol(table.entrySymbol, entry.join(",")), equals(cell.l))] : [];
    this.picture.show(this.triangle, { last: cell?.m, isLit: (i, j) => entry && i === entry[0] && j === entry[1], reading, keepBand: true });
  }

  announce(k, opening) {
    const cell = this.table.cells[k - 1];
    const text = !cell ? "" : this.isSecret(k) ? `Gamma ${k} is not filled yet.` : spoken(this.table, cell);
    this.voice.textContent = `${opening} ${text}`;
  }
}

function legend() {
  const item = (name, text, mark = "") => el("li", {}, el("span", { class: `swatch ${name}`, "aria-hidden": "true" }, mark), text);
  return el("ul", { class: "legend" }, item("boxed", "your choice"), item("stripes", "secondary diagonals"), item("term", "used in this step", "•"), item("divisor", "divisor", "÷"));
}
