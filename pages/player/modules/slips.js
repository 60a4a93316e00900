// Paths drawn one by one, and the explanation of a wrong prediction.

import { el, svg } from "./dom.js";
import { findSlip } from "./judging.js";
import { route, width } from "./network.js";
import { factorSymbol, otherPaths, ownPath } from "./paths.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Cell, Table } from "./types.js"
 */

const MOST_APART = 10; // More pictures than this would not fit beside the table.

/**
 * On the network the paths overlap, so each gets a small picture of its own.
 * @param {Table} table
 * @param {Cell} cell
 */
export function pathsApart(table, cell) {
  const others = otherPaths(table, cell, MOST_APART);
  if (!others.length || others.length === MOST_APART) return null;
  const paths = [...others, ownPath(table, cell)];
  const wires = paths.flat().map((k) => (k > 0 ? table.cells[k - 1].m - 1 : -k - 1));
  const [top, bottom] = [Math.min(...wires), cell.entry?.[0] ?? 0];
  const level = Array.from({ length: bottom - top + 1 }, (_, i) => `M0 ${top + i}H${width(table)}`);
  const viewBox = `0 ${top - 0.15} ${width(table)} ${bottom - top + 0.3}`;
  const pictures = paths.map((path, index) =>
    el(
      "figure",
      {},
      svg(
        "svg",
        { viewBox, preserveAspectRatio: "none", "aria-hidden": "true" },
        svg("path", { class: "wires", d: level.join("") }),
        svg("path", { class: index < others.length ? "other" : "own", d: route(table, path) }),
      ),
      el(
        "figcaption",
        {},
        path.map((k) => factorSymbol(table, k)),
      ),
    ),
  );
  return el("div", { class: "apart" }, pictures);
}

/**
 * Say which usual slip gives this answer, if one does. A path that was left out comes with it.
 * @param {string} typed
 * @param {Table} table
 * @param {Cell} cell
 * @returns {{words: Child, path?: number[]} | null}
 */
export function explainSlip(typed, table, cell) {
  const slip = findSlip(typed, table, cell);
  /** @type {(path: number[]) => Child} */
  const product = (path) => path.map((k) => factorSymbol(table, k));
  if (Array.isArray(slip))
    return { words: ["That leaves out the path ", product(slip), ", which is drawn."], path: slip };
  if (slip === "division") {
    const rest = product(ownPath(table, cell).slice(1));
    return { words: ["That is not yet divided by the rest of its own path, ", rest, "."] };
  }
  if (slip === "sum") return { words: "That adds the other paths. They have to be subtracted." };
  return slip && { words: "Its size is right, but its sign is wrong." };
}
