// What stands with the table to explain it: its legend, and the notice beside a breakdown.

import { el } from "./dom.js";
import { ownPath } from "./paths.js";
import { symbol } from "./typeset.js";

/**
 * @import { Send } from "./mount.js"
 * @import { Table } from "./types.js"
 */

/** @param {Table} table */
export function legend({ p, isFromA }) {
  /** @type {(name: string, text: string) => HTMLElement} */
  const item = (name, text) =>
    el("li", {}, el("span", { class: `swatch ${name}`, "aria-hidden": "true" }), text);
  return el(
    "ul",
    { class: "legend" },
    item("own", "the cell’s own path"),
    (p > 1 || isFromA) && item("other", "other paths"),
    p > 1 && item("boxed", "your choice: drag it"),
  );
}

/**
 * Give the reason for the breakdown at cell k, and a start that avoids it.
 * @param {Table} table
 * @param {number} k
 * @param {Send} [send]
 */
export function breakdownNotice(table, k, send) {
  const { cells, remedy, side, isFrame } = table;
  const zero = ownPath(table, cells[k - 1]).find((other) => cells[other - 1].text === "0");
  const name = (/** @type {number} */ index) => symbol(table.symbol, index);
  const reason = zero
    ? [name(k), " would be divided by ", name(zero), " = 0."]
    : [name(k), " is out of this arithmetic’s range."];
  const onclick = () => send?.("preset", { side, preset: remedy?.preset });
  const wayOut =
    send && remedy && !isFrame && el("button", { class: "primary", onclick }, remedy.label);
  return el("p", { class: "notice" }, el("span", {}, reason), wayOut);
}
