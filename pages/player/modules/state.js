// The one state of the γ table's player, and what can be read from it. Only an event changes it.

import { NO_CHANGE } from "./changes.js";
import { networkOf, placeOf } from "./network.js";
import { NEW_QUIZ } from "./quiz.js";

/**
 * @import { Change } from "./changes.js"
 * @import { Frame, Network } from "./network.js"
 * @import { Quiz } from "./quiz.js"
 * @import { Cell, Content, Edit, Position, Refusal, Sweep, Tour } from "./types.js"
 */

/**
 * @typedef {object} Data The server sent this.
 * @property {Content} content
 * @property {Tour} tour
 * @property {Record<string, Sweep | undefined>} frames
 * @property {number} opened This counts the links that the viewer has opened.
 * @property {number} [adopted] The server has the edits up to this one.
 * @property {Refusal[]} [refused]
 * @property {boolean} [isSingular]
 * @property {boolean} [isOffline]
 */

/**
 * @typedef {object} Drag
 * @property {string} place
 * @property {number} [from] It began in this frame.
 * @property {{x: number, left: number, right: number}} [pointer] Where it went down, and the pixels that it has on either side. The arrow keys have none.
 * @property {number} [distance] The pointer has moved so far. A click has no distance.
 * @property {boolean} [isReleased] It was let go before its frames arrived.
 */

/**
 * @typedef {object} Attention
 * @property {number} [id] The user means this cell,
 * @property {boolean} [isEntry] or the entry that fixes it,
 * @property {string} [matrix] and perhaps the picture that has this name.
 */

/**
 * @typedef {object} State
 * @property {Data} data
 * @property {Data | null} waiting New numbers wait until a drag is over.
 * @property {Network | null} network This follows from the data, `from`, `order` and `frame`.
 * @property {Change} change
 * @property {number} step This may lie past the end of a network that is cut short for a while.
 * @property {number} speed
 * @property {string} from
 * @property {string} order
 * @property {number} tour
 * @property {boolean} predict
 * @property {Quiz} quiz
 * @property {Attention} pointed
 * @property {Attention} picked
 * @property {Cell[]} traced The user points at this path in the formula.
 * @property {string} focused This boxed cell has the focus.
 * @property {Drag | null} drag
 * @property {Frame | null} frame
 * @property {{place: string, text: string, isSelected: boolean} | null} typing The field opened with this text.
 * @property {Position} cursor The Tab key leads to this entry of A.
 * @property {Edit[]} edits The server has not confirmed these.
 * @property {number} serial The last edit has this number.
 * @property {string} requested The frames of this cell were asked for.
 * @property {string} remark The offline player says this of a typed value.
 * @typedef {<Given extends unknown[]>(event: (state: State, ...given: Given) => State, ...given: Given) => void} Dispatch
 */

/** @type {Omit<State, "data" | "serial">} */
export const INITIAL = {
  waiting: null,
  network: null,
  change: NO_CHANGE,
  step: 1,
  speed: 1,
  from: "l",
  order: "row",
  tour: 0,
  predict: false,
  quiz: NEW_QUIZ,
  pointed: {},
  picked: {},
  traced: [],
  focused: "",
  drag: null,
  frame: null,
  typing: null,
  cursor: [0, 0],
  edits: [],
  requested: "",
  remark: "",
};

/**
 * @param {State} state
 * @returns {State}
 */
export function withNetwork(state) {
  const { data, from, order, frame } = state;
  const network = data.content.network ? networkOf(data.content.network, from, order, frame) : null;
  return { ...state, network, traced: [] };
}

/**
 * So many cells have been computed. Infinity stands for the end, or for the first breakdown.
 * @param {State} state
 */
export function stepOf({ network, step }) {
  if (!network) return 0;
  return step === Infinity ? network.end : Math.min(step, network.order.length);
}

/**
 * @param {State} state
 * @param {Cell} cell
 */
export function isFilled(state, { id }) {
  return (state.network?.positions.get(id) ?? -1) < stepOf(state);
}

/**
 * In predict mode nothing may tell of a cell that is not filled yet.
 * @param {State} state
 * @param {Cell} cell
 */
export function isSecret(state, cell) {
  return state.predict && !isFilled(state, cell);
}

/** @param {State} state */
export function askedCell(state) {
  return state.predict ? state.network?.order.at(stepOf(state)) : undefined;
}

/**
 * @param {State} state
 * @returns {Cell | undefined}
 */
export function currentCell(state) {
  return askedCell(state) ?? state.network?.order[stepOf(state) - 1];
}

/**
 * @param {State} state
 * @param {string} [place]
 */
export function startCell({ network }, place) {
  if (!place) return undefined;
  return network?.cells.find((cell) => cell.kind === "start" && placeOf(cell) === place);
}

/**
 * Return the cell that the user attends to, if any, and the one that is therefore explained.
 * @param {State} state
 */
export function attention(state) {
  const { network, drag, typing, pointed, focused, picked } = state;
  const chosen = [
    startCell(state, drag?.place ?? typing?.place),
    network?.byId[pointed.id ?? -1],
    startCell(state, focused),
    network?.byId[picked.id ?? -1],
  ].find((cell) => cell && !isSecret(state, cell));
  const cell = chosen ?? currentCell(state);
  const matrix = pointed.matrix ?? picked.matrix;
  const isEntry = !matrix && [pointed, picked].some((each) => each.isEntry && each.id === cell?.id);
  return { chosen, cell, matrix, isEntry, isAsked: Boolean(cell) && cell === askedCell(state) };
}

/**
 * Some edit changes a number, and the server has not confirmed it. A request alone has no text.
 * @param {State} state
 */
export function isUnconfirmed({ edits }) {
  return edits.some(({ text }) => text);
}

/** @param {State} state */
export function hasEditedA({ edits }) {
  return edits.some(({ kind }) => kind === "entry");
}

/**
 * Return what was typed at a place, unless the server has adopted it.
 * @param {State} state
 * @param {string} place
 */
export function unsettled({ edits, data }, place) {
  const edit = edits.filter((each) => each.place === place && each.text).at(-1);
  if (edit) return { text: edit.text, mark: "unconfirmed", value: [edit.text, "…"] };
  const refusal = data.refused?.find((each) => each.place === place);
  return refusal && { text: refusal.text, mark: "refused", value: [refusal.text, "✕"] };
}

/**
 * Return the frame in which a boxed cell stands now.
 * @param {State} state
 * @param {string} place
 */
export function frameIndex({ frame, data }, place) {
  return frame?.place === place ? frame.index : (data.frames[place]?.present ?? 0);
}
