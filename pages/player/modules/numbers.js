// Choosing among the forms of a number, and reading one. Only the package writes numbers.

/** @import { Forms } from "./types.js" */

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const PART = `${UNSIGNED}(?:/-?${UNSIGNED})?`;
const NUMBER = new RegExp(`^([-+]?${PART}(?=[-+]|$))?(?:([-+]?)(${PART})?([ij]))?$`);

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
/** @type {Record<string, number>} */
let characterWidths = {};
let measured = (ruler.font = "600 100px sans-serif");

/** @param {Element} node Numbers are measured in this node's font, once it is on the page. */
export function useFontOf(node) {
  const font = `600 100px ${getComputedStyle(node).fontFamily}`;
  if (font === measured) return;
  ruler.font = measured = font;
  characterWidths = {};
}

/**
 * Return a text's width in em.
 * @param {string} text
 */
export function width(text) {
  let sum = 0;
  for (const character of text.slice(0, 40))
    sum += characterWidths[character] ??= ruler.measureText(character).width / 100;
  return sum;
}

/**
 * Every cell follows this rule: the longest form that fits. The layout makes room for the last.
 * @param {Forms} forms
 * @param {number} room This is in em.
 */
export function fit(forms, room) {
  return forms.find((form) => width(form) <= room) ?? forms[forms.length - 1];
}

/**
 * Return the form for a sentence or a formula.
 * @param {Forms} [forms]
 */
export function usual(forms = [""]) {
  return forms[1] ?? forms[0];
}

/**
 * Rewrite a number in ASCII, with a decimal point and without spaces around its signs.
 * @param {string} text
 */
export function normalised(text) {
  return text
    .trim()
    .toLowerCase()
    .replace(/^≈/, "")
    .replace(/[−–⁻]/g, "-")
    .replace(/(·?)10(?=-?[⁰¹²³⁴-⁹])/g, (_, dot) => (dot ? "e" : "1e"))
    .replace(/[⁰¹²³⁴-⁹]/g, (digit) => String(RAISED.indexOf(digit)))
    .replace(/\s*([-+/])\s*/g, "$1")
    .replace(/^(-?\d+),(\d+)$/, "$1.$2");
}

/**
 * Return the real and imaginary parts, or null if the text is not a number.
 * @param {string} text
 */
export function readNumber(text) {
  const match = NUMBER.exec(normalised(text));
  if (!match?.[0]) return null;
  const [, real = "0", sign, imaginary = "1", unit] = match;
  const parts = [quotient(real), unit ? quotient(sign + imaginary) : 0];
  return parts.every(Number.isFinite) ? parts : null;
}

/** @param {string} text */
function quotient(text) {
  const [top, bottom = 1] = text.split("/").map(Number);
  return top / bottom;
}
