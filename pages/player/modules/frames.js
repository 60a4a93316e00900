// The package computed and wrote the frames of a drag. This only puts one into the table.

import { readNumber } from "./numbers.js";

/** @import { Cell, Sweep, Table } from "./types.js" */

/**
 * Return the table as it is at one value of the sweep of cell k.
 * @param {Table} table
 * @param {number} k
 * @param {Sweep} sweep
 * @param {number} index
 * @returns {Table}
 */
export function tableInFrame(table, k, sweep, index) {
  if (index === sweep.present) return table;
  const texts = sweep.tables[index].split(" ");
  const textOf = (/** @type {Cell} */ cell) => texts[(cell.m - 1) * table.p + cell.s - 1];
  const broken = table.cells.find((cell) => cell.entry && !textOf(cell))?.k ?? null;
  /** @type {Cell[]} */
  const cells = table.cells.map((cell) => {
    const { m, s, entry, l } = cell;
    if (cell.k === k)
      return { k, m, s, kind: "start", typed: sweep.values[index], ...valued(sweep.texts[index]) };
    if (!entry) return cell;
    const place = { k: cell.k, m, s, entry, l };
    if (!textOf(cell)) return { ...place, kind: cell.k === broken ? "breakdown" : "unknown" };
    return { ...place, kind: "computed", ...valued(textOf(cell)) };
  });
  return {
    ...table,
    cells,
    broken,
    isFrame: true,
    captions: { ...table.captions, breakdown: table.captions.dragged },
  };
}

/** @param {string} text */
function valued(text) {
  const answer = readNumber(text) ?? [];
  return { text, answer, size: Math.hypot(...answer) };
}
