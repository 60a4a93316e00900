// The player of the γ table. `step` is how many cells have been computed.

import { NO_CHANGE, compare } from "./changes.js";
import { menu } from "./controls.js";
import { el, setChildren } from "./dom.js";
import { StartEditor } from "./drag.js";
import { EntriesView } from "./entries.js";
import { tableInFrame } from "./frames.js";
import { tableFromA } from "./from_a.js";
import { breakdownNotice, legend } from "./notices.js";
import { Inspector } from "./inspector.js";
import { bandMatrix, factorMatrix, sizeLevel } from "./matrices.js";
import { drawing } from "./mount.js";
import { PredictView } from "./predict.js";
import { Stepper } from "./stepper.js";
import { TableView } from "./table.js";
import { ThumbnailsView } from "./thumbnails.js";
import { TOUR_STEPS, TourView } from "./tour.js";

/**
 * @import { Keys } from "./controls.js"
 * @import { Send } from "./mount.js"
 * @import { Content, Place, Sweep, Table, Tour } from "./types.js"
 */

const ORDERS = [
  ["row", "From L, by rows"],
  ["diagonal", "From L, by diagonals"],
  ["a", "From A"],
];
// This outlives the player, so that it survives a visit to another page.
const tally = { right: 0, wrong: 0, shown: 0 };

export class Player extends Stepper {
  order = "row";
  source = "l";
  change = NO_CHANGE;
  wasTyped = false;
  opened = -1;
  predict = false;
  tour = 0;
  /** @type {{k: number, index: number, table: Table} | null} This is the frame of a drag. */
  frame = null;
  /** @type {number[]} These cells are computed, in order. */
  cells = [];
  /** @type {Map<number, number>} This gives each computed cell's place in that order. */
  positions = new Map();
  /** @type {number | null} The cells on the screen are those of this step. */
  drawn = null;
  /** @type {HTMLElement | undefined} This stands beside a breakdown. */
  notice;
  /** @type {(() => void) | null} */
  waiting = null;

  // These are set by `receive` and `load`, before anything is shown.
  /** @type {Tour} */
  tourContent;
  /** @type {Content} */
  content;
  /** @type {Table} */
  table;
  /** @type {TableView} */
  view;
  /** @type {ThumbnailsView} */
  thumbnails;

  /**
   * @param {HTMLElement} host
   * @param {() => void} onMove
   * @param {Send} [send] The offline player has no server.
   */
  constructor(host, onMove, send) {
    super(host, "Player");
    this.onMove = onMove;
    this.send = send;
    /** @type {(text: string, page: string) => HTMLElement[]} */
    const pageLink = (text, page) =>
      send ? [el("button", { onclick: () => send("page", page) }, text)] : [];
    const tourLinks = [
      ...pageLink("Watch the solve →", "residual"),
      ...pageLink("See the eigenvalues →", "eigenvalues"),
    ];
    this.tourView = new TourView((number) => this.setTour(number), tourLinks);
    this.quiz = new PredictView(
      tally,
      () => this.inspector.explain(),
      () => this.jump(this.step + 1, true),
    );
    this.editor = new StartEditor(this, send);
    this.entries = new EntriesView(
      (position) => this.isPlayable && this.inspector.pointAtA(position),
      () => {
        this.wasTyped = true;
        this.editor.mistake = "";
        this.completeForEditing();
      },
      send,
    );
    this.inspector = new Inspector(this, pageLink("See the factors →", "factors"));
    this.orderMenu = menu("Order", ORDERS, (way) => this.setWay(way));
    this.predictSwitch = el(
      "button",
      {
        role: "switch",
        title: "Type each cell before it is shown",
        onclick: () => this.setPredict(!this.predict),
      },
      "Predict",
    );
    this.sides = el("div", { class: "sides", role: "group", "aria-label": "Side" });
    this.controls.settings.append(this.orderMenu, this.predictSwitch, this.sides);
    this.welcome = el(
      "div",
      { class: "welcome" },
      el(
        "button",
        { class: "primary invitation", onclick: () => this.setTour(1) },
        "New here? Take the tour",
      ),
    );
    this.changeNote = el("p", { class: "change", role: "status" });
    this.header = el("div", { class: "header" });
    this.stage = el("div", { class: "stage" }, el("div"), this.inspector.node);
    this.node.classList.add("of-table");
    this.node.prepend(this.tourView.node, this.header);
    this.node.append(this.stage);
  }

  get total() {
    return this.cells.length;
  }

  get place() {
    const { step, order, speed, tour } = this;
    const [side, predict] = [this.table.side, Number(this.predict)];
    return { step, order, speed, tour, side, predict, from: this.source };
  }

  /** This is the cell that predict mode asks for. */
  get asked() {
    return this.predict ? this.cells.at(this.step) : undefined;
  }

  /** @returns {number | undefined} */
  get current() {
    return this.asked ?? this.cells[this.step - 1];
  }

  get focusedStart() {
    const root = /** @type {Document | ShadowRoot} */ (this.node.getRootNode());
    const focused = root.activeElement;
    if (focused?.role !== "slider" || !this.stage.contains(focused)) return null;
    return this.view.values.findIndex((value) => value === focused) + 1;
  }

  /** Without a table to play, A stands alone. */
  get isPlayable() {
    return !this.node.classList.contains("alone");
  }

  get isTypingA() {
    return this.entries.node.matches(":focus-within");
  }

  /**
   * New numbers wait until the user lets go, so that the cell stays under their hand.
   * @param {{tour: Tour, frames: Record<string, Sweep>, mistake?: string, adopted?: number, content: Content, opened: number}} data
   * @param {boolean} isNew
   * @param {() => void} load
   */
  receive({ tour, frames, mistake = "", adopted, content, opened }, isNew, load) {
    this.tourContent = tour;
    this.entries.receive(content.entries, adopted);
    this.node.classList.toggle("alone", !content.tables);
    if (!this.isPlayable) {
      this.stop();
      this.entries.mark([]);
      this.inspector.mistake.textContent = mistake;
      return;
    }
    if (!isNew) this.editor.receive(frames);
    this.waiting = () => {
      Object.assign(this.editor, { frames, mistake });
      if (!isNew) return this.inspector.explain();
      // A link that was just opened is no change of the problem before it.
      const isChange = this.content && opened === this.opened;
      this.change = isChange ? compare(this.content, content, this.wasTyped) : NO_CHANGE;
      [this.opened, this.wasTyped] = [opened, this.entries.pending.length > 0];
      load();
    };
    this.resume();
  }

  resume() {
    if (this.editor.isBusy) return;
    const action = this.waiting ?? (() => this.inspector.explain());
    this.waiting = null;
    action();
  }

  /**
   * @param {Content} content
   * @param {number} step
   * @param {Place} place
   */
  load(content, step, place) {
    const { order = "row", side = "lower", predict = 0, speed = 1, tour = 0, from = "l" } = place;
    this.source = content.tables[0].fromA ? String(from) : "l";
    // The paper, and so the way from A, ends at q = 1.
    this.orderMenu.options[2].disabled = !content.tables[0].fromA;
    this.orderMenu.options[2].text = content.tables[0].fromA ? "From A" : "From A, if q ≤ 1";
    const focused = this.focusedStart;
    const stays = this.view && (focused || this.isTypingA);
    const { scrollLeft = 0, scrollTop = 0 } = stays ? this.view.scroller : {};
    Object.assign(this, { content, step, order, speed, tour, predict: predict === 1 });
    this.frame = null;
    this.inspector.forgetMatrices();
    this.editor.requested = "";
    const sides = content.tables.map(({ side, title }) =>
      el("button", { value: side, onclick: () => this.setSide(side) }, title),
    );
    setChildren(this.sides, sides.length > 1 && sides);
    const factors = content.factors.map((factor) =>
      factorMatrix(
        factor,
        (side) => this.tableOf(side),
        (side, k) => this.isFilled(side, k),
      ),
    );
    this.thumbnails = new ThumbnailsView(
      [bandMatrix(content.A), ...factors],
      (matrix, entry) => this.inspector.pointAtMatrix(matrix, entry),
      (matrix) => this.inspector.hold(matrix),
    );
    this.entries.mark(this.change.entries);
    setChildren(this.changeNote, this.change.sentence);
    const aside = this.change.sentence ? this.changeNote : this.welcome;
    setChildren(this.header, this.thumbnails.node, aside);
    this.setSide(String(side));
    if (focused) this.view.values[focused - 1]?.focus({ preventScroll: true });
    if (stays) this.view.stayAt(scrollLeft, scrollTop);
  }

  destroy() {
    super.destroy();
    document.body.removeAttribute("data-predicting");
    document.body.removeAttribute("data-touring");
  }

  /** @param {string} side */
  tableOf(side) {
    if (this.frame?.table.side === side) return this.frame.table;
    return this.content.tables.find((table) => table.side === side) ?? this.content.tables[0];
  }

  /**
   * @param {string} side
   * @param {number} k
   */
  isFilled(side, k) {
    if (side !== this.table.side) return !this.predict || side === "lower";
    return (this.positions.get(k) ?? -1) < this.step;
  }

  /**
   * In predict mode nothing may tell of a cell that is not filled yet.
   * @param {number} k
   */
  isSecret(k) {
    return this.predict && !this.isFilled(this.table.side, k);
  }

  /** @param {string} side */
  setSide(side) {
    const table = (this.table = this.asShown(this.tableOf(side)));
    this.view = new TableView(
      table,
      table.side === "lower" ? "lower" : "upper",
      (k) => this.inspector.point(k),
      (k) => this.inspector.pick(k),
    );
    for (const cell of table.cells) if (cell.kind === "start") this.editor.attach(cell.k);
    // A :has() rule in place of these classes would restyle every cell at each step.
    this.node.classList.toggle("wide", this.view.isWide);
    this.stage.classList.toggle("by-a", Boolean(table.isFromA));
    this.stage.classList.toggle("long-numbers", this.view.longest > 5);
    if (table.orders.row.length) this.view.node.append(legend(table));
    // The pane stays in place, since it may hold the focus.
    this.stage.firstElementChild?.replaceWith(this.view.node);
    this.setOrder(this.order);
  }

  /** @param {Table} table */
  asShown(table) {
    return this.source === "a" ? tableFromA(table, this.content.A) : table;
  }

  /** @param {string} way This is an order from L, or "a". */
  setWay(way) {
    const source = way === "a" ? "a" : "l";
    this.order = way === "a" ? "row" : way;
    if (source === this.source) return this.setOrder(this.order);
    // The steps of the two ways differ, so a table that is not complete begins again.
    const isComplete = this.step === this.total && this.total > 1;
    const step = isComplete ? Infinity : Math.min(this.step, 1);
    Object.assign(this, { step, source });
    this.setSide(this.table.side);
  }

  /** @param {number} k A frame of a drag is not the table that was compared. */
  oldText(k) {
    return this.table.isFrame ? undefined : this.change.old[this.table.side]?.get(k);
  }

  /**
   * Either order ends at a breakdown, and leaves out the cells that lie after it.
   * @param {string} order
   */
  setOrder(order) {
    const { orders, broken } = this.table;
    const reached = orders[order].filter((k) => !broken || k <= broken);
    this.cells = broken ? reached.slice(0, reached.indexOf(broken) + 1) : reached;
    this.positions = new Map(orders.row.map((k) => [k, Infinity]));
    this.cells.forEach((k, index) => this.positions.set(k, index));
    this.order = order;
    this.drawn = null;
    this.notice = broken ? breakdownNotice(this.table, broken, this.send) : undefined;
    this.jump(this.step);
  }

  /**
   * The offline player keeps a frame after the drag, until another cell is dragged.
   * @param {number} k
   * @param {Sweep} sweep
   * @param {number} index
   */
  setFrame(k, sweep, index) {
    this.frame = null;
    const table = tableInFrame(this.tableOf(this.table.side), k, sweep, index);
    this.frame = { k, index, table };
    this.table = this.asShown(table);
    this.view.setTable(this.table);
    if (!this.predict) this.step = Infinity;
    this.setOrder(this.order);
  }

  /** A new value may change any cell, so all are shown. The focus and the scrolling stay. */
  completeForEditing() {
    if (this.predict || !this.isPlayable) return;
    this.drawn = null;
    this.jump(Infinity);
  }

  /** @param {boolean} predict */
  setPredict(predict) {
    this.predict = predict;
    // From either end of the table, predicting starts with its first cell.
    const isAtAnEnd = this.step <= 1 || this.step === this.total;
    this.jump(predict && isAtAnEnd ? 0 : this.step);
    if (!this.asked) return;
    this.quiz.input.focus({ preventScroll: true });
    // On a phone the switch stands below the question, and the cell above it.
    this.view.node.scrollIntoView({ block: "nearest" });
  }

  /** @param {number} number Past the last step, the table starts to fill. */
  setTour(number) {
    const isOver = number > TOUR_STEPS;
    this.tour = isOver ? 0 : number;
    this.jump(isOver ? 0 : this.step);
    if (isOver) this.toggle();
    (this.tour ? this.tourView.next : this.node).focus({ preventScroll: true });
  }

  /** @param {number} speed */
  setSpeed(speed) {
    super.setSpeed(speed);
    this.onMove();
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Element} target
   * @returns {Keys}
   */
  ownKeys(event, target) {
    const isInField = target.closest("input, select");
    if (this.tour) {
      const moves = {
        " ": () => this.advance(),
        Home: () => this.setTour(1),
        End: () => this.setTour(TOUR_STEPS),
      };
      return { Escape: () => this.setTour(0), ...(isInField ? {} : moves) };
    }
    if (this.entries.node.contains(target)) return {};
    if (target === this.editor.input) return { PageDown: undefined, PageUp: undefined };
    const escape = () => (this.editor.active ? this.editor.cancel() : this.inspector.letGo());
    const Escape = event.composedPath().includes(this.node) ? escape : undefined;
    if (this.focusedStart) return { ...this.editor.keys(event, this.focusedStart), Escape };
    if (target === this.quiz.input && !this.quiz.input.value)
      return { ArrowLeft: () => this.back(), ArrowRight: () => this.advance(), Escape };
    if (!event.shiftKey || isInField) return { Escape };
    const inspect = (/** @type {number} */ ahead) => () => this.inspector.inspect(ahead);
    const row = this.table.p + 1;
    return {
      ArrowRight: inspect(1),
      ArrowLeft: inspect(-1),
      ArrowDown: inspect(row),
      ArrowUp: inspect(-row),
    };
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

  /**
   * @param {number[]} stops
   * @param {number} direction
   */
  goToStop(stops, direction) {
    if (!this.tour) return super.goToStop(stops, direction);
    const hasStop = stops.includes(this.tour + direction);
    if (hasStop) this.setTour(this.tour + direction);
    return hasStop;
  }

  back() {
    if (this.tour) this.setTour(this.tour - 1);
    else super.back();
  }

  /** @param {number} step */
  jump(step, keepFeedback = false) {
    if (!keepFeedback) this.quiz.feedback.textContent = "";
    super.jump(step);
  }

  show() {
    const { table, editor, tour, current } = this;
    // Stepping takes the keys back from a boxed cell.
    const hasStepped = this.drawn !== null && this.drawn !== this.step;
    if (hasStepped && !editor.active && this.focusedStart) this.node.focus({ preventScroll: true });
    this.inspector.forgetCells();
    this.node.classList.toggle("touring", tour > 0);
    document.body.toggleAttribute("data-predicting", this.predict);
    document.body.toggleAttribute("data-touring", tour > 0);
    this.orderMenu.value = table.isFromA ? "a" : this.order;
    this.predictSwitch.ariaChecked = String(this.predict);
    for (const button of this.sides.querySelectorAll("button"))
      button.ariaPressed = String(button.value === table.side);
    this.fill();
    const isBroken = table.broken && this.isFilled(table.side, table.broken);
    this.view.showNotice(table.cells[(table.broken ?? 0) - 1], isBroken ? this.notice : undefined);
    this.inspector.explain();
    this.tourView.show(this.tourContent, tour);
    if (tour) {
      const { title, text } = this.tourContent.steps[tour - 1];
      this.voice.textContent = `${title}. ${text}`;
    } else if (!editor.active) {
      if (this.isAudible) this.inspector.announce(current, `Step ${this.step} of ${this.total}.`);
      // While a boxed cell is being changed, the table stays where it is.
      const isEditing = this.focusedStart || editor.typing || (this.isTypingA && !hasStepped);
      if (!isEditing && (hasStepped || !table.isFrame)) this.reveal(current);
    }
    this.onMove();
  }

  /** @param {number} k */
  reveal(k = 1) {
    this.view.reveal(this.table.cells[k - 1]);
  }

  /** Redraw the cells between the step that is drawn and this one, or all after a change. */
  fill() {
    const { view, table, cells, step, drawn } = this;
    const between =
      drawn === null
        ? table.cells
        : cells
            .slice(Math.max(0, Math.min(drawn, step) - 1), Math.max(drawn, step) + 1)
            .map((k) => table.cells[k - 1]);
    for (const cell of between) {
      const { k, kind, text = "" } = cell;
      const swelling = table.isFrame
        ? Math.max(0, Math.round(10 * sizeLevel(table, cell)) / 10)
        : 0;
      /** @type {(state: string, text: string, swelling?: number) => void} */
      const set = (state, text, swelling = 0) =>
        view.setState(cell, state, text, swelling, this.oldText(k));
      if (k === this.asked) set("current", "?");
      else if (kind === "start") set("start", text);
      else if (!this.isFilled(table.side, k)) set("pending", "");
      else if (kind === "breakdown") set("breakdown", "✕");
      else set(k === this.current ? "current" : "filled", text, swelling);
      if (kind === "start") this.editor.describe(cell);
    }
    this.drawn = step;
  }
}

export const draw = drawing(Player);
