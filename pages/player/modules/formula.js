// The formula for one cell: the sum over all paths, solved for the unknown, and with its numbers.

import { captionOf, pathsCaption, question } from "./captions.js";
import { el, setChildren, svg } from "./dom.js";
import { eliminationLines } from "./elimination.js";
import { usual } from "./numbers.js";
import { divisorOf, givenOf, otherPaths, ownPath } from "./paths.js";
import { bare, fraction, line, nameOf, operand, signOf, symbol } from "./typeset.js";
import { route, span } from "./wires.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Network } from "./network.js"
 * @import { Cell } from "./types.js"
 * @typedef {object} Options
 * @property {number} [level]
 * @property {string} [preface] This goes before the caption.
 * @property {boolean} [isOfEntry] It says where the cell's entry of L or U comes from.
 * @property {number} [unfolded] So many more terms show than at first.
 */

/** How much of a formula shows. Each level adds to the one before. */
export const LEVELS = { question: 0, paths: 1, symbols: 2, numbers: 3, result: 4 };

const FACTORS_SHOWN = 17; // A longer sum is folded. A pentadiagonal matrix has none.
const FACTORS_FOLDED = 10; // It then begins with so many.
const TERMS_UNFOLDED = 20; // Each click unfolds this many.
const LONGEST_WORKING = 64; // Numbers with more characters than this are given by their totals.
const SHORT_WORKING = 24; // Only so few leave room for the steps in between.
const MOST_APART = 10; // More pictures of paths than this would not fit beside the table.

export class FormulaView {
  /** @param {(path: Cell[]) => void} onTrace */
  constructor(onTrace) {
    this.onTrace = onTrace;
    this.node = el("div", {
      class: "formula",
      tabindex: 0,
      role: "group",
      "aria-label": "The formula",
    });
  }

  /** @param {string} text */
  say(text) {
    setChildren(this.node, el("p", { class: "caption" }, text));
  }

  /**
   * @param {Network} network
   * @param {Cell} cell
   * @param {Options} options
   */
  show(network, cell, options = {}) {
    const { level = LEVELS.result, preface, isOfEntry, unfolded = 0 } = options;
    const isComplete = level === LEVELS.result;
    const unfold = () => {
      this.show(network, cell, { ...options, unfolded: unfolded + TERMS_UNFOLDED });
      this.node.focus({ preventScroll: true });
    };
    const working = cell.entry && new Working(network, cell, unfolded, unfold, this.onTrace);
    /** @type {Child} */
    let lines = "";
    if (!working) lines = isComplete && !cell.s && eliminationLines(network, cell);
    else if (isOfEntry) lines = [working.sum(), eliminationLines(network, cell)];
    else if (level === LEVELS.paths) lines = pathsApart(network, cell);
    else if (level > LEVELS.paths) {
      const hasNumbers = level >= LEVELS.numbers && cell.kind !== "unknown";
      const hasRoom = !hasNumbers || working.length <= SHORT_WORKING;
      lines = [
        working.sum(),
        hasRoom && working.rearranged(),
        hasNumbers && working.inNumbers(isComplete),
      ];
    }
    const hint = working && level > LEVELS.question ? pathsCaption : question;
    const isAlarm = isComplete && cell.kind === "breakdown";
    const full = isComplete && usual(cell.value).startsWith("≈") && !network.isFrame && cell.value;
    this.node.style.setProperty("--factor", network.columns[cell.x].colour);
    setChildren(
      this.node,
      el(
        "p",
        { class: isAlarm ? "caption alarm" : "caption" },
        preface,
        (isComplete ? captionOf : hint)(network, cell),
      ),
      lines,
      full && el("details", {}, el("summary", {}, "Full value"), el("code", {}, full[0])),
    );
  }
}

/** The three lines of a step. */
class Working {
  /**
   * @param {Network} network
   * @param {Cell} cell
   * @param {number} unfolded
   * @param {() => void} onUnfold
   * @param {(path: Cell[]) => void} onTrace
   */
  constructor(network, cell, unfolded, onUnfold, onTrace) {
    this.cell = cell;
    this.isUnfolded = unfolded > 0;
    this.onUnfold = onUnfold;
    this.onTrace = onTrace;
    this.given = givenOf(network, cell);
    this.own = ownPath(network, cell);
    this.divisor = divisorOf(network, cell);
    const listed = otherPaths(network, cell, FACTORS_SHOWN + unfolded + 1);
    const most = listed.flat().length > FACTORS_SHOWN ? FACTORS_FOLDED : FACTORS_SHOWN;
    let factors = 0;
    const atFirst = listed.filter((path) => (factors += path.length) <= most).length;
    this.terms = listed.slice(0, atFirst + unfolded);
    this.canUnfold = listed.length > this.terms.length;
    this.folded = (cell.paths ?? 1) - 1 - this.terms.length;
    this.length = Math.max(
      this.terms.map(numbers).join(" − ").length,
      numbers(this.divisor).length,
    );
    this.more = `${this.folded.toLocaleString("en")} more`;
  }

  sum() {
    const terms = this.terms.map((term) => [this.product(term, "term", symbols(term)), " + "]);
    const fold =
      this.canUnfold && el("button", { class: "fold", onclick: this.onUnfold }, this.more);
    const unknown = el("span", { class: "unknown" }, nameOf(this.cell));
    const rest = this.divisor.length > 0 && el("span", { class: "divisor" }, symbols(this.divisor));
    // The factors stand in the order in which the path meets them.
    const own = this.product(
      this.own,
      "own-path",
      this.cell.side === "lower" ? [unknown, rest] : [rest, unknown],
    );
    const sum = el("span", {}, terms, this.folded > 0 && [fold || this.more, " + "], own);
    return line("The paths", this.entryName(), "=", sum);
  }

  rearranged() {
    const node = line(
      "Rearranged",
      nameOf(this.cell),
      "=",
      this.quotient(this.entryName(), symbols),
    );
    node.classList.add("rearranged");
    return node;
  }

  /** @param {boolean} withResult */
  inNumbers(withResult) {
    const { cell, terms, divisor, length } = this;
    const [name, given, value] = [nameOf(cell), usual(this.given.value), usual(cell.value)];
    const entry = el("span", { class: "entry" }, bare(given));
    const isLong = (this.folded > 0 || length > LONGEST_WORKING) && !this.isUnfolded;
    const result = el(
      "strong",
      { class: value ? "result" : "result alarm" },
      bare(value) || "no value",
    );
    const outcome = (/** @type {string} */ sign) =>
      withResult && el("span", { class: "outcome" }, value && signOf([sign, value]), " ", result);
    if (isLong && cell.totals) {
      const [others, , denominator] = cell.totals;
      const title = "The other paths, added up. Click to see them.";
      const total = el(
        "button",
        { class: "total", title, onclick: this.onUnfold },
        operand(bare(others), 1),
      );
      const below = divisor.length > 0 && this.product(this.own, "divisor", bare(denominator));
      const quotient = fraction([entry, cell.paths !== 1 && [" − ", total]], below);
      const sign = signOf([given, others, denominator]);
      return line("In numbers", name, sign, quotient, outcome(sign));
    }
    // A frame of a drag has no totals, so a folded working leaves only its result.
    if (
      withResult &&
      ((isLong && this.folded > 0) || (!terms.length && !divisor.length && value === given))
    )
      return line("In numbers", name, signOf([value]), result);
    const sign = signOf([given, ...[...terms.flat(), ...divisor].map((each) => usual(each.value))]);
    const hasRoom =
      withResult &&
      sign === "=" &&
      divisor.length > 0 &&
      terms.length > 0 &&
      given.length + length <= SHORT_WORKING;
    const [numerator, denominator] = (hasRoom && cell.totals?.slice(1)) || [];
    const between = numerator &&
      signOf([numerator, denominator]) === "=" && [
        el("span", {}, "="),
        fraction(numerator, denominator),
      ];
    return line("In numbers", name, sign, this.quotient(entry, numbers), between, outcome(sign));
  }

  /**
   * @param {Child} entry
   * @param {(path: Cell[]) => Child} write
   */
  quotient(entry, write) {
    const terms = this.terms.map((term) => [" − ", this.product(term, "term", write(term))]);
    const divisor =
      this.divisor.length > 0 && this.product(this.own, "divisor", write(this.divisor));
    return fraction([entry, terms, this.folded > 0 && ` − ${this.more}`], divisor);
  }

  /**
   * Pointing at a product, or focusing it, traces its path.
   * @param {Cell[]} path
   * @param {string} kind
   * @param {Child} content
   */
  product(path, kind, content) {
    const [on, off] = [() => this.onTrace(path), () => this.onTrace([])];
    const events = { onpointerenter: on, onpointerleave: off, onfocus: on, onblur: off };
    return el("span", { class: kind, tabindex: 0, ...events }, content);
  }

  entryName() {
    return el("span", { class: "entry" }, symbol(this.given.letter, String(this.cell.entry)));
  }
}

/** @param {Cell[]} path A long product may break across lines. */
function symbols(path) {
  return path.map((cell, i) => [nameOf(cell), i % 4 === 3 && el("wbr")]);
}

/** @param {Cell[]} path */
function numbers(path) {
  const factors = path.map(({ value }) => operand(bare(usual(value)), path.length));
  return factors.join(path.length > 3 ? "·\u200b" : "·");
}

/**
 * On the network the paths overlap, so a hint gives each a small picture of its own.
 * @param {Network} network
 * @param {Cell} cell
 */
function pathsApart(network, cell) {
  const others = otherPaths(network, cell, MOST_APART);
  if (!others.length || others.length === MOST_APART) return null;
  const paths = [...others, ownPath(network, cell)];
  const [top, bottom] = [
    Math.min(...paths.flat().map(({ m }) => m - 1)),
    Math.max(...(cell.entry ?? [])),
  ];
  const level = Array.from(
    { length: bottom - top + 1 },
    (_, i) => `M0 ${top + i}H${span(network)}`,
  );
  const viewBox = `0 ${top - 0.15} ${span(network)} ${bottom - top + 0.3}`;
  const pictures = paths.map((path, index) =>
    el(
      "figure",
      {},
      svg(
        "svg",
        { viewBox, preserveAspectRatio: "none", "aria-hidden": "true" },
        svg("path", { class: "wires", d: level.join("") }),
        svg("path", { class: index < others.length ? "other" : "own", d: route(network, path) }),
      ),
      el("figcaption", {}, path.map(nameOf)),
    ),
  );
  return el("div", { class: "apart" }, pictures);
}
