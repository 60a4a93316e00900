// Which cells of a table lie on which paths. A path is its cells' k, from left to right.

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
 * Return the first of the other paths between the same two wires.
 * @param {Table} table
 * @param {Cell} cell
 * @param {number} most
 */
export function otherPaths(table, cell, most) {
  return table.columns[cell.s].terms
    .slice(0, most)
    .map((term) => term.map((back) => cell.k - back));
}

/**
 * Return the cells that the cell's formula reads.
 * @param {Table} table
 * @param {Cell} cell
 */
export function readCells(table, cell) {
  return table.columns[cell.s].reads.map((back) => cell.k - back);
}
