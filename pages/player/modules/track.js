// The panel of a boxed cell: why it is free, and the track of its values.

import { captionOf } from "./captions.js";
import { el, svg } from "./dom.js";
import { isZeroPivot } from "./network.js";
import { usual } from "./numbers.js";
import { nameOf } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Network } from "./network.js"
 * @import { Cell, Sweep } from "./types.js"
 */

/**
 * @param {Network} network
 * @param {Cell} cell
 * @param {Sweep | undefined} sweep
 * @param {number} index The cell stands in this frame.
 * @returns {Child}
 */
export function startPanel(network, cell, sweep, index) {
  const canDrag = !network.broken.some(isZeroPivot);
  const how = canDrag ? " Drag it sideways, or click it and type." : " Click it and type.";
  const reason = el("p", { class: "caption" }, captionOf(network, cell), how);
  if (!sweep) return reason;
  const [growth, error] = [sweep.growth[index], sweep.error[index]];
  const key = el("span", {}, "Grey: growth. Red line: division by zero.");
  return [
    reason,
    track(sweep, index),
    el(
      "div",
      { class: "scale" },
      el("span", {}, sweep.ends[0]),
      key,
      el("span", {}, sweep.ends[1]),
    ),
    el(
      "div",
      { class: "figures" },
      figure(
        nameOf(cell),
        usual(cell.value),
        growth ? "Large cells turn red" : "No factors: the table breaks down",
      ),
      figure("Growth", growth || "∞", "The factors are so many times A’s size"),
      figure("Residual", error || "none", `Ax misses b by this share, in ${sweep.arithmetic}`),
    ),
  ];
}

/**
 * @param {Sweep} sweep
 * @param {number} index
 */
function track({ values, heights, breakdowns }, index) {
  const x = (/** @type {number} */ place) => (100 * place) / (values.length - 1);
  const curve = heights.map((height, place) => `${x(place)},${28 - 26 * height}`);
  const label = `The growth along the values, and ${breakdowns.length} breakdowns`;
  return svg(
    "svg",
    {
      class: "track",
      viewBox: "0 0 100 32",
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": label,
    },
    svg("polygon", { points: `0,32 ${curve.join(" ")} 100,32` }),
    svg("path", {
      class: "breakdowns",
      d: breakdowns.map((place) => `M${x(place)} 0V32`).join(""),
    }),
    svg("path", { class: "marker", d: `M${x(index)} 0V32` }),
  );
}

/**
 * @param {Child} label
 * @param {Child} value
 * @param {string} about
 */
function figure(label, value, about) {
  return el(
    "div",
    {},
    el("span", { class: "label" }, label),
    el("strong", {}, value),
    el("span", { class: "about" }, about),
  );
}
