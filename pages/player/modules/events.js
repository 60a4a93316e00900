// Each event makes the next state from the last. Those of changing a number are in `editing.js`.

import { NO_CHANGE, compare } from "./changes.js";
import { cellAt } from "./network.js";
import * as quizzes from "./quiz.js";
import { askedCell, currentCell, hasEditedA, stepOf, withNetwork } from "./state.js";

/**
 * @import { Attention, Data, State } from "./state.js"
 * @import { Forms, Place } from "./types.js"
 */

/**
 * Take new numbers from the server, and compare them with the last.
 * @param {State} state
 * @param {Data} data
 * @returns {State}
 */
export function loaded(state, data) {
  // A link that was just opened is no change of the problem before it.
  const isChange = state.network && data.opened === state.data.opened;
  const change = isChange
    ? compare(state.data.content, data.content, hasEditedA(state))
    : NO_CHANGE;
  const fresh = { change, frame: null, waiting: null, requested: "", pointed: {}, picked: {} };
  return withNetwork({ ...answered(state, data), ...fresh, quiz: quizzes.next(state.quiz) });
}

/**
 * Take the server's answer to the edits.
 * @param {State} state
 * @param {Data} data
 * @returns {State}
 */
export function answered(state, data) {
  return {
    ...state,
    data,
    edits: state.edits.filter(({ serial }) => serial > (data.adopted ?? 0)),
  };
}

/**
 * Go to the place that a link names, or that the player had on an earlier visit to this page.
 * @param {State} state
 * @param {Place} place
 * @returns {State}
 */
export function placed(state, { step, side, order = "row", from = "l", speed = 1, ...modes }) {
  const next = withNetwork({
    ...state,
    order: String(order),
    from: String(from),
    speed: Number(speed),
    tour: Number(modes.tour ?? 0),
    predict: modes.predict === 1,
  });
  const upper = next.network?.order.findIndex((cell) => cell.side === "upper") ?? -1;
  const skipped = side === "upper" && from === "l" ? Math.max(upper, 0) : 0;
  return { ...next, step: settled(next, skipped + Number(step)) };
}

/**
 * A player that has reached the end stays there when the numbers change.
 * @param {State} state
 * @param {number} step
 */
function settled({ network }, step) {
  return step > 1 && step === network?.end ? Infinity : step;
}

/**
 * From L the upper side follows a breakdown of the lower, so a second Last leads on to its end.
 * @param {State} state
 * @param {number} wanted
 * @returns {State}
 */
export function moved(state, wanted) {
  if (!state.network) return state;
  const { end, order } = state.network;
  const last = wanted === Infinity && stepOf(state) < end ? end : order.length;
  const step = settled(state, Math.max(0, Math.min(wanted, last)));
  return { ...state, step, pointed: {}, picked: {}, traced: [], quiz: quizzes.next(state.quiz) };
}

/**
 * @param {State} state
 * @param {string} way This is an order from L, or "a".
 * @returns {State}
 */
export function choseWay(state, way) {
  const [from, order] = way === "a" ? ["a", "row"] : ["l", way];
  // The steps from L and from A differ, so a table that is not complete begins again.
  const step =
    from === state.from || state.step === Infinity ? state.step : Math.min(state.step, 1);
  return withNetwork({ ...state, from, order, step, picked: {}, quiz: quizzes.next(state.quiz) });
}

/**
 * @param {State} state
 * @param {boolean} predict
 * @returns {State}
 */
export function chosePredict(state, predict) {
  // From either end of the table, predicting starts with its first cell.
  const isAtAnEnd = state.step <= 1 || state.step === Infinity;
  return moved({ ...state, predict }, predict && isAtAnEnd ? 0 : stepOf(state));
}

/** @type {(state: State, changes: Partial<State>) => State} */
export const set = (state, changes) => ({ ...state, ...changes });

/** @type {(state: State, pointed: Attention) => State} */
export const pointedAt = (state, pointed) =>
  JSON.stringify(pointed) === JSON.stringify(state.pointed) ? state : { ...state, pointed };

/**
 * A second click on a cell or a picture lets go of it.
 * @param {State} state
 * @param {Attention} clicked
 * @returns {State}
 */
export function picked(state, clicked) {
  const key = clicked.matrix ? "matrix" : "id";
  const chosen = clicked[key] === state.picked[key] ? undefined : clicked[key];
  return { ...state, picked: { ...state.picked, isEntry: clicked.isEntry, [key]: chosen } };
}

/**
 * Pick the next cell in this direction, as it lies on the screen.
 * @param {State} state
 * @param {number} down
 * @param {number} right
 * @returns {State}
 */
export function inspected(state, down, right) {
  const { network } = state;
  if (!network) return state;
  const { m, x } = network.byId[state.picked.id ?? -1] ?? currentCell(state) ?? network.cells[0];
  const count = network.q > 1 ? network.columns.length : network.p + 1;
  // In the paper's table the pivots come first.
  const shift = network.isWhole ? 0 : 1;
  const index = (m - 1 + down) * count + ((x + shift) % count) + right;
  const row = Math.floor(index / count) + 1;
  const cell = index >= 0 && cellAt(network, row, (index + count - shift) % count);
  const beside = cell || (row === network.n && cellAt(network, row, network.p));
  return beside ? { ...state, pointed: {}, picked: { id: beside.id } } : state;
}

/**
 * @param {State} state
 * @param {string} text
 * @param {(forms: Forms) => string} formOf The cells show their numbers in this form.
 * @returns {State}
 */
export function guessed(state, text, formOf) {
  const cell = askedCell(state);
  if (!cell || !state.network) return state;
  const quiz = quizzes.guessed(state.quiz, text, state.network, cell, formOf);
  return { ...(quiz.outcome === "right" ? moved(state, stepOf(state) + 1) : state), quiz };
}

/**
 * @param {State} state
 * @returns {State}
 */
export function revealed(state) {
  const cell = askedCell(state);
  if (!cell) return state;
  return { ...moved(state, stepOf(state) + 1), quiz: quizzes.settled(state.quiz, cell, "shown") };
}

/** @type {(state: State) => State} */
export const hinted = (state) => ({ ...state, quiz: quizzes.hinted(state.quiz) });
