// The player of the Darboux transformation. Each step is a frame that the package has computed.

import { el } from "./modules/dom.js";
import { columnWidths, showEquation } from "./modules/equation.js";
import { drawing } from "./modules/mount.js";
import { Stepper } from "./modules/stepper.js";

class TransformationPlayer extends Stepper {
  static restarts = true; // Another matrix has other frames.

  constructor(host, onMove) {
    super(host, "The Darboux transformation, step by step");
    this.onMove = onMove;
    this.name = el("span");
    this.chain = el("div", { class: "chain" });
    this.caption = el("p");
    this.equation = el("div", { class: "equation", tabindex: 0, role: "group", "aria-label": "The table, the matrix and its eigenvalues" });
    this.node.append(el("div", { class: "transformation" }, el("div", { class: "heading" }, this.name, this.chain, this.caption), this.equation));
  }

  get total() {
    return this.frames.length - 1;
  }

  load(frames, step) {
    this.frames = frames;
    // A factor keeps its node from frame to frame, so that it is seen to travel.
    this.factors = new Map(frames[0].product.map(([, colour]) => [colour, el("span", { style: `--factor: ${colour}` })]));
    this.chain.style.setProperty("--count", this.factors.size);
    this.chain.replaceChildren(...this.factors.values());
    const widths = frames.map(({ parts }) => columnWidths(parts));
    this.widths = widths[0].map((_, j) => Math.max(...widths.map((row) => row[j])));
    this.jump(step);
  }

  show() {
    const { name, product, parts, caption, shifts } = this.frames[this.step];
    this.name.textContent = `${name} =`;
    product.forEach(([title, colour], place) => {
      const node = this.factors.get(colour);
      node.textContent = title;
      node.style.setProperty("--place", place);
    });
    this.caption.textContent = caption;
    const withNumbers = showEquation(this.equation, parts, this.widths);
    const widths = [...this.widths];
    for (const grid of this.equation.querySelectorAll(".numbers")) {
      const own = widths.splice(0, Number(grid.style.getPropertyValue("--size")));
      if (withNumbers) grid.style.gridTemplateColumns = own.map((width) => `minmax(${0.52 * width}em, auto)`).join(" ");
    }
    if (shifts) this.shift(parts[0].rows[0].length);
    if (this.isAudible) this.voice.textContent = `Step ${this.step} of ${this.total}. ${caption}`;
    this.onMove();
  }

  // The first column of L comes from the left, and the others from one place to the right.
  shift(columns) {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    const cells = [...this.equation.querySelector(".numbers").children];
    const lefts = cells.slice(0, columns).map((cell) => cell.offsetLeft);
    cells.forEach((cell, index) => {
      const s = index % columns;
      const from = s === columns - 1 ? 1 : s + 1;
      if (s) cell.animate({ translate: [`${lefts[from] - lefts[s]}px`, "0"] }, { duration: 800, easing: "ease-in-out" });
    });
  }
}

export const draw = drawing(TransformationPlayer);
