// The paths of a step, which the package listed. A path is its cells, from left to right.

/**
 * @import { Network } from "./network.js"
 * @import { Cell, Forms } from "./types.js"
 */

/**
 * @param {Network} network
 * @param {Cell} cell
 */
function formulaOf({ formulas, source }, { x }) {
  return formulas[source][x];
}

/**
 * @param {Network} network
 * @param {Cell} cell
 */
export function ownPath(network, cell) {
  return formulaOf(network, cell).own.map((back) => network.byId[cell.id - back]);
}

/**
 * The cell is divided by the rest of its own path.
 * @param {Network} network
 * @param {Cell} cell
 */
export function divisorOf(network, cell) {
  return ownPath(network, cell).filter((other) => other.id !== cell.id);
}

/**
 * Return the first of the other paths between the same two wires.
 * @param {Network} network
 * @param {Cell} cell
 */
export function otherPaths(network, cell, most = Infinity) {
  const listed = formulaOf(network, cell).others.slice(0, Math.min(most, (cell.paths ?? 1) - 1));
  return listed.map((path) => path.map((back) => network.byId[cell.id - back]));
}

/**
 * Return the cells that the cell's formula reads. Those above the top of the network do not exist.
 * @param {Network} network
 * @param {Cell} cell
 */
export function readCells(network, cell) {
  return formulaOf(network, cell).reads.flatMap((back) => network.byId[cell.id - back] ?? []);
}

/**
 * Return the letter and the value of the entry that fixes a step.
 * @param {Network} network
 * @param {Cell} cell
 * @returns {{letter: string, value: Forms}}
 */
export function givenOf({ source, A, L, U, p }, { entry: [i, j] = [0, 0] }) {
  if (source === "a") return { letter: "a", value: A[i][j - i + p] };
  return i > j ? { letter: "l", value: L[i][i - j] } : { letter: "u", value: U[i][j - i] };
}

/**
 * Return the cells whose zero makes this one break down.
 * @param {Network} network
 * @param {Cell} cell
 */
export function zerosOf(network, cell) {
  if (cell.kind !== "breakdown" || !cell.entry) return [];
  return divisorOf(network, cell).filter(({ value }) => value?.[0] === "0");
}
