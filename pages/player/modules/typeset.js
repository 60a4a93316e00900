// The pieces of a formula: symbols, fractions and labelled lines.

import { el } from "./dom.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Cell } from "./types.js"
 */

/**
 * @param {string} letter
 * @param {string | number} index
 */
export function symbol(letter, index) {
  return el("span", { class: "symbol" }, letter, el("sub", {}, index));
}

/** @param {Cell} cell */
export function nameOf({ side, k, kind }) {
  if (kind === "given") return symbol("a", `${k - 1},${k}`);
  return symbol(side === "lower" ? "γ" : "γ′", k);
}

/**
 * One rounded number makes a whole line approximate, which one sign says.
 * @param {string[]} texts
 */
export function signOf(texts) {
  return texts.some((text) => text.startsWith("≈")) ? "≈" : "=";
}

/** @param {string} text */
export function bare(text) {
  return text.replace("≈", "");
}

/**
 * A rounded number starts with ≈, which replaces the equals sign.
 * @param {string} text
 */
export function equals(text) {
  return ` = ${text}`.replace("= ≈", "≈ ");
}

/**
 * @param {string} label
 * @param {Child} left
 * @param {string} sign
 * @param {Child[]} right
 */
export function line(label, left, sign, ...right) {
  return el(
    "div",
    { class: "line" },
    el("span", { class: "label" }, label),
    el("span", { class: "left" }, left),
    el("span", {}, sign),
    el("span", { class: "right" }, right),
  );
}

/**
 * @param {Child} top
 * @param {Child} bottom
 */
export function fraction(top, bottom) {
  if (!bottom) return el("span", {}, top);
  const over = el("span", { class: "spoken" }, ", all over ");
  return el("span", { class: "fraction" }, el("span", {}, top), over, el("span", {}, bottom));
}

/**
 * Brackets keep a sign, a slash or a power of ten from running into its neighbours.
 * @param {string} text
 * @param {number} factors So many factors are in the product.
 */
export function operand(text, factors) {
  const isBare = /^[\d.]+$/.test(text) || (factors === 1 && !/[−+]/.test(text));
  return isBare ? text : `(${text})`;
}
