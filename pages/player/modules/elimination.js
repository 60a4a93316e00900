// How elimination gave a pivot or an entry of L or U, as lines of the formula.

import { el } from "./dom.js";
import { positionOf } from "./matrices.js";
import { usual } from "./numbers.js";
import { bare, fraction, line, nameOf, operand, signOf, symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Network } from "./network.js"
 * @import { Cell } from "./types.js"
 * @typedef {[letter: string, index: string, text: string]} Known
 */

/**
 * Write a pivot, or the entry that fixes another cell: in symbols, and then in numbers.
 * @param {Network} network
 * @param {Cell} cell
 */
export function eliminationLines({ A, L, U, p, eliminated }, cell) {
  const [i, j] = positionOf(cell);
  /** @type {(t: number) => Known} */
  const l = (t) => ["l", `${i},${t}`, usual(L[i][i - t])];
  /** @type {(t: number) => Known} */
  const u = (t) => ["u", `${t},${j}`, usual(U[t][j - t])];
  /** @type {Known} */
  const a = ["a", `${i},${j}`, usual(A[i][j - i + p])];
  const between = eliminated[j - i + p].map((e) => Math.min(i, j) - e).filter((t) => t >= 0);
  const terms = between.map((t) => [l(t), u(t)]);
  const pivot = i > j && u(j);
  const [letter, index, value] = i > j ? l(j) : u(i);
  const name = () => (cell.entry ? symbol(letter, index) : nameOf(cell));

  /** @param {(known: Known, factors: number) => Child} write */
  const quotient = (write) =>
    fraction(
      [write(a, 0), terms.map(([l, u]) => [" − ", write(l, 2), "·", write(u, 2)])],
      pivot && write(pivot, 0),
    );
  const sign = signOf([value, ...[a, ...terms.flat(), pivot || a].map(([, , text]) => text)]);
  const symbols = quotient(([letter, index]) => symbol(letter, index));
  const numbers = quotient(([, , text], factors) =>
    factors ? operand(bare(text), factors) : bare(text),
  );
  const hasWorking = terms.length > 0 || pivot;
  return el(
    "div",
    { class: "elimination" },
    line("By elimination", name(), "=", symbols),
    line("In numbers", name(), sign, hasWorking && [numbers, el("span", {}, sign)], [
      el("strong", { class: "result" }, bare(value)),
    ]),
  );
}
