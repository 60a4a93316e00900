// The same table, told from the entries of A. The package wrote its formulas and their totals.

/** @import { Band, Cell, Table } from "./types.js" */

/**
 * Give every cell but the starting data its entry of A, and put the cells in the order of k.
 * @param {Table} table
 * @param {Band} A
 * @returns {Table}
 */
export function tableFromA(table, A) {
  const { fromA, broken } = table;
  if (!fromA) return table;
  /** @type {Cell[]} */
  const cells = table.cells.map((cell) => {
    if (cell.kind === "start") return cell;
    const { k, m, s } = cell;
    const [i, j] = cell.entry ?? [m - 1, m - 1];
    /** @type {Pick<Cell, "entry" | "l">} */
    const source = { entry: [i, j], l: A.rows[i][j - i + A.p] };
    // The pivots exist below a breakdown, but this way does not reach them.
    if (broken && k > broken) return { k, m, s, kind: "unknown", ...source };
    const [numerator, denominator, others] = (!table.isFrame && fromA.working[k]) || [];
    return { ...cell, ...source, numerator, denominator, others };
  });
  const order = cells.filter((cell) => cell.entry).map((cell) => cell.k);
  return {
    ...table,
    isFromA: true,
    entrySymbol: "a",
    pivotSource: "",
    above: A.rows.map((row) => row[A.p + 1]),
    columns: table.columns.map((column, s) => ({ ...column, ...fromA.columns[s] })),
    cells,
    orders: { row: order, diagonal: order },
    captions: { ...table.captions, ...fromA.captions },
  };
}
