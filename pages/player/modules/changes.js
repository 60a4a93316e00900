// What a change of an entry, a starting value or N did to the table, found by comparing the two.

import { symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Cell, Content, Table } from "./types.js"
 * @typedef {object} Change
 * @property {Record<string, Map<number, string>>} old For each side, the changed cells' old texts.
 * @property {Child} sentence
 */

/** @type {Change} */
export const NO_CHANGE = { old: {}, sentence: "" };

/**
 * @param {Content} before
 * @param {Content} now
 * @param {boolean} wasTyped Otherwise many new entries mean another matrix, and not a change.
 * @returns {Change}
 */
export function compare(before, now, wasTyped) {
  const entries = changedEntries(before, now);
  if (before.arithmetic !== now.arithmetic || (entries > 1 && !wasTyped)) return NO_CHANGE;
  const [was, is] = [before.tables[0], now.tables[0]];
  if (was.p !== is.p) {
    const sentence = `The band now has p = ${is.p}, so the table has other columns.`;
    return entries ? { old: {}, sentence } : NO_CHANGE;
  }
  const pairs = now.tables.map((table, side) => [before.tables[side], table]);
  const old = Object.fromEntries(pairs.map(([a, b]) => [b.side, changedCells(a, b)]));
  const count = Object.values(old).reduce((sum, cells) => sum + cells.size, 0);
  const [first] = old.lower.keys();
  const changed = count === 1 ? "1 cell changed. " : `${count} cells changed. `;
  const added = is.L.length - was.L.length;
  /** @type {Child} */
  let sentence = "";
  if (count && entries && first > 1)
    sentence = [changed, "All before ", symbol(is.symbol, first), " stayed the same: no row above a change moves."];
  else if (count && entries && first)
    sentence = `${changed}The first pivot is one of them, so no row lies above the change.`;
  else if (count && entries) sentence = `${changed}All are on the upper side, and this one stayed.`;
  else if (count) sentence = `${changed}A and the pivots stayed the same: only the way to split A is new.`;
  else if (added > 0) sentence = "Every cell stayed the same: a longer matrix only adds rows.";
  else if (added < 0) sentence = "The rows that are left stayed the same.";
  else if (entries) sentence = "Every cell stayed the same.";
  return { old, sentence };
}

/**
 * Count the entries that differ in the rows and columns that both matrices have.
 * @param {Content} before
 * @param {Content} now
 */
function changedEntries(before, now) {
  /** @type {(content: Content, i: number, j: number) => string} */
  const at = ({ entries, A }, i, j) => entries?.typed[i][j] ?? A.rows[i][j - i + A.p] ?? "0";
  // Texts are compared only with their like: typed ones with typed ones.
  const [a, b] = [before, now].map((content) =>
    before.entries && now.entries ? content : { ...content, entries: null },
  );
  const n = Math.min(...[a, b].map(({ entries, A }) => (entries?.typed ?? A.rows).length));
  let count = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) count += Number(at(a, i, j) !== at(b, i, j));
  }
  return count;
}

/**
 * @param {Table | undefined} before
 * @param {Table} now
 */
function changedCells(before, now) {
  const value = (/** @type {Cell} */ cell) => cell.full ?? cell.text;
  /** @type {Map<number, string>} */
  const old = new Map();
  for (const cell of before?.p === now.p ? before.cells.slice(0, now.cells.length) : []) {
    if (value(cell) !== value(now.cells[cell.k - 1])) old.set(cell.k, cell.text ?? "without a value");
  }
  return old;
}
