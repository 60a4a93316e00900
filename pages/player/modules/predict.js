// Predict mode: the learner types the next cell.

import { el, setChildren } from "./dom.js";
import { judge } from "./judging.js";
import { explainSlip } from "./slips.js";
import { equals, symbol } from "./typeset.js";

/** @import { Cell, Table } from "./types.js" */

const HINTS = 3; // The paths, the formula and the numbers are each one of the formula's levels.

export class PredictView {
  hints = 0;
  /** @type {number[]} The last answer left out this path. */
  missed = [];
  /** @type {Cell | undefined} */
  cell;
  /** @type {Table | undefined} */
  table;

  /**
   * @param {{right: number, wrong: number, shown: number} | null} tally
   * @param {(() => void) | null} onHint Without this, no hints are offered.
   * @param {() => void} onSettled
   */
  constructor(tally, onHint, onSettled) {
    this.tally = tally;
    this.onHint = onHint;
    this.question = el("span");
    this.input = el("input", {
      autocomplete: "off",
      spellcheck: "false",
      placeholder: "Answer",
    });
    this.hint = el("button", {
      type: "button",
      hidden: !onHint && "",
      onclick: () => {
        this.hints = Math.min(this.hints + 1, HINTS);
        this.missed = [];
        onHint?.();
      },
    });
    this.feedback = el("span", { role: "status" });
    this.score = el("span", { class: "tally" });
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      if (this.check()) onSettled();
    };
    const giveUp = () => {
      this.reveal();
      onSettled();
    };
    this.form = el(
      "form",
      { onsubmit },
      el("label", {}, this.question, this.input),
      el("button", { class: "primary" }, "Check"),
      this.hint,
      el("button", { type: "button", onclick: giveUp }, "Show me"),
    );
    this.node = el("div", { class: "predict" }, this.form, el("p", {}, this.feedback, this.score));
  }

  /**
   * @param {Table} table
   * @param {Cell} [cell] There is none when the table is complete.
   */
  ask(table, cell) {
    if (cell !== this.cell) {
      this.hints = 0;
      this.missed = [];
      this.input.value = "";
    }
    this.table = table;
    this.cell = cell;
    this.form.hidden = !cell;
    if (cell) setChildren(this.question, "What is ", symbol(table.symbol, cell.k), "?");
    this.hint.textContent = `Hint (${HINTS - this.hints})`;
    this.hint.ariaDisabled = String(this.hints === HINTS);
    this.count();
  }

  check() {
    if (!this.table || !this.cell) return false;
    const verdict = judge(this.input.value, this.table, this.cell);
    if (verdict === "right") {
      this.tell("✓ Right: ", "right");
      return true;
    }
    if (verdict === "wrong") this.count("wrong");
    const slip = verdict === "wrong" && explainSlip(this.input.value, this.table, this.cell);
    const hasHint = !this.hint.hidden && this.hints < HINTS;
    const advice = `Try again${hasHint ? ", or take a hint" : ""}.`;
    const replies = {
      wrong: [`✗ Not ${this.input.value.trim()}. `, slip ? slip.words : advice],
      rough: "Close. Give one more digit, or the fraction.",
      unreadable: "Type a number such as 7/3 or -0.5, or none if the cell has no value.",
    };
    setChildren(this.feedback, replies[verdict]);
    this.missed = (slip && slip.path) || [];
    this.onHint?.();
    this.input.select();
    return false;
  }

  reveal() {
    this.tell("", "shown");
  }

  /**
   * @param {string} opening
   * @param {"right" | "shown"} outcome
   */
  tell(opening, outcome) {
    if (!this.table || !this.cell) return;
    const { k, text } = this.cell;
    setChildren(
      this.feedback,
      opening,
      symbol(this.table.symbol, k),
      text ? `${equals(text)}.` : " has no value.",
    );
    this.count(outcome);
  }

  /** @param {"right" | "wrong" | "shown"} [outcome] */
  count(outcome) {
    const { tally } = this;
    if (!tally) return;
    if (outcome) tally[outcome] += 1;
    this.score.textContent = `${tally.right} right · ${tally.wrong} wrong · ${tally.shown} shown`;
  }
}
