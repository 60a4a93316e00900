// The network as it is played: from L or from A, in one order, and perhaps in a frame of a drag.

import { readNumber } from "./numbers.js";

/**
 * @import { Cell, NetworkData, Sweep } from "./types.js"
 * @typedef {{place: string, sweep: Sweep, index: number}} Frame One value of a dragged cell.
 * @typedef {object} Played
 * @property {string} source The cells follow from "a", or from "l" and U.
 * @property {boolean} isWhole The pivots lie on the wires. Otherwise they stand apart, as in the paper.
 * @property {boolean} isFrame
 * @property {Cell[]} byId
 * @property {Cell[]} order These are the steps.
 * @property {Map<number, number>} positions This gives a step's place, or Infinity if it is never reached.
 * @property {Cell[]} broken These steps break down.
 * @property {number} end The first breakdown, or else the last step, has this number.
 * @typedef {NetworkData & Played} Network
 */

/**
 * @param {NetworkData} data
 * @param {Frame | null} frame
 * @returns {Network}
 */
export function networkOf(data, source = "l", way = "row", frame = null) {
  const isFrame = frame !== null && frame.index !== frame.sweep.present;
  const cells = isFrame ? inFrame(data, frame) : data.cells.map((cell) => ({ ...cell }));
  /** @type {Cell[]} */
  const byId = [];
  for (const cell of cells) byId[cell.id] = cell;
  const steps = data.steps[source].map((step) =>
    Object.assign(byId[step.id], step, isFrame && { totals: undefined }),
  );
  const order = source === "a" ? upToBreakdown(steps) : fromL(cells, way);
  // The cells past a breakdown may have values, but the way from A does not reach them.
  for (const cell of source === "a" ? steps.slice(order.length) : [])
    Object.assign(cell, { kind: "unknown", value: undefined });
  const positions = new Map(steps.map(({ id }) => [id, Infinity]));
  order.forEach(({ id }, index) => positions.set(id, index));
  const broken = order.filter(({ kind }) => kind === "breakdown");
  const end = broken.length ? order.indexOf(broken[0]) + 1 : order.length;
  const isWhole = source === "a" || data.q > 1;
  return { ...data, cells, source, isWhole, isFrame, byId, order, positions, broken, end };
}

/**
 * Each side fills as far as it can, whatever becomes of the other. A zero pivot comes last.
 * @param {Cell[]} cells
 * @param {string} way
 */
function fromL(cells, way) {
  const zero = cells.filter(isZeroPivot);
  // The row that only leads to a zero pivot follows all diagonals of the table above it.
  const diagonal = (/** @type {Cell} */ { m, s }) => (m + 1 === zero[0]?.m ? cells.length : m) + s;
  const sides = ["lower", "upper"].flatMap((side) => {
    const steps = cells.filter(
      (cell) => cell.side === side && cell.entry && cell.kind !== "unknown",
    );
    if (way === "diagonal") steps.sort((a, b) => diagonal(a) - diagonal(b) || a.m - b.m);
    return upToBreakdown(steps);
  });
  return [...sides, ...zero];
}

/** @param {Cell[]} steps */
function upToBreakdown(steps) {
  const broken = steps.findIndex(({ kind }) => kind === "breakdown");
  return broken < 0 ? steps : steps.slice(0, broken + 1);
}

/**
 * The package computed and wrote the frames of a drag. This only puts one into the cells.
 * @param {NetworkData} data
 * @param {Frame} frame
 * @returns {Cell[]}
 */
function inFrame({ cells, p, q }, { place, sweep, index }) {
  const [side] = place.split("-");
  const texts = sweep.tables[index].split(" ");
  const textOf = (/** @type {Cell} */ { m, s }) =>
    texts[(m - 1) * (side === "lower" ? p : q) + s - 1];
  const moves = (/** @type {Cell} */ cell) => cell.side === side && cell.s && cell.kind !== "start";
  const broken = cells.find((cell) => moves(cell) && !textOf(cell));
  const valued = (text = "") => ({ value: [text], parts: readNumber(text) ?? undefined });
  return cells.map((cell) => {
    if (placeOf(cell) === place)
      return { ...cell, typed: sweep.values[index], ...valued(sweep.texts[index]) };
    if (!moves(cell)) return { ...cell };
    if (textOf(cell)) return { ...cell, kind: "computed", ...valued(textOf(cell)) };
    const kind = cell === broken ? "breakdown" : "unknown";
    return { ...cell, kind, value: undefined, parts: undefined };
  });
}

/** @param {Cell} cell The server knows a starting cell by this name. */
export function placeOf({ side, k }) {
  return `${side}-${k}`;
}

/** @param {Cell} cell */
export function isZeroPivot({ s, kind }) {
  return s === 0 && kind === "breakdown";
}

/**
 * @param {Network} network
 * @param {number} m
 * @param {number} x
 * @returns {Cell | undefined}
 */
export function cellAt({ byId, p, q }, m, x) {
  return byId[(m - 1) * (p + q + 1) + x];
}

/**
 * Return the cell that the entry (i, j) of A, L or U gives. On the diagonal, that is a pivot.
 * @param {Network} network
 * @param {number} i
 * @param {number} j
 */
export function cellOfEntry(network, i, j) {
  if (i - j > network.p || j - i > network.q) return undefined;
  const cell = cellAt(network, i === j ? i + 1 : Math.max(i, j), network.p + j - i);
  return cell?.kind === "given" ? undefined : cell;
}

/**
 * This is −1 for a γ that is tiny beside the usual ones, 0 for a usual one and 1 for a huge one.
 * @param {Network} network
 * @param {Cell} cell
 */
export function sizeLevel({ typicalSize }, { s, kind, parts }) {
  if (!s || !parts || kind === "given") return 0;
  return Math.max(-1, Math.min(Math.log10(Math.hypot(...parts) / typicalSize) / 2, 1));
}
