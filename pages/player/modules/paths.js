// Which cells of a table lie on which paths. A path is its cells' k, from left to right.
// In a table from A it may end with −j, which stands for the ramp down to wire j.

import { symbol } from "./typeset.js";

/** @import { Cell, Table } from "./types.js" */

/**
 * @param {Table} table
 * @param {number} m
 * @param {number} s
 * @returns {Cell | undefined}
 */
export function cellAt(table, m, s) {
  return table.cells[(m - 1) * (table.p + 1) + s];
}

/**
 * Return the cell's own path, which stays level until the cell and then climbs straight.
 * @param {Table} table
 * @param {Cell} cell
 */
export function ownPath(table, cell) {
  return [0, ...table.columns[cell.s].divisor].map((back) => cell.k - back);
}

/**
 * No ramp leads down to wire 0.
 * @param {Table} table
 * @param {Cell} cell
 */
function descents(table, { s, entry }) {
  return (entry?.[1] && table.columns[s].descents) || [];
}

/**
 * @param {Table} table
 * @param {Cell} cell
 */
export function countOtherPaths(table, cell) {
  return table.columns[cell.s].terms.length + descents(table, cell).length;
}

/**
 * Return the first of the other paths between the same two wires.
 * @param {Table} table
 * @param {Cell} cell
 * @param {number} most
 */
export function otherPaths(table, cell, most = Infinity) {
  /** @type {(paths: number[][], room: number) => number[][]} */
  const placed = (paths, room) =>
    paths.slice(0, room).map((path) => path.map((back) => cell.k - back));
  const level = placed(table.columns[cell.s].terms, most);
  const down = placed(descents(table, cell), most - level.length);
  return [...level, ...down.map((path) => [...path, -(cell.entry?.[1] ?? 0)])];
}

/**
 * Return the cells that the cell's formula reads.
 * @param {Table} table
 * @param {Cell} cell
 */
export function readCells(table, cell) {
  if (!table.isFromA) return table.columns[cell.s].reads.map((back) => cell.k - back);
  const all = new Set([...otherPaths(table, cell).flat(), ...ownPath(table, cell).slice(1)]);
  return [...all].filter((k) => k > 0);
}

/**
 * @param {Table} table
 * @param {number} k This is one factor of a path.
 */
export function factorText(table, k) {
  return k > 0 ? table.cells[k - 1].text : table.above?.[-k - 1];
}

/**
 * @param {Table} table
 * @param {number} k This is one factor of a path.
 */
export function factorSymbol(table, k) {
  return k > 0 ? symbol(table.symbol, k) : symbol("a", `${-k - 1},${-k}`);
}
