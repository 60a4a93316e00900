// The state of Predict: the hints that were taken, the last answer's outcome, and the tally.

import { findSlip, judge } from "./judging.js";

/**
 * @import { Slip } from "./judging.js"
 * @import { Network } from "./network.js"
 * @import { Cell, Forms } from "./types.js"
 * @typedef {object} Quiz
 * @property {{right: number, wrong: number, shown: number}} tally
 * @property {number} hints
 * @property {"right" | "shown" | "wrong" | "rough" | "unreadable"} [outcome]
 * @property {Cell} [cell] The outcome is of this cell.
 * @property {string} [guess]
 * @property {Slip} [slip]
 */

export const HINTS = 3; // The paths, the formula and the numbers are each one of the formula's levels.
/** @type {Quiz} */
export const NEW_QUIZ = { tally: { right: 0, wrong: 0, shown: 0 }, hints: 0 };

/** @type {(quiz: Quiz) => Quiz} */
export const next = ({ tally }) => ({ tally, hints: 0 });

/** @type {(quiz: Quiz) => Quiz} */
export const hinted = ({ tally, hints }) => ({ tally, hints: Math.min(hints + 1, HINTS) });

/**
 * @param {Quiz} quiz
 * @param {Cell} cell
 * @param {"right" | "shown"} outcome
 * @returns {Quiz}
 */
export function settled({ tally }, cell, outcome) {
  return { tally: { ...tally, [outcome]: tally[outcome] + 1 }, hints: 0, outcome, cell };
}

/**
 * @param {Quiz} quiz
 * @param {string} guess
 * @param {Network} network
 * @param {Cell} cell
 * @param {(forms: Forms) => string} formOf
 * @returns {Quiz}
 */
export function guessed(quiz, guess, network, cell, formOf) {
  const { tally, hints } = quiz;
  const outcome = judge(guess, network, cell, formOf);
  if (outcome === "right") return settled(quiz, cell, outcome);
  if (outcome !== "wrong") return { tally, hints, outcome, cell };
  const slip = findSlip(guess, network, cell);
  return { tally: { ...tally, wrong: tally.wrong + 1 }, hints, outcome, cell, guess, slip };
}
