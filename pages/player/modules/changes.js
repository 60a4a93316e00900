// What a change of an entry, a starting value or N did to the table, found by comparing the two.

import { usual } from "./numbers.js";
import { nameOf, symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Cell, Content, NetworkData } from "./types.js"
 * @typedef {{i: number, j: number, was: string, is: string}} Edited
 * @typedef {object} Change
 * @property {Map<number, string>} old These are the changed cells' old values.
 * @property {Edited[]} entries These entries of A changed.
 * @property {(string | Cell)[]} words A cell stands for its name.
 */

/** @type {Change} */
export const NO_CHANGE = { old: new Map(), entries: [], words: [] };

/**
 * @param {Content} before
 * @param {Content} now
 * @param {boolean} wasTyped Otherwise many new entries mean another matrix, and not a change.
 * @returns {Change}
 */
export function compare(before, now, wasTyped) {
  const [a, b] = [before.network, now.network];
  if (!a || !b || before.arithmetic !== now.arithmetic) return NO_CHANGE;
  const entries = changedEntries(before, now, a, b);
  if (entries.length > 1 && !wasTyped) return NO_CHANGE;
  if (a.p !== b.p || a.q !== b.q) {
    const words = [`The band now has p = ${b.p} and q = ${b.q}.`];
    return entries.length ? { old: new Map(), entries, words } : NO_CHANGE;
  }
  const earlier = new Map(a.cells.map((cell) => [cell.id, cell]));
  const cells = b.cells.filter(({ id, kind, value }) => {
    const isShown = kind !== "given" && kind !== "unknown";
    return isShown && earlier.has(id) && earlier.get(id)?.value?.[0] !== value?.[0];
  });
  const old = new Map(
    cells.map(({ id }) => [id, usual(earlier.get(id)?.value) || "without a value"]),
  );
  if (cells.length) return { old, entries, words: whatStayed(cells, b, entries.length > 0) };
  const isComplete = [before, now].every(({ closing }) => closing);
  return { old, entries, words: isComplete ? [allStayed(b.n - a.n, entries.length > 0)] : [] };
}

/**
 * @param {Change} change
 * @returns {Child}
 */
export function sentenceOf({ entries, words }) {
  const edits = entries.map(({ i, j, was, is }) => [
    symbol("a", `${i},${j}`),
    ` went from ${was} to ${is}. `,
  ]);
  return [
    edits.length === 1 && edits,
    words.map((word) => (typeof word === "string" ? word : nameOf(word))),
  ];
}

/**
 * @param {Cell[]} cells
 * @param {NetworkData} network
 * @param {boolean} isOfA
 */
function whatStayed(cells, { q }, isOfA) {
  const changed = `That changed ${cells.length} ${cells.length === 1 ? "cell" : "cells"}. `;
  if (!isOfA) return ["The start is new. ", changed, "A and the pivots stayed the same."];
  const first = cells.reduce((a, b) => (b.m < a.m ? b : a));
  const reason = " stayed the same: a row of the table needs no later row of A.";
  if (q < 2 && first.k > 1) return [changed, "All before ", first, reason];
  if (first.m > 1)
    return [
      changed,
      "The rows above ",
      first,
      " stayed the same: they need no later row or column of A.",
    ];
  return [changed, "They begin with ", first, "."];
}

/**
 * @param {number} added So many rows are new.
 * @param {boolean} isOfA
 */
function allStayed(added, isOfA) {
  if (added > 0) return "Every cell stayed the same: a longer matrix only adds rows.";
  if (added < 0) return "The rows that are left stayed the same.";
  return isOfA ? "Every cell stayed the same." : "";
}

/**
 * List the entries that differ in the rows and columns that both matrices have.
 * @param {Content} before
 * @param {Content} now
 * @param {NetworkData[]} networks
 */
function changedEntries(before, now, ...networks) {
  const [a, b] = [before, now].map(({ entries }, which) => {
    const { A, p } = networks[which];
    return entries?.values ?? A.map((row, i) => A.map((_, j) => row[j - i + p] ?? ["0"]));
  });
  /** @type {Edited[]} */
  const edited = [];
  const n = Math.min(a.length, b.length);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++)
      if (a[i][j][0] !== b[i][j][0]) edited.push({ i, j, was: usual(a[i][j]), is: usual(b[i][j]) });
  }
  return edited;
}
