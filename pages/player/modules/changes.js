// What a change of an entry, a starting value or N did to the table, found by comparing the two.

import { symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Cell, Content, Table } from "./types.js"
 * @typedef {object} Change
 * @property {Record<string, Map<number, string>>} old For each side, the changed cells' old texts.
 * @property {Edited[]} entries These entries of A changed.
 * @property {Child} sentence
 * @typedef {{i: number, j: number, was: string, is: string}} Edited
 */

/** @type {Change} */
export const NO_CHANGE = { old: {}, entries: [], sentence: "" };

/**
 * @param {Content} before
 * @param {Content} now
 * @param {boolean} wasTyped Otherwise many new entries mean another matrix, and not a change.
 * @returns {Change}
 */
export function compare(before, now, wasTyped) {
  const entries = changedEntries(before, now);
  if (before.arithmetic !== now.arithmetic || (entries.length > 1 && !wasTyped)) return NO_CHANGE;
  const { p } = now.tables[0];
  if (before.tables[0].p !== p) {
    const sentence = `The band now has p = ${p}, so the table has other columns.`;
    return entries.length ? { old: {}, entries, sentence } : NO_CHANGE;
  }
  const pairs = now.tables.map((table, side) => [before.tables[side], table]);
  const old = Object.fromEntries(pairs.map(([a, b]) => [b.side, changedCells(a, b)]));
  const [{ i, j, was, is } = { i: 0, j: 0, was: "", is: "" }] = entries;
  const edit = entries.length === 1 && [symbol("a", `${i},${j}`), ` went from ${was} to ${is}. `];
  const said = whatStayed(before, now, old, entries.length > 0);
  return { old, entries, sentence: edit ? [edit, said] : said };
}

/**
 * @param {Content} before
 * @param {Content} now
 * @param {Change["old"]} old
 * @param {boolean} isOfA
 * @returns {Child}
 */
function whatStayed(before, now, old, isOfA) {
  const count = Object.values(old).reduce((sum, cells) => sum + cells.size, 0);
  const changed = `That changed ${count} ${count === 1 ? "cell" : "cells"}. `;
  const [first] = old.lower.keys();
  if (count && !isOfA) return ["The start is new. ", changed, "A and the pivots stayed the same."];
  if (first > 1) {
    const reason = " stayed the same: a row of the table needs no later row of A.";
    return [changed, "All before ", symbol(now.tables[0].symbol, first), reason];
  }
  if (first) return `${changed}They begin with the first pivot.`;
  if (count) return `${changed}All are on the upper side.`;
  if (!isWhole(before) || !isWhole(now)) return "";
  const added = now.A.rows.length - before.A.rows.length;
  if (added > 0) return "Every cell stayed the same: a longer matrix only adds rows.";
  if (added < 0) return "The rows that are left stayed the same.";
  return isOfA ? "Every cell stayed the same." : "";
}

/** @param {Content} content A zero pivot or a breakdown leaves cells without a value. */
function isWhole({ isCut, tables }) {
  return !isCut && tables.every((table) => !table.broken);
}

/**
 * List the entries that differ in the rows and columns that both matrices have.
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
  /** @type {Edited[]} */
  const edited = [];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const [was, is] = [a, b].map((content) => at(content, i, j).replace("-", "−"));
      if (was !== is) edited.push({ i, j, was, is });
    }
  }
  return edited;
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
    const other = now.cells[cell.k - 1];
    const isShown = other.text || other.kind === "breakdown";
    if (isShown && value(cell) !== value(other)) old.set(cell.k, cell.text ?? "without a value");
  }
  return old;
}
