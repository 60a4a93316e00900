// Predict mode: the question for the next cell, and the reply to an answer.

import { el, setChildren } from "./dom.js";
import { usual } from "./numbers.js";
import { HINTS } from "./quiz.js";
import { equals, nameOf } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Quiz } from "./quiz.js"
 * @import { Cell } from "./types.js"
 */

export class PredictView {
  /** @type {Cell | undefined} */
  cell;

  /**
   * @param {(text: string) => void} onGuess
   * @param {() => void} onGiveUp
   * @param {() => void} [onHint] Without this there are no hints, and no tally.
   */
  constructor(onGuess, onGiveUp, onHint) {
    this.question = el("span");
    this.input = el("input", { autocomplete: "off", spellcheck: "false", placeholder: "Answer" });
    this.hint = el("button", { type: "button", hidden: !onHint && "", onclick: onHint });
    this.feedback = el("span", { role: "status" });
    this.score = el("span", { class: "tally", hidden: !onHint && "" });
    /** @param {Event} event */
    const onsubmit = (event) => {
      event.preventDefault();
      onGuess(this.input.value);
      this.input.select();
    };
    this.form = el(
      "form",
      { onsubmit },
      el("label", {}, this.question, this.input),
      el("button", { class: "primary" }, "Check"),
      this.hint,
      el("button", { type: "button", onclick: onGiveUp }, "Show me"),
    );
    this.node = el("div", { class: "predict" }, this.form, el("p", {}, this.feedback, this.score));
  }

  /**
   * @param {Quiz} quiz
   * @param {Cell} [cell] There is none to ask for when the table is complete.
   */
  draw(quiz, cell) {
    if (cell !== this.cell) this.input.value = "";
    else if (quiz === this.quiz) return;
    this.cell = cell;
    this.quiz = quiz;
    const { hints, tally } = quiz;
    this.form.hidden = !cell;
    if (cell) setChildren(this.question, "What is ", nameOf(cell), "?");
    this.hint.textContent = `Hint (${HINTS - hints})`;
    this.hint.ariaDisabled = String(hints === HINTS);
    this.score.textContent = `${tally.right} right · ${tally.wrong} wrong · ${tally.shown} shown`;
    setChildren(this.feedback, reply(quiz, !this.hint.hidden && hints < HINTS));
  }
}

/**
 * @param {Quiz} quiz
 * @param {boolean} hasHint
 * @returns {Child}
 */
function reply({ outcome, cell, guess = "", slip }, hasHint) {
  if (!outcome || !cell) return "";
  const answer = [nameOf(cell), cell.value ? `${equals(usual(cell.value))}.` : " has no value."];
  const names = slip && "cells" in slip && slip.cells.map(nameOf);
  const advice = {
    path: ["That leaves out the path ", names, ", which is drawn."],
    division: ["That is not yet divided by the rest of its own path, ", names, "."],
    sum: "That adds the other paths. They have to be subtracted.",
    sign: "Its size is right, but its sign is wrong.",
    none: `Try again${hasHint ? ", or take a hint" : ""}.`,
  };
  return {
    right: ["✓ Right: ", answer],
    shown: answer,
    wrong: [`✗ Not ${guess.trim()}. `, advice[slip?.kind ?? "none"]],
    rough: "Close. Give one more digit, or the fraction.",
    unreadable: "Type a number such as 7/3 or -0.5, or none if the cell has no value.",
  }[outcome];
}
