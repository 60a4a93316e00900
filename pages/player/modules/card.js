// The card beside the table. It explains the cell that the user attends to, or the current one.

import { introduction } from "./captions.js";
import { el, setChildren } from "./dom.js";
import { guessed, hinted, revealed, set } from "./events.js";
import { FormulaView, LEVELS } from "./formula.js";
import { placeOf } from "./network.js";
import { PredictView } from "./predict.js";
import { askedCell, attention, frameIndex, isFilled } from "./state.js";
import { startPanel } from "./track.js";

/**
 * @import { Dispatch, State } from "./state.js"
 * @import { Forms } from "./types.js"
 */

export class Card {
  /** @type {unknown[]} The formula was last drawn from these. */
  inputs = [];

  /**
   * @param {Dispatch} dispatch
   * @param {(forms: Forms) => string} formOf The table shows its numbers in this form.
   */
  constructor(dispatch, formOf) {
    this.quiz = new PredictView(
      (text) => dispatch(guessed, text, formOf),
      () => dispatch(revealed),
      () => dispatch(hinted),
    );
    this.formula = new FormulaView((traced) => dispatch(set, { traced }));
    this.start = el("div", { class: "drag" });
    this.node = el("div", { class: "card" }, this.quiz.node, this.formula.node, this.start);
  }

  /** @param {State} state */
  draw(state) {
    const { network, predict, quiz } = state;
    if (!network) return;
    this.quiz.node.hidden = !predict;
    if (predict) this.quiz.draw(quiz, askedCell(state));
    const { chosen, cell, isEntry, isAsked } = attention(state);
    const sweep = cell?.kind === "start" ? state.data.frames[placeOf(cell)] : undefined;
    // Typing into an entry of A takes pointing at it, which must not give its cell away.
    const isWithheld = cell && isEntry && network.source === "a" && !isFilled(state, cell);
    const level = isAsked ? quiz.hints : isWithheld ? LEVELS.symbols : LEVELS.result;
    const old = chosen && !network.isFrame && state.change.old.get(chosen.id);
    const ahead = chosen && !isFilled(state, chosen) && chosen.value ? "Looking ahead: " : "";
    const preface = ahead + (old ? `It was ${old} before the change. ` : "");
    const isOfEntry = isEntry && network.source === "l" && !isAsked;
    const inputs = [network, cell, sweep, level, preface, isOfEntry];
    if (inputs.every((input, i) => input === this.inputs[i])) return;
    this.inputs = inputs;
    const isStart = cell?.kind === "start";
    this.formula.node.hidden = isStart;
    setChildren(
      this.start,
      isStart && startPanel(network, cell, sweep, frameIndex(state, placeOf(cell))),
    );
    if (cell && !isStart) this.formula.show(network, cell, { level, preface, isOfEntry });
    else this.formula.say(introduction(network));
  }
}
