// The formula for one cell: the sum over all paths, solved for the unknown, and with its numbers.

import { el, setChildren } from "./dom.js";
import { countOtherPaths, factorSymbol, factorText, otherPaths, ownPath } from "./paths.js";
import { pathsApart } from "./slips.js";
import { equals, filled, fraction, line, operand, symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Cell, Table } from "./types.js"
 */

/** How much of a formula shows. Each level adds to the one before. */
export const LEVELS = { question: 0, paths: 1, symbols: 2, numbers: 3, result: 4 };

const FACTORS_SHOWN = 12; // A longer sum is folded.
const TERMS_UNFOLDED = 20; // Each click unfolds this many.
const LONGEST_WORKING = 44; // Numbers with more characters than this are given by their totals.

export class FormulaView {
  /** @param {(cells: number[]) => void} onTrace */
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

  /** @param {string} words These go before the caption. */
  preface(words) {
    this.node.firstElementChild?.prepend(words);
  }

  /** @param {HTMLElement} lines These say where a given number comes from, in its line's place. */
  addSource(lines) {
    const given = this.node.querySelector(".given");
    if (given) return given.replaceWith(lines);
    // For an entry of L, they take the room of the working for its cell.
    for (const other of [...this.node.querySelectorAll(".line")].slice(1)) other.remove();
    this.node.querySelector(".line")?.after(lines);
  }

  /**
   * @param {Table} table
   * @param {Cell} cell
   * @param {number} level
   * @param {number} unfolded So many more terms show than at first.
   */
  show(table, cell, level = LEVELS.result, unfolded = 0) {
    const column = table.columns[cell.s];
    const isComplete = level === LEVELS.result;
    const isUsual = cell.entry && (["computed", "pivot"].includes(cell.kind) || !isComplete);
    const template =
      level === LEVELS.question
        ? table.captions.asked
        : isUsual
          ? usualCaption(table, cell)
          : table.captions[cell.kind];
    const isAlarm = isComplete && cell.kind === "breakdown";
    const unfold = () => {
      this.show(table, cell, level, unfolded + TERMS_UNFOLDED);
      this.node.focus({ preventScroll: true });
    };
    const working = cell.entry && new Working(table, cell, unfolded, unfold, this.onTrace);
    this.node.style.setProperty("--factor", column.colour);
    setChildren(
      this.node,
      el("p", { class: isAlarm ? "caption alarm" : "caption" }, caption(table, cell, template)),
      working && level === LEVELS.paths && pathsApart(table, cell),
      working && level >= LEVELS.symbols && [working.sum(), working.rearranged()],
      working &&
        level >= LEVELS.numbers &&
        cell.kind !== "unknown" &&
        working.inNumbers(isComplete),
      !working &&
        cell.text &&
        el("div", { class: "given" }, [
          line("Given", symbol(table.symbol, cell.k), sign([cell.text]), result(cell)),
        ]),
      isComplete &&
        cell.full &&
        el("details", {}, el("summary", {}, "Full value"), el("code", {}, cell.full)),
    );
  }
}

/** The three lines of a computed cell. */
class Working {
  /**
   * @param {Table} table
   * @param {Cell} cell
   * @param {number} unfolded
   * @param {() => void} onUnfold
   * @param {(cells: number[]) => void} onTrace
   */
  constructor(table, cell, unfolded, onUnfold, onTrace) {
    this.table = table;
    this.cell = cell;
    this.isUnfolded = unfolded > 0;
    this.onUnfold = onUnfold;
    this.onTrace = onTrace;
    this.own = ownPath(table, cell);
    this.divisor = this.own.slice(1);
    this.terms = otherPaths(table, cell, Math.floor(FACTORS_SHOWN / this.own.length) + unfolded);
    this.folded = countOtherPaths(table, cell) - this.terms.length;
  }

  sum() {
    const terms = this.terms.map((term) => [this.product(term, "term", this.symbols(term)), " + "]);
    const fold = this.folded > 0 && [
      el("button", { class: "fold", onclick: this.onUnfold }, `${this.folded} more`),
      " + ",
    ];
    const rest =
      this.divisor.length > 0 && el("span", { class: "divisor" }, this.symbols(this.divisor));
    const own = this.product(this.own, "own-path", [
      el("span", { class: "unknown" }, this.name()),
      rest,
    ]);
    return line(
      "The paths",
      entryName(this.table, this.cell),
      "=",
      el("span", {}, terms, fold, own),
    );
  }

  rearranged() {
    const quotient = this.quotient(entryName(this.table, this.cell), (cells) =>
      this.symbols(cells),
    );
    const node = line("Rearranged", this.name(), "=", quotient);
    node.classList.add("rearranged");
    return node;
  }

  /** @param {boolean} withResult */
  inNumbers(withResult) {
    const { cell, terms, divisor } = this;
    const l = el("span", { class: "entry" }, plain(cell.l));
    const length = Math.max(
      terms.map((term) => this.numbers(term)).join(" − ").length,
      this.numbers(divisor).length,
    );
    const isLong = (this.folded > 0 || length > LONGEST_WORKING) && !this.isUnfolded;
    const read = [cell.l, ...[...terms.flat(), ...divisor].map((k) => factorText(this.table, k))];
    // A frame of a drag has no totals, so a long working leaves only its result.
    if (isLong && !cell.denominator && withResult)
      return line("In numbers", this.name(), sign([cell.text]), result(cell));
    if (withResult && !terms.length && !divisor.length && cell.text === cell.l)
      return line("In numbers", this.name(), sign([cell.text]), result(cell));
    const isTotalled = isLong && cell.denominator;
    const quotient = isTotalled ? this.totals(l) : this.quotient(l, (cells) => this.numbers(cells));
    // From A the sum is longer, and leaves no room for this step in between.
    const hasRoom = withResult && !isTotalled && !this.table.isFromA;
    const isDivided = hasRoom && cell.numerator && divisor.length > 0 && terms.length > 0;
    return line(
      "In numbers",
      this.name(),
      sign(isTotalled ? [cell.l, cell.others, cell.denominator] : read),
      quotient,
      isDivided && [
        el("span", {}, sign(read)),
        fraction(plain(cell.numerator), plain(cell.denominator)),
      ],
      withResult &&
        el("span", { class: "outcome" }, cell.text && sign([cell.text]), " ", result(cell)),
    );
  }

  /**
   * @param {Child} entry
   * @param {(cells: number[]) => Child} write
   */
  quotient(entry, write) {
    const terms = this.terms.map((term) => [" − ", this.product(term, "term", write(term))]);
    const divisor =
      this.divisor.length > 0 && this.product(this.own, "divisor", write(this.divisor));
    return fraction([entry, terms, this.folded > 0 && ` − ${this.folded} more`], divisor);
  }

  /** @param {Child} entry */
  totals(entry) {
    const { others, denominator } = this.cell;
    const rest = others && this.terms.length > 0 && [
      " − ",
      el("span", { class: "total", title: "The other paths, added up" }, operand(plain(others), 1)),
    ];
    return fraction(
      [entry, rest],
      this.divisor.length > 0 && this.product(this.own, "divisor", plain(denominator)),
    );
  }

  /**
   * Pointing at a product, or focusing it, traces its path.
   * @param {number[]} path
   * @param {string} kind
   * @param {Child} content
   */
  product(path, kind, content) {
    const [on, off] = [() => this.onTrace(path), () => this.onTrace([])];
    return el(
      "span",
      {
        class: kind,
        tabindex: 0,
        onpointerenter: on,
        onpointerleave: off,
        onfocus: on,
        onblur: off,
      },
      content,
    );
  }

  name() {
    return symbol(this.table.symbol, this.cell.k);
  }

  /** @param {number[]} cells A long product may break across lines. */
  symbols(cells) {
    return cells.map((k, i) => [factorSymbol(this.table, k), i % 4 === 3 && el("wbr")]);
  }

  /** @param {number[]} cells */
  numbers(cells) {
    const factors = cells.map((k) => operand(plain(factorText(this.table, k)), cells.length));
    return factors.join(cells.length > 3 ? "·\u200b" : "·");
  }
}

/**
 * @param {Table} table
 * @param {Cell} cell
 * @param {string} template
 */
export function caption(table, cell, template) {
  return filled(template, {
    name: () => symbol(table.symbol, cell.k),
    m: () => cell.m,
    paths: () => countOtherPaths(table, cell) + 1,
    from: () => cell.entry?.[0],
    to: () => cell.entry?.[1],
    entry: () => el("span", { class: "entry" }, entrySymbol(table, cell), equals(cell.l ?? "")),
  });
}

/**
 * From A, the number of paths differs between the rows of a column.
 * @param {Table} table
 * @param {Cell} cell
 */
function usualCaption(table, cell) {
  const { isFromA, columns, captions } = table;
  if (!isFromA) return columns[cell.s].caption;
  if (!countOtherPaths(table, cell)) return captions.one;
  return captions.several + (cell.s ? "" : captions.level);
}

/**
 * Return the text that a screen reader speaks for a cell.
 * @param {Table} table
 * @param {Cell} cell
 */
export function spoken(table, cell) {
  const name = `${table.side === "lower" ? "gamma" : "gamma prime"} ${cell.k}`;
  const column = table.columns[cell.s];
  const place = `${name}, row ${cell.m} of ${column.name}`;
  if (!cell.text) return table.captions[cell.kind].replace("{name}", name);
  if (!cell.entry)
    return `${place}, is ${cell.kind === "start" ? "a starting value" : "a pivot"}: ${cell.text}.`;
  const division =
    column.divisor.length && cell.numerator
      ? `${cell.numerator} over ${cell.denominator}, which is `
      : "";
  return `${place}, by the paths from wire ${cell.entry[0]} to wire ${cell.entry[1]}, is ${division}${cell.text}.`;
}

/**
 * @param {Table} table
 * @param {Cell} cell
 */
function entrySymbol(table, cell) {
  return symbol(table.entrySymbol, String(cell.entry));
}

/**
 * @param {Table} table
 * @param {Cell} cell
 */
function entryName(table, cell) {
  return el("span", { class: "entry" }, entrySymbol(table, cell));
}

/** @param {Cell} cell */
function result({ text }) {
  return el("strong", { class: text ? "result" : "result alarm" }, text ? plain(text) : "no value");
}

/**
 * A shortened fraction makes a whole line approximate, which one sign says.
 * @param {(string | undefined)[]} texts
 */
function sign(texts) {
  return texts.some((text) => text?.startsWith("≈")) ? "≈" : "=";
}

function plain(text = "") {
  return text.replace("≈", "");
}
