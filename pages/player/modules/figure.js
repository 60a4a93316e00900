// The network as a figure of the method page.

import { addStyle, el } from "./dom.js";
import { networkScene } from "./scenes.js";

/** @import { Tour } from "./types.js" */

/** @param {{parentElement: ParentNode, data: {tour: Tour, css: string}}} context */
export function draw({ parentElement, data }) {
  addStyle(parentElement, data.css);
  parentElement.querySelector(".player")?.remove();
  parentElement.appendChild(el("div", { class: "player" }, networkScene(data.tour)));
}
