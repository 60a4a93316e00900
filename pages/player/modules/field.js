// The one text field, which lies over the boxed cell or the entry of A that is being typed.

import { el } from "./dom.js";
import { closed } from "./editing.js";

/** @import { Dispatch, State } from "./state.js" */

export class Field {
  /** @type {State["typing"]} */
  typing = null;

  /** @param {Dispatch} dispatch */
  constructor(dispatch) {
    /** @type {HTMLInputElement} */
    this.input = el("input", {
      class: "typing",
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      enterkeyhint: "next",
      // Removing the field blurs it too, which is no news.
      onblur: () => this.typing && dispatch(closed, this.input.value),
    });
  }

  /**
   * @param {State["typing"]} typing
   * @param {HTMLElement} [node] The field lies over this.
   */
  draw(typing, node) {
    const { input } = this;
    if (typing === this.typing) return;
    this.typing = null;
    // Removing the field inside its own blur would remove it twice.
    if (!typing || !node) return queueMicrotask(() => this.typing || input.remove());
    const [i, j] = typing.place.split(",");
    input.ariaLabel = j ? `Row ${i}, column ${j} of A` : `Type ${node.firstChild?.textContent}`;
    input.value = typing.text;
    node.append(input);
    input.focus({ preventScroll: true });
    if (typing.isSelected) input.select();
    this.typing = typing;
  }
}
