// A, L, U and the factors, each as a `Matrix` that the pictures can draw.

import { cellAt, cellOfEntry } from "./network.js";

/**
 * @import { Network } from "./network.js"
 * @import { Cell, Forms, Position } from "./types.js"
 * @typedef {object} Entry
 * @property {Forms} [value]
 * @property {Cell} [cell] The entry is this cell, or it fixes it.
 * @property {boolean} [isUnit]
 * @property {string} [mark] This is a class for the entry's node.
 * @typedef {object} Matrix
 * @property {string} name
 * @property {string} [about]
 * @property {string} [colour]
 * @property {boolean} [isFactor] Its entries are blank until their cells are filled.
 * @property {number} n
 * @property {number} p
 * @property {number} q
 * @property {(i: number, j: number) => Entry} at An entry inside the band.
 */

export const WINDOW = 8; // This many rows are shown at a time.
export const COLOUR_OF_A = "#5b5fe0";

/**
 * @param {Matrix} matrix
 * @param {number} i
 * @param {number} j
 */
export function isInBand({ p, q }, i, j) {
  return i - j <= p && j - i <= q;
}

/**
 * @param {Cell} cell A pivot or a boxed cell has no entry, and stands for its row's diagonal one.
 * @returns {Position}
 */
export function positionOf({ entry, m }) {
  return entry ?? [m - 1, m - 1];
}

/**
 * From L, only the diagonal of A leads to cells.
 * @param {Network | null} network
 * @param {number} i
 * @param {number} j
 */
export function cellOfA(network, i, j) {
  return network && (network.source === "a" || i === j) ? cellOfEntry(network, i, j) : undefined;
}

/**
 * @param {Network} network
 * @returns {Matrix}
 */
export function matrixA(network) {
  const { n, p, q, A } = network;
  /** @type {Matrix["at"]} */
  const at = (i, j) => ({ value: A[i][j - i + p], cell: cellOfA(network, i, j) });
  return { name: "A", colour: COLOUR_OF_A, n, p, q, at };
}

/**
 * Return L or U. Each entry beside its diagonal fixes one cell of that side.
 * @param {Network} network
 * @param {string} side
 * @returns {Matrix}
 */
export function triangle(network, side = "lower") {
  const { n, p, q, L, U } = network;
  const about = ", from A = LU";
  /** @type {Matrix["at"]} */
  const at = (i, j) => ({
    value: side === "lower" ? L[i][i - j] : U[i][j - i],
    cell: i > j || side === "upper" ? cellOfEntry(network, i, j) : undefined,
  });
  return side === "lower"
    ? { name: "L", about, n, p, q: 0, at }
    : { name: "U", about, n, p: 0, q, at };
}

/**
 * Each column of ramps is one factor. The pivots belong to the first upper one.
 * @param {Network} network
 * @returns {Matrix[]}
 */
export function factorsOf(network) {
  const { n, p, q, columns, firstUpper, isFrame } = network;
  /** @type {(m: number, x: number) => Entry} */
  const entryAt = (m, x) => {
    const cell = cellAt(network, m, x);
    if (cell?.kind === "given") return { value: cell.value };
    // The first upper factor is its column times the pivots, which a drag's frames do not hold.
    if (x === p + 1 && cell?.value) return { cell, value: isFrame ? ["…"] : firstUpper[m - 1] };
    return { cell, value: cell?.value };
  };
  const factors = columns.map(({ name, colour }, x) => {
    const hasPivots = x === p || x === p + 1;
    /** @type {Matrix["at"]} */
    const at = (i, j) => {
      if (i !== j) return entryAt(Math.max(i, j), x);
      return hasPivots ? entryAt(i + 1, p) : { value: ["1"], isUnit: true };
    };
    return {
      name: x === p ? "U" : name,
      colour,
      isFactor: true,
      n,
      p: Number(x < p),
      q: Number(x > p),
      at,
    };
  });
  return factors.filter((_, x) => x !== p || !q);
}

/**
 * Move a window no further than it must to show this row or column, so never under the pointer.
 * @param {number} first
 * @param {number} size
 * @param {number} index
 */
export function slide(first, size, index) {
  return Math.max(Math.min(first, index), index - size + 1);
}
