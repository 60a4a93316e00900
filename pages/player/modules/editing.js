// The events of changing a number: dragging a boxed cell, and typing into one or into A.

import { answered, loaded, placed } from "./events.js";
import { readNumber } from "./numbers.js";
import { frameIndex, startCell, unsettled, withNetwork } from "./state.js";

/**
 * @import { Data, Drag, State } from "./state.js"
 * @import { Place } from "./types.js"
 */

const TRACK_PIXELS = 440; // A drag over this distance passes through all frames.
const LEAST_PIXELS = 4; // A shorter move is a click.

/**
 * Take what the server sent. During a drag, new numbers wait, but its frames do not.
 * @param {State} state
 * @param {Data} data
 * @param {Place | null} place There is one if the numbers are new.
 * @returns {State}
 */
export function received(state, data, place) {
  const isOpened = !state.data || data.opened > state.data.opened;
  if (place && isOpened) return placed(loaded({ ...state, drag: null, typing: null }, data), place);
  if (state.drag && (place || state.waiting)) return { ...state, waiting: data };
  if (place) return loaded(state, data);
  const next = following(answered(state, data));
  return next.drag?.isReleased && data.frames[next.drag.place] ? dropped(next) : next;
}

/**
 * Ask the server for something. The player sends each new edit.
 * @param {State} state
 * @param {string} kind
 * @param {string} place
 * @returns {State}
 */
export function asked(state, kind, place, text = "") {
  if (state.data.isOffline) return state;
  const serial = Math.max(state.serial + 1, Date.now()); // The outbox numbers by the clock.
  return { ...state, serial, edits: [...state.edits, { serial, kind, place, text }] };
}

/**
 * Frames that did not come with the table are fetched as the pointer or the focus arrives.
 * @param {State} state
 * @param {string} place
 * @returns {State}
 */
export function approached(state, place) {
  if (state.data.frames[place] || state.requested === place || state.drag) return state;
  return { ...asked(state, "frames", place), requested: place };
}

/** @type {(state: State, place: string, pointer: Drag["pointer"]) => State} */
export const grabbed = (state, place, pointer) => ({
  ...approached(dropped(state), place),
  drag: { place, pointer },
});

/**
 * @param {State} state
 * @param {number} x
 * @returns {State}
 */
export function dragged(state, x) {
  const { drag } = state;
  if (!drag?.pointer || drag.isReleased) return state;
  const distance = x - drag.pointer.x;
  if (drag.distance === undefined && Math.abs(distance) < LEAST_PIXELS) return state;
  return following({ ...state, drag: { ...drag, distance } });
}

/**
 * Show the frame under the pointer, as soon as there are frames.
 * @param {State} state
 * @returns {State}
 */
function following(state) {
  const { drag } = state;
  const sweep = drag && state.data.frames[drag.place];
  if (!sweep || !drag.pointer || drag.distance === undefined) return state;
  const { place, distance, pointer, from = frameIndex(state, place) } = drag;
  // On a narrow screen the frames lie closer together, so that the last is within reach.
  const room = distance < 0 ? pointer.left : pointer.right;
  const ahead = distance < 0 ? from : sweep.values.length - 1 - from;
  const framesPerPixel = Math.max(sweep.values.length / TRACK_PIXELS, ahead / Math.max(room, 1));
  const index = from + Math.round(distance * framesPerPixel);
  return inFrame({ ...state, drag: { ...drag, from } }, place, index);
}

/**
 * A new start may change any cell, so all are shown. Offline, the frame stays after the drag.
 * @param {State} state
 * @param {string} place
 * @param {number} wanted
 * @returns {State}
 */
function inFrame(state, place, wanted) {
  const sweep = state.data.frames[place];
  const index = Math.max(0, Math.min(wanted, (sweep?.values.length ?? 1) - 1));
  if (!sweep || index === frameIndex(state, place)) return state;
  return withNetwork({ ...completed(state), frame: { place, sweep, index }, remark: "" });
}

/** @type {(state: State) => State} */
const completed = (state) => (state.predict ? state : { ...state, step: Infinity });

/**
 * @param {State} state
 * @param {string} place
 * @param {number} frames
 * @returns {State}
 */
export function nudged(state, place, frames) {
  if (!state.data.frames[place]) return state;
  const index = frameIndex(state, place);
  return inFrame({ ...state, drag: state.drag ?? { place, from: index } }, place, index + frames);
}

/**
 * A click opens the cell for typing. A drag that has no frames yet waits for them.
 * @param {State} state
 * @returns {State}
 */
export function released(state) {
  const { drag } = state;
  if (!drag?.pointer) return state;
  if (drag.distance === undefined) return opened(state, drag.place);
  return state.data.frames[drag.place]
    ? dropped(state)
    : { ...state, drag: { ...drag, isReleased: true } };
}

/** @type {(state: State) => State} */
export const cancelled = (state) =>
  dropped(
    state.drag?.from === undefined ? state : inFrame(state, state.drag.place, state.drag.from),
  );

/**
 * End a drag, and adopt its value.
 * @param {State} state
 * @returns {State}
 */
export function dropped(state) {
  const { drag, frame, waiting } = state;
  if (!drag) return state;
  const next = { ...(waiting ? loaded(state, waiting) : state), drag: null };
  const hasMoved = frame?.place === drag.place && frame.index !== (drag.from ?? frame.index);
  return hasMoved ? asked(next, "start", drag.place, frame.sweep.values[frame.index]) : next;
}

/**
 * @param {State} state
 * @param {string} place This is a boxed cell, or an entry of A such as "2,1".
 */
function textAt(state, place) {
  const [i, j] = place.split(",").map(Number);
  const adopted = startCell(state, place)?.typed ?? state.data.content.entries?.typed[i]?.[j];
  return unsettled(state, place)?.text ?? adopted;
}

/**
 * @param {State} state
 * @param {string} place
 * @param {string} [typed] This was typed already.
 * @returns {State}
 */
export function opened(state, place, typed) {
  const next = dropped(state);
  if (next.typing?.place === place) return next;
  const text = typed ?? textAt(next, place) ?? "";
  return { ...next, typing: { place, text, isSelected: !typed } };
}

/**
 * @param {State} state
 * @param {string | null} typed Null leaves the number as it was.
 * @returns {State}
 */
export function closed(state, typed) {
  if (!state.typing) return state;
  const [{ place }, next] = [state.typing, { ...state, typing: null, remark: "" }];
  const text = typed?.trim() || "0";
  if (typed === null || text === textAt(state, place)) return next;
  if (place.includes(",")) return asked(next, "entry", place, text);
  if (state.data.isOffline) return nearestFrame(next, place, text);
  return asked(completed(next), "start", place, text);
}

/**
 * @param {State} state
 * @param {string} place
 * @param {string} text
 * @returns {State}
 */
function nearestFrame(state, place, text) {
  const [sweep, wanted] = [state.data.frames[place], readNumber(text)];
  if (!sweep) return { ...state, remark: "This file has no other values for that cell." };
  if (!wanted) return { ...state, remark: "Type a number such as 7/3 or -0.5." };
  const distances = sweep.values.map((value) =>
    Math.abs((readNumber(value)?.[0] ?? Infinity) - wanted[0]),
  );
  const index = distances.indexOf(Math.min(...distances));
  const nearest = `Offline there are only prepared values. The nearest to ${text} is ${sweep.values[index]}.`;
  return { ...inFrame(state, place, index), remark: distances[index] || wanted[1] ? nearest : "" };
}
