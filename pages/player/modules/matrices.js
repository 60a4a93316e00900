// A, L and the factors, each as a `Matrix` that the pictures can draw.

import { cellAt } from "./paths.js";

/** @import { Band, Cell, Entry, Factor, Matrix, Table } from "./types.js" */

export const WINDOW = 8; // This many rows are shown at a time.

/**
 * @param {Band} band
 * @returns {Matrix}
 */
export function bandMatrix(band) {
  return { ...band, n: band.rows.length, at: (i, j) => ({ text: band.rows[i][j - i + band.p] }) };
}

/**
 * Return the cell that the entry (i, j) of L or of A gives. On the diagonal, that is a pivot.
 * @param {Table} table
 * @param {number} i
 * @param {number} j
 */
export function cellOfEntry(table, i, j) {
  if (j > i || i - j > table.p || i >= table.L.length) return undefined;
  return i === j ? cellAt(table, i + 1, 0) : cellAt(table, i, table.p + 1 - (i - j));
}

/**
 * Return a large A, whose entries lead to the cells of the table from A.
 * @param {Table} table
 * @param {Band} band
 * @returns {Matrix}
 */
export function sourceMatrix(table, band) {
  const A = bandMatrix(band);
  return { ...A, at: (i, j) => ({ ...A.at(i, j), k: cellOfEntry(table, i, j)?.k, side: "lower" }) };
}

/**
 * Return L. Each entry below its diagonal fixes one cell of the table.
 * @param {Table} table
 * @returns {Matrix}
 */
export function triangle(table) {
  const { p, L, side } = table;
  return {
    name: table.matrixCaption,
    about: table.captions.side,
    p,
    q: 0,
    n: L.length,
    at: (i, j) => ({
      text: L[i][i - j],
      k: i > j ? cellOfEntry(table, i, j)?.k : undefined,
      side,
    }),
  };
}

/**
 * An entry beside a factor's diagonal is a cell of a table, and is blank until that is computed.
 * @param {Factor} factor
 * @param {(side: string) => Table} tableOf
 * @param {(side: string, k: number) => boolean} isFilled
 * @returns {Matrix}
 */
export function factorMatrix(factor, tableOf, isFilled) {
  /** @type {(side: string, m: number, s: number) => Entry} */
  const fromTable = (side, m, s) => {
    const table = tableOf(side);
    const cell = /** @type {Cell} */ (cellAt(table, m, s));
    const text = isFilled(side, cell.k) ? cell.text : undefined;
    return { k: cell.k, kind: cell.kind, text, side, level: sizeLevel(table, cell) };
  };
  /** @type {Matrix["at"]} */
  const at = (i, j) => {
    if (i === j)
      return factor.hasPivots ? fromTable("lower", i + 1, 0) : { text: "1", isUnit: true };
    if (!factor.s) return { text: factor.off?.[i] };
    const entry = fromTable(factor.side, Math.max(i, j), factor.s);
    // The first upper factor is its column times the pivots, which a drag's frames do not hold.
    if (factor.hasPivots && entry.text)
      entry.text = tableOf("upper").isFrame ? "…" : factor.off?.[i];
    return entry;
  };
  const isLower = factor.side === "lower";
  const q = isLower || factor.off?.length === 0 ? 0 : 1;
  return {
    name: factor.name,
    colour: factor.colour,
    p: isLower ? 1 : 0,
    q,
    n: tableOf("lower").L.length,
    at,
  };
}

/**
 * This is −1 for a γ that is tiny beside the usual ones, 0 for a usual one and 1 for a huge one.
 * @param {Table} table
 * @param {Cell} cell
 */
export function sizeLevel(table, { s, size }) {
  if (!s || size === undefined) return 0;
  return Math.max(-1, Math.min(Math.log10(size / table.typicalSize) / 2, 1));
}

/**
 * List the places in the band of a square window on the diagonal.
 * @param {Matrix} matrix
 * @param {number} size
 */
export function bandPlaces({ p, q }, size) {
  const places = [];
  for (let i = 0; i < size; i++) {
    for (let j = Math.max(i - p, 0); j <= Math.min(i + q, size - 1); j++) places.push({ i, j });
  }
  return places;
}

/**
 * Move a window no further than it must to show these rows, so never under the pointer.
 * @param {number} first
 * @param {number} size
 * @param {number} top
 * @param {number} bottom
 */
export function slide(first, size, top, bottom) {
  return Math.max(Math.min(first, top), bottom - size + 1);
}
