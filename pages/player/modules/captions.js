// The sentences that explain a cell.

import { el } from "./dom.js";
import { isZeroPivot } from "./network.js";
import { usual } from "./numbers.js";
import { givenOf, ownPath, zerosOf } from "./paths.js";
import { equals, nameOf, symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Network } from "./network.js"
 * @import { Cell } from "./types.js"
 */

/** @param {Network} network */
export function introduction({ source, order, p, q }) {
  if (!order.length)
    return "There is nothing to compute: every cell is a pivot or a starting value.";
  if (source === "a")
    return "The paths from left to right add up to the entries of A. Each entry brings one new cell, the pivots too. Press Play or Next.";
  const known = Math.max(p, q) > 1 ? "The pivots and the boxed starting data" : "The pivots";
  const matrix = q < 2 ? "L" : p ? "L, or of U on the right" : "U";
  return `${known} are known. Each other cell is a ramp between two wires, and follows from one entry of ${matrix}. Press Play or Next.`;
}

/**
 * @param {Network} network
 * @param {Cell} cell
 * @returns {Child}
 */
export function captionOf(network, cell) {
  const name = nameOf(cell);
  if (cell.kind === "start") {
    const matrix = network.source === "a" ? "A" : cell.side === "lower" ? "L" : "U";
    return [
      "The straight line through ",
      name,
      ` runs off the top, so no entry of ${matrix} fixes it.`,
    ];
  }
  if (cell.kind === "breakdown") return breakdownReason(network, cell);
  if (cell.kind === "free")
    return ["This is 0/0, so any value would do for ", name, ". The method takes 0."];
  if (cell.kind === "unknown") return [name, " is never reached: the table breaks down before it."];
  if (cell.entry) return pathsCaption(network, cell);
  return [name, ` is pivot ${cell.m} of A = LU, from elimination. No choice changes it.`];
}

/**
 * This says no more than a question may.
 * @param {Network} network
 * @param {Cell} cell
 * @returns {Child}
 */
export function question(network, cell) {
  if (!cell.entry) return [nameOf(cell), ` is pivot ${cell.m} of A = LU, from elimination.`];
  return [
    opening(network, cell, "the paths"),
    wiresOf(cell),
    " add up to ",
    entryOf(network, cell),
    ".",
  ];
}

/**
 * @param {Network} network
 * @param {Cell} cell
 * @returns {Child}
 */
export function pathsCaption(network, cell) {
  const [name, entry] = [nameOf(cell), entryOf(network, cell)];
  if (cell.paths !== 1) {
    const paths = opening(network, cell, `${cell.paths?.toLocaleString("en")} paths lead`);
    const level = !cell.s && " Its own path is level, so nothing is divided.";
    return [
      paths,
      wiresOf(cell),
      ", and add up to ",
      entry,
      ". Only ",
      name,
      " is unknown.",
      level,
    ];
  }
  const only = [opening(network, cell, "the only path"), wiresOf(cell)];
  if (network.source === "a" || cell.side === "upper") return [only, " is worth ", entry, "."];
  if (ownPath(network, cell).length === 1)
    return [only, " is one ramp, so ", name, " equals ", entry, "."];
  return [only, " is a straight line: a secondary diagonal. Its cells multiply to ", entry, "."];
}

/**
 * @param {Network} network
 * @param {Cell} cell
 * @returns {Child}
 */
export function breakdownReason(network, cell) {
  if (isZeroPivot(cell))
    return [
      "The pivot ",
      nameOf(cell),
      " is zero, whatever the start, so the factorization stops.",
    ];
  const [zero] = zerosOf(network, cell);
  if (zero) return [nameOf(cell), " would be divided by ", nameOf(zero), " = 0."];
  return [
    nameOf(cell),
    network.isFrame
      ? " has no value with these starting data."
      : " is out of this arithmetic’s range.",
  ];
}

/**
 * Return the text that a screen reader speaks for a cell.
 * @param {Network} network
 * @param {Cell} cell
 */
export function spoken(network, cell) {
  const { side, k, m, x, kind, entry, value } = cell;
  if (!value || kind === "breakdown") return el("span", {}, captionOf(network, cell)).textContent;
  const place = `${side === "lower" ? "gamma" : "gamma prime"} ${k}, row ${m} of ${network.columns[x].name}`;
  if (entry) return `${place}, by the paths${wiresOf(cell)}, is ${usual(value)}.`;
  return `${place}, is ${kind === "start" ? "a starting value" : "a pivot"}: ${usual(value)}.`;
}

/**
 * The paths of L or of U cross only their own half of the whole network.
 * @param {Network} network
 * @param {Cell} cell
 * @param {string} words
 */
function opening({ source, isWhole }, { side }, words) {
  if (source === "a" || !isWhole) return words[0].toUpperCase() + words.slice(1);
  return `${side === "lower" ? "Left of the pivots" : "From the pivots on"}, ${words}`;
}

/** @param {Cell} cell */
function wiresOf({ entry }) {
  return ` from wire ${entry?.[0]} to wire ${entry?.[1]}`;
}

/**
 * @param {Network} network
 * @param {Cell} cell
 */
export function entryOf(network, cell) {
  const { letter, value } = givenOf(network, cell);
  const name = symbol(letter, String(cell.entry));
  return el("span", { class: "entry", title: value[0] }, name, equals(usual(value)));
}
