// A prediction is right if it is the solver's answer, or what the numbers on the screen give.

import { normalised, readNumber, usual } from "./numbers.js";
import { divisorOf, givenOf, otherPaths } from "./paths.js";

/**
 * @import { Network } from "./network.js"
 * @import { Cell, Forms } from "./types.js"
 * @typedef {{kind: "path" | "division", cells: Cell[]} | {kind: "sign" | "sum"} | undefined} Slip
 */

const SAME = 1e-12;
const CALCULATOR = 5e-4; // Whoever works with rounded numbers also rounds along the way.
const COMPLEX = 5e-3; // The parts of a complex number are shown to three digits.
const MOST_SLIPS = 35; // Among more paths than this, one would fit a wrong answer by chance.

/**
 * @param {string} typed
 * @param {Network} network
 * @param {Cell} cell
 * @param {(forms: Forms) => string} formOf The cells may show fewer digits than the formula.
 */
export function judge(typed, network, cell, formOf) {
  const { value, parts: answer } = cell;
  const text = normalised(typed);
  if (/^(none|no value|breakdown|undefined)$/.test(text)) return value ? "wrong" : "right";
  const guess = readNumber(text);
  if (!guess) return "unreadable";
  if (!answer) return value && normalised(value[0]) === text ? "right" : "wrong";
  const onScreen = [usual, formOf].map((write) => fromScreen(network, cell, { write }));
  const isExact = distance(onScreen[0], answer) <= SAME * Math.hypot(...answer);
  const share = answer[1] ? COMPLEX : isExact ? SAME : CALCULATOR;
  const accepted = [answer, ...onScreen].filter((value) => value.every(Number.isFinite));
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
 * Name the usual slip that gives the typed answer, with the cells that it left out.
 * @param {string} typed
 * @param {Network} network
 * @param {Cell} cell
 * @returns {Slip}
 */
export function findSlip(typed, network, cell) {
  const guess = readNumber(typed);
  if (!guess || !cell.value || !cell.entry) return undefined;
  const gives = (/** @type {number[]} */ value) =>
    distance(guess, value) <= COMPLEX * Math.hypot(...value);
  const paths = otherPaths(network, cell, MOST_SLIPS);
  const cells = paths.find((_, missed) => gives(fromScreen(network, cell, { missed })));
  if (cells) return { kind: "path", cells };
  if (gives(fromScreen(network, cell, { isUndivided: true })))
    return { kind: "division", cells: divisorOf(network, cell) };
  if (gives(times(fromScreen(network, cell), [-1, 0]))) return { kind: "sign" };
  return gives(fromScreen(network, cell, { sign: 1 })) ? { kind: "sum" } : undefined;
}

/**
 * Work out the cell's formula as a learner would, from numbers that may be rounded.
 * @param {Network} network
 * @param {Cell} cell
 * @param {{write?: (forms: Forms) => string, missed?: number, isUndivided?: boolean, sign?: number}} how
 */
function fromScreen(network, cell, { write = usual, missed, isUndivided = false, sign = -1 } = {}) {
  const paths = cell.entry ? otherPaths(network, cell) : [];
  if (paths.length + 1 !== cell.paths) return [NaN, NaN]; // The screen does not list them all.
  const read = (forms = [""]) => readNumber(write(forms)) ?? [NaN, NaN];
  const product = (/** @type {Cell[]} */ path) =>
    path.map(({ value }) => read(value)).reduce(times, [1, 0]);
  const numerator = paths
    .filter((_, index) => index !== missed)
    .map(product)
    .reduce(([a, b], [c, d]) => [a + sign * c, b + sign * d], read(givenOf(network, cell).value));
  const [c, d] = product(isUndivided ? [] : divisorOf(network, cell));
  return times(numerator, [c, -d]).map((part) => part / (c * c + d * d));
}

/** @type {(z: number[], w: number[]) => number[]} */
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** @type {(z: number[], w: number[]) => number} */
const distance = ([a, b], [c, d]) => Math.hypot(a - c, b - d);
