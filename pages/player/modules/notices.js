// What the player has to say: of a breakdown, of the last change, and of edits that are not in use.

import { breakdownReason } from "./captions.js";
import { sentenceOf } from "./changes.js";
import { el, setChildren } from "./dom.js";
import { asked } from "./editing.js";
import { moved } from "./events.js";
import { isZeroPivot } from "./network.js";
import { currentCell, isSecret, isUnconfirmed } from "./state.js";

/**
 * @import { Network } from "./network.js"
 * @import { Dispatch, State } from "./state.js"
 * @import { Cell } from "./types.js"
 */

/** None of these takes room from the table or from A, so nothing moves when one appears. */
export class Notices {
  /** @type {Map<Element, unknown[]>} Each node was last drawn from these. */
  inputs = new Map();

  /** @param {Dispatch} dispatch */
  constructor(dispatch) {
    this.dispatch = dispatch;
    this.breakdown = el("p", { class: "notice", role: "status" });
    this.change = el("p", { class: "change", role: "status" });
    this.mistakes = el("div", { class: "mistakes", role: "alert" });
    this.waiting = el("p", { class: "waiting", role: "status" });
  }

  /** @param {State} state */
  draw(state) {
    const { network, change, data, remark } = state;
    const current = currentCell(state);
    const broken = network?.broken.filter((cell) => !isSecret(state, cell)) ?? [];
    const cell = broken.find((each) => each === current) ?? broken[0];
    const notice = () => network && cell && this.wayOut(state, network, cell, cell === current);
    this.update(this.breakdown, [cell, cell === current], notice);
    this.update(this.change, [change], () => sentenceOf(change));
    const lines = [...(data.refused ?? []).map(({ message }) => message), remark].filter(Boolean);
    this.update(this.mistakes, [lines.join()], () => lines.map((line) => el("p", {}, line)));
    const isWaiting = isUnconfirmed(state);
    const waiting =
      "The server has not confirmed your edit, so the table is still the old one. The edit is kept, and sent again when the server is back.";
    this.update(this.waiting, [isWaiting], () => isWaiting && waiting);
  }

  /**
   * A screen reader would repeat a notice that is written again.
   * @param {Element} node
   * @param {unknown[]} inputs
   * @param {() => import("./dom.js").Child} content
   */
  update(node, inputs, content) {
    if (this.inputs.get(node)?.every((input, i) => input === inputs[i])) return;
    this.inputs.set(node, inputs);
    setChildren(node, content());
  }

  /**
   * Give the reason for a breakdown, the way to its working, and a way out.
   * @param {State} state
   * @param {Network} network
   * @param {Cell} cell
   * @param {boolean} isShown
   */
  wayOut({ data: { content, isOffline, isSingular } }, network, cell, isShown) {
    const { dispatch } = this;
    /** @type {(text: string, onclick: () => void, kind?: string) => HTMLElement} */
    const button = (text, onclick, kind = "primary") =>
      el("button", { class: kind, onclick }, text);
    const show = () => dispatch(moved, network.order.indexOf(cell) + 1);
    const remedy = !isZeroPivot(cell) && content.remedies[cell.side];
    const maySolve = isZeroPivot(cell) && content.hasSolver && !isSingular;
    const way = [
      remedy && button(remedy.label, () => dispatch(asked, "preset", cell.side, remedy.preset)),
      maySolve && button("Let the solver try", () => dispatch(asked, "page", "solve")),
    ];
    const reason = breakdownReason(network, cell);
    const singular = isSingular && " A is singular: check its entries.";
    return [
      el("span", {}, isZeroPivot(cell) ? [reason, singular] : ["Breakdown: ", reason]),
      !isShown && button("Show why", show, ""),
      !isOffline && !network.isFrame && way,
    ];
  }
}
