// The player of the γ table. It holds one state, applies events to it, and has its parts draw it.

import { Board } from "./board.js";
import { spoken } from "./captions.js";
import { Card } from "./card.js";
import { menu } from "./controls.js";
import { el } from "./dom.js";
import { asked, cancelled, received } from "./editing.js";
import { MatricesPane } from "./entries.js";
import { chosePredict, choseWay, inspected, moved, revealed, set } from "./events.js";
import { Field } from "./field.js";
import { drawing } from "./mount.js";
import { Notices } from "./notices.js";
import {
  INITIAL,
  askedCell,
  currentCell,
  hasEditedA,
  isSecret,
  isUnconfirmed,
  stepOf,
} from "./state.js";
import { Stepper } from "./stepper.js";
import { Thumbnails } from "./thumbnails.js";
import { TOUR_STEPS, TourView } from "./tour.js";

/**
 * @import { Keys } from "./controls.js"
 * @import { Data, Dispatch, State } from "./state.js"
 * @import { Place } from "./types.js"
 */

const TIPS =
  "Point at a cell or a picture to see its numbers, and click to hold it. " +
  "Keys: ← → step, space plays, Shift + arrows inspect cells.";

const ORDERS = [
  ["row", "From L, by rows"],
  ["diagonal", "From L, by diagonals"],
  ["a", "From A"],
];
// This outlives the player, so that it survives a visit to another page.
let { tally } = INITIAL.quiz;

class Player extends Stepper {
  // The data come with the first event.
  state = /** @type {State} */ ({ ...INITIAL, quiz: { tally, hints: 0 }, serial: 0 });
  drawn = this.state;
  isDrawing = false;

  /** @type {Dispatch} Drawing may move the focus, whose events are then drawn in turn. */
  dispatch = (event, ...given) => {
    this.state = event(this.state, ...given);
    if (this.isDrawing) return;
    this.isDrawing = true;
    try {
      while (this.drawn !== this.state) this.draw(this.drawn, (this.drawn = this.state));
    } finally {
      this.isDrawing = false;
    }
  };

  /**
   * @param {HTMLElement} host
   * @param {() => void} onMove
   */
  constructor(host, onMove) {
    super(host, "Player");
    const { dispatch } = this;
    this.onMove = onMove;
    this.field = new Field(dispatch);
    this.board = new Board(dispatch, this.field);
    this.matrices = new MatricesPane(dispatch, this.field);
    this.card = new Card(dispatch, (forms) => this.board.table.formOf(forms));
    this.thumbnails = new Thumbnails(dispatch);
    this.notices = new Notices(dispatch);
    this.tour = new TourView(
      (number) => this.setTour(number),
      (page) => dispatch(asked, "page", page),
    );
    this.orderMenu = menu("Order", ORDERS, (way) => dispatch(choseWay, way));
    const title = "Type each cell before it is shown";
    this.predictSwitch = el(
      "button",
      { role: "switch", title, onclick: () => this.switchPredict() },
      "Predict",
    );
    this.controls.settings.append(this.orderMenu, this.predictSwitch);
    const invitation = el(
      "button",
      { class: "primary invitation", onclick: () => this.setTour(1) },
      "New here? Take the tour",
    );
    const { breakdown, change, mistakes, waiting } = this.notices;
    const side = el("div", { class: "side-pane" }, this.matrices.node, this.card.node);
    this.node.classList.add("of-table");
    this.node.prepend(
      this.tour.node,
      el("div", { class: "header" }, this.thumbnails.node, breakdown, change, invitation),
    );
    this.node.append(
      el("div", { class: "stage" }, this.board.node, side),
      el("div", { class: "messages" }, waiting, mistakes),
      el("p", { class: "tips" }, TIPS),
    );
  }

  get step() {
    return stepOf(this.state);
  }

  get total() {
    return this.state.network?.order.length ?? 0;
  }

  /** Without a network to play, A stands alone. */
  get isPlayable() {
    return this.state.network !== null;
  }

  get place() {
    const { order, from, speed, tour, predict } = this.state;
    const step = this.isPlayable ? this.step : 1;
    return { step, order, from, speed, tour, side: "lower", predict: Number(predict) };
  }

  get keptPlace() {
    return { ...this.place, step: this.state.step };
  }

  /**
   * @param {Data} data
   * @param {Place | null} place
   */
  receive(data, place) {
    if (place) this.stop();
    this.dispatch(received, data, place);
  }

  /**
   * @param {State} before
   * @param {State} state
   */
  draw(before, state) {
    const { network, tour, predict, typing, picked } = state;
    for (const edit of state.edits.filter(({ serial }) => serial > before.serial))
      window.dispatchEvent(new CustomEvent("darboux-edit", { detail: edit }));
    tally = state.quiz.tally;
    const hasStepped = stepOf(state) !== stepOf(before);
    const hasEnded = this.step === this.total || (hasStepped && this.step === network?.end);
    if (hasEnded || predict || tour || typing || state.drag || picked.id !== undefined) this.stop();
    // Stepping takes the keys back from a boxed cell.
    if (
      hasStepped &&
      state.focused &&
      !state.drag &&
      network === before.network &&
      state.edits === before.edits
    )
      this.node.focus({ preventScroll: true });
    this.node.classList.toggle("alone", !network);
    this.node.classList.toggle("touring", tour > 0);
    this.node.classList.toggle("from-a", state.from === "a");
    this.node.classList.toggle("unsettled", isUnconfirmed(state));
    document.body.toggleAttribute("data-predicting", predict);
    document.body.toggleAttribute("data-touring", tour > 0);
    this.orderMenu.value = state.from === "a" ? "a" : state.order;
    this.predictSwitch.ariaChecked = String(predict);
    this.controls.show();
    this.tour.show(state.data, tour);
    const isAtA = state.pointed.isEntry || hasEditedA(before);
    this.matrices.keepInPlace(isAtA, () => {
      for (const part of [this.board, this.matrices, this.card, this.thumbnails, this.notices])
        part.draw(state);
    });
    this.field.draw(
      typing,
      typing ? (this.board.nodeAt(typing.place) ?? this.matrices.nodeAt(typing.place)) : undefined,
    );
    if (hasStepped || tour !== before.tour || picked.id !== before.picked.id) this.speak(state);
    this.onMove();
  }

  /** @param {State} state */
  speak(state) {
    const { network, tour, data, picked } = state;
    if (tour) {
      this.voice.textContent = `${data.tour.steps[tour - 1].title}. ${data.tour.steps[tour - 1].text}`;
    } else if (network && this.isAudible && !state.drag) {
      const cell = network.byId[picked.id ?? -1] ?? currentCell(state);
      const said =
        cell &&
        (isSecret(state, cell) ? `Gamma ${cell.k} is not filled yet.` : spoken(network, cell));
      this.voice.textContent = `Step ${this.step} of ${this.total}. ${said ?? ""}`;
    }
  }

  destroy() {
    super.destroy();
    document.body.removeAttribute("data-predicting");
    document.body.removeAttribute("data-touring");
  }

  switchPredict() {
    this.dispatch(chosePredict, !this.state.predict);
    if (!askedCell(this.state)) return;
    this.card.quiz.input.focus({ preventScroll: true });
    // On a phone the switch stands below the question, and the cell above it.
    this.board.node.scrollIntoView({ block: "nearest" });
  }

  /** @param {number} number Past the last step, the table starts to fill. */
  setTour(number) {
    const isOver = number > TOUR_STEPS;
    this.dispatch(set, { tour: isOver ? 0 : number });
    if (isOver) {
      this.jump(0);
      this.toggle();
    }
    (this.state.tour ? this.tour.next : this.node).focus({ preventScroll: true });
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Element} target
   * @returns {Keys}
   */
  ownKeys(event, target) {
    const { state, dispatch } = this;
    const isInField = target.closest("input, select");
    if (state.tour) {
      const moves = {
        " ": () => this.advance(),
        Home: () => this.setTour(1),
        End: () => this.setTour(TOUR_STEPS),
      };
      return { Escape: () => this.setTour(0), ...(isInField ? {} : moves) };
    }
    if (target === this.field.input) return { PageDown: undefined, PageUp: undefined };
    if (this.matrices.node.contains(target)) return {};
    const letGo = () => {
      if (state.drag) return dispatch(cancelled);
      if (state.focused) this.node.focus({ preventScroll: true });
      dispatch(set, { picked: {} });
    };
    const Escape = event.composedPath().includes(this.node) ? letGo : undefined;
    if (state.focused) return { ...this.board.keys(state, event), Escape };
    if (target === this.card.quiz.input && !this.card.quiz.input.value)
      return { ArrowLeft: () => this.back(), ArrowRight: () => this.advance(), Escape };
    if (!event.shiftKey || isInField) return { Escape };
    /** @type {(down: number, right: number) => () => void} */
    const inspect = (down, right) => () => dispatch(inspected, down, right);
    return {
      ArrowRight: inspect(0, 1),
      ArrowLeft: inspect(0, -1),
      ArrowDown: inspect(1, 0),
      ArrowUp: inspect(-1, 0),
    };
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.dispatch(set, { speed });
    if (this.timer) this.run();
  }

  toggle() {
    this.dispatch(set, { predict: false });
    super.toggle();
  }

  advance() {
    if (this.state.tour) this.setTour(this.state.tour + 1);
    else if (askedCell(this.state)) this.dispatch(revealed);
    else super.advance();
  }

  back() {
    if (this.state.tour) this.setTour(this.state.tour - 1);
    else super.back();
  }

  /**
   * @param {number[]} stops
   * @param {number} direction
   * @param {string} option
   */
  goToStop(stops, direction, option) {
    if (option !== "tour") return super.goToStop(stops, direction, option);
    const next = this.state.tour + direction;
    const hasStop = stops[0] <= next && next <= TOUR_STEPS;
    if (hasStop) this.setTour(next);
    return hasStop;
  }

  /** @param {number} step */
  move(step) {
    this.dispatch(moved, step);
  }
}

export const draw = drawing(Player);
