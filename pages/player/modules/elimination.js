// How elimination gave a pivot or an entry of L, as lines of the formula.

import { el } from "./dom.js";
import { fraction, line, operand, symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Content } from "./types.js"
 * @typedef {[letter: string, index: string, text: string]} Known
 */

/**
 * Write the entry (i, j) of L or, if i = j, the pivot: in symbols, and then in numbers.
 * @param {Content} content
 * @param {number} i
 * @param {number} j
 * @param {() => Child} name
 */
export function eliminationLines({ A, U, tables: [{ L }], eliminated }, i, j, name) {
  /** @type {(t: number) => Known} */
  const u = (t) => ["u", `${t},${j}`, U[t][j - t]];
  /** @type {Known} */
  const a = ["a", `${i},${j}`, A.rows[i][j - i + A.p]];
  /** @type {Known[][]} */
  const terms = eliminated[i - j]
    .filter((e) => e <= j)
    .map((e) => [["l", `${i},${j - e}`, L[i][i - j + e]], u(j - e)]);
  const pivot = i > j && u(j);
  const value = i > j ? L[i][i - j] : U[j][0];

  /** @param {(known: Known, factors: number) => Child} write */
  const quotient = (write) =>
    fraction(
      [write(a, 0), terms.map(([l, u]) => [" − ", write(l, 2), "·", write(u, 2)])],
      pivot && write(pivot, 0),
    );
  const bare = (/** @type {string} */ text) => text.replace("≈", "");
  const texts = [a, ...terms.flat(), pivot || a].map(([, , text]) => text);
  const sign = [...texts, value].some((text) => text.startsWith("≈")) ? "≈" : "=";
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
