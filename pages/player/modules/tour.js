// The tour's frame: a title, a text and the buttons, around the picture of each step.

import { el, setChildren } from "./dom.js";
import { cornerScene, equationScene, firstCellScene, pathsScene, rampsScene } from "./scenes.js";

/** @import { Tour } from "./types.js" */

/** @type {((tour: Tour) => HTMLElement)[]} */
const SCENES = [
  (tour) => equationScene(tour.elimination),
  rampsScene,
  pathsScene,
  firstCellScene,
  cornerScene,
  (tour) => equationScene(tour.cascade),
];
export const TOUR_STEPS = SCENES.length;

export class TourView {
  number = 0;

  /**
   * @param {(number: number) => void} go Step 0 leaves the tour, and one past the last ends it.
   * @param {(page: string) => void} goToPage
   */
  constructor(go, goToPage) {
    this.links = [
      el("button", { onclick: () => goToPage("residual") }, "Watch the solve →"),
      el("button", { onclick: () => goToPage("eigenvalues") }, "See the eigenvalues →"),
    ];
    this.next = el("button", { class: "primary", onclick: () => go(this.number + 1) });
    this.counter = el("span", { class: "counter" });
    this.title = el("h2");
    this.text = el("p");
    this.scene = el("div");
    this.footer = el("div", { class: "footer" });
    const back = el("button", { onclick: () => go(this.number - 1) }, "Back");
    const leave = el("button", { onclick: () => go(0) }, "Leave the tour");
    const bar = el("div", { class: "bar" }, this.title, this.counter, back, this.next, leave);
    this.node = el(
      "div",
      { class: "tour", role: "group", "aria-label": "Tour" },
      bar,
      this.text,
      this.scene,
      this.footer,
    );
  }

  /**
   * @param {{tour: Tour, isOffline?: boolean}} data
   * @param {number} number This counts from 1, and 0 shows nothing.
   */
  show({ tour, isOffline }, number) {
    if (number === this.number) return;
    this.number = number;
    setChildren(this.scene, number > 0 && SCENES[number - 1](tour));
    if (!number) return;
    const isLast = number === TOUR_STEPS;
    this.title.textContent = tour.steps[number - 1].title;
    this.text.textContent = tour.steps[number - 1].text;
    this.counter.textContent = `${number} / ${TOUR_STEPS}`;
    this.next.textContent = isLast ? "Fill the table" : "Next";
    const note = el(
      "span",
      {},
      "The tour keeps to this small example, whichever matrix is chosen.",
    );
    setChildren(this.footer, note, isLast && !isOffline && this.links);
  }
}
