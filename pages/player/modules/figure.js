// The network as a figure of the method page.

import { el } from "./dom.js";
import { networkScene } from "./scenes.js";

/** @import { Tour } from "./types.js" */

/** @param {{parentElement: ParentNode, data: {tour: Tour}}} context */
export function draw({ parentElement, data }) {
  parentElement.querySelector(".player")?.remove();
  parentElement.appendChild(el("div", { class: "player" }, networkScene(data.tour)));
}
