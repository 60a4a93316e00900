// A by itself, for a matrix that has no table to play.

import { el } from "./dom.js";
import { EntriesView } from "./entries.js";

/**
 * @import { Send } from "./mount.js"
 * @import { Entries } from "./types.js"
 * @typedef {{entries: Entries, adopted: number, mistake: string}} Data
 */

/** @type {{node: HTMLElement, view: EntriesView, mistake: HTMLElement} | undefined} */
let shown;

/** @param {{parentElement: ParentNode, data: Data, setTriggerValue: Send}} context */
export function draw({ parentElement, data, setTriggerValue }) {
  if (shown?.node.parentNode !== parentElement) {
    const nothing = () => {};
    const view = new EntriesView(nothing, nothing, setTriggerValue);
    const mistake = el("p", { class: "caption alarm", role: "alert" });
    // Streamlit would take a typed r or c for its own shortcuts.
    const onkeydown = (/** @type {Event} */ event) => event.stopPropagation();
    const node = el("div", { class: "player alone", onkeydown }, view.node, mistake);
    shown = { node: parentElement.appendChild(node), view, mistake };
  }
  const { node, view, mistake } = shown;
  view.receive(data.entries, data.adopted);
  mistake.textContent = data.mistake;
  return () => node.remove();
}
