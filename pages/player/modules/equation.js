// An equation is a row of small matrices and signs.

import { classes, el, setChildren } from "./dom.js";

/** @import { MatrixPart, Part, PartEntry } from "./types.js" */

const LONGEST_EQUATION = 170; // With more characters across, only the matrices' shapes are drawn.

/**
 * @param {Part} part
 * @returns {part is MatrixPart}
 */
function isMatrix(part) {
  return typeof part === "object" && "rows" in part;
}

/**
 * Return the width of each column of each part, in characters.
 * @param {Part[]} parts
 */
export function columnWidths(parts) {
  return parts.flatMap((part) => {
    if (!isMatrix(part)) return [3];
    return part.rows[0].map(
      (_, j) => 1.6 + Math.max(1, ...part.rows.map((row) => row[j]?.[0].length ?? 0)),
    );
  });
}

/**
 * Draw the parts in type that fits columns of these widths, and return whether the numbers fit.
 * @param {HTMLElement} node
 * @param {Part[]} parts
 * @param {number[]} widths
 */
export function showEquation(node, parts, widths = columnWidths(parts)) {
  const characters = widths.reduce((sum, width) => sum + width, 2 * parts.length);
  const withNumbers = characters <= LONGEST_EQUATION;
  const rows = Math.max(...parts.map((part) => (isMatrix(part) ? part.rows.length : 1)));
  node.style.cssText = `--characters: ${withNumbers ? characters : 2.4 * (widths.length + parts.length)}; --rows: ${rows}`;
  node.classList.toggle("bare", !withNumbers);
  setChildren(
    node,
    parts.map((part) => partNode(part, withNumbers)),
  );
  return withNumbers;
}

/**
 * @param {Part} part
 * @param {boolean} withNumbers
 */
function partNode(part, withNumbers) {
  if (typeof part === "string") return el("span", { class: "sign" }, part);
  if (!isMatrix(part))
    return el(
      "span",
      { class: "sign arrow", style: `--factor: ${part.colour}` },
      el("small", {}, part.arrow),
      "→",
    );
  const grid = el(
    "div",
    {
      class: classes({ numbers: true, bracketed: !part.heads }),
      style: `--size: ${part.rows[0].length}`,
    },
    withNumbers && part.heads?.map((head) => el("b", {}, head)),
    part.rows.flat().map((entry) => entryNode(entry, withNumbers)),
  );
  return el("figure", {}, grid, el("figcaption", {}, part.name));
}

/**
 * @param {PartEntry} entry
 * @param {boolean} withNumbers
 */
function entryNode(entry, withNumbers) {
  if (!entry) return el("span");
  const [text, colour, isBoxed] = entry;
  if (!colour && withNumbers) return el("span", {}, text);
  return el(
    "span",
    { class: classes({ band: true, boxed: isBoxed }), style: `--factor: ${colour || "gray"}` },
    withNumbers && text,
  );
}
