// A prediction is right if it is the solver's answer, or what the numbers on the screen give.

import { normalised, readNumber } from "./numbers.js";
import { factorText, otherPaths, ownPath } from "./paths.js";

/** @import { Cell, Table } from "./types.js" */

const SAME = 1e-12;
const CALCULATOR = 5e-4; // Whoever works with rounded numbers also rounds along the way.
const COMPLEX = 5e-3; // The parts of a complex number are shown to three digits.
const MOST_SLIPS = 35; // Among more paths than this, one would fit a wrong answer by chance.

/**
 * @param {string} typed
 * @param {Table} table
 * @param {Cell} cell
 */
export function judge(typed, table, cell) {
  const { text: shown, full, answer } = cell;
  const text = normalised(typed);
  if (/^(none|no value|breakdown|undefined)$/.test(text)) return shown ? "wrong" : "right";
  const guess = readNumber(text);
  if (!guess) return "unreadable";
  if (!answer?.length) return full === text ? "right" : "wrong";
  const onScreen = fromScreen(table, cell);
  const isRounded = distance(onScreen, answer) > SAME * Math.hypot(...answer);
  const share = answer[1] ? COMPLEX : isRounded ? CALCULATOR : SAME;
  const accepted = [answer, onScreen].filter((value) => value.every(Number.isFinite));
  if (accepted.some((value) => distance(guess, value) <= share * Math.hypot(...value)))
    return "right";
  // A decimal counts if it is the answer, rounded or cut off, to three digits or more.
  const decimal = /^[-+]?(\d*)\.(\d+)(?:e([-+]?\d+))?$/.exec(text);
  if (!decimal) return "wrong";
  const [, whole, places, exponent = 0] = decimal;
  const unit = 10 ** (Number(exponent) - places.length);
  if (!accepted.some((value) => distance(guess, value) < 0.999 * unit)) return "wrong";
  return (whole + places).replace(/^0+/, "").length >= 3 ? "right" : "rough";
}

/**
 * Name the usual slip that gives the typed answer. For a path that was left out, return that path.
 * @param {string} typed
 * @param {Table} table
 * @param {Cell} cell
 */
export function findSlip(typed, table, cell) {
  const guess = readNumber(typed);
  if (!guess || !cell.text) return null;
  const gives = (/** @type {number[]} */ value) =>
    distance(guess, value) <= COMPLEX * Math.hypot(...value);
  const paths = otherPaths(table, cell, MOST_SLIPS);
  const missed = paths.find((path) => gives(fromScreen(table, cell, { missed: String(path) })));
  if (missed) return missed;
  if (gives(fromScreen(table, cell, { isUndivided: true }))) return "division";
  if (gives(times(fromScreen(table, cell), [-1, 0]))) return "sign";
  return gives(fromScreen(table, cell, { sign: 1 })) ? "sum" : null;
}

/**
 * Work out the cell's formula as a learner would, from numbers that may be rounded.
 * @param {Table} table
 * @param {Cell} cell
 * @param {{missed?: string, isUndivided?: boolean, sign?: number}} slip
 */
function fromScreen(table, cell, { missed, isUndivided = false, sign = -1 } = {}) {
  const read = (text = "") => readNumber(text.replace("≈", "")) ?? [NaN, NaN];
  const product = (/** @type {number[]} */ path) =>
    path.map((k) => read(factorText(table, k))).reduce(times, [1, 0]);
  const terms = otherPaths(table, cell).filter((path) => String(path) !== missed);
  const numerator = terms
    .map(product)
    .reduce(([a, b], [c, d]) => [a + sign * c, b + sign * d], read(cell.l));
  const [c, d] = product(isUndivided ? [] : ownPath(table, cell).slice(1));
  return times(numerator, [c, -d]).map((part) => part / (c * c + d * d));
}

/** @type {(z: number[], w: number[]) => number[]} */
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** @type {(z: number[], w: number[]) => number} */
const distance = ([a, b], [c, d]) => Math.hypot(a - c, b - d);
