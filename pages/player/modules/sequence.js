// The lesson's figure: a slider for γ₂, the hidden sequence, and the table beside it.

import { addStyle, classes, el, setChildren, svg } from "./dom.js";

/**
 * @typedef {object} Frame
 * @property {string} text The value of γ₂.
 * @property {number} position Its real part.
 * @property {[number, number][]} terms The real and imaginary parts of y, from term 0.
 * @property {[string, string][]} cells The table from row 1, without the pivots.
 * @property {number} brokenRow This is 0 if the table is whole.
 * @property {string} fate
 * @typedef {object} Content
 * @property {Frame[]} frames
 * @property {boolean} isComplex
 * @property {string} scaled What the terms are divided by.
 * @property {[string, string]} colours
 * @typedef {object} Data
 * @property {Content} content
 * @property {string} css
 * @property {string[]} starts The value of γ₂ in each frame, as a link has it.
 * @property {string} start The slider begins at this one.
 * @property {number} opened This counts the links that the viewer has opened.
 * @typedef {(name: string, value: string) => void} Report
 */

const SNAP = 0.012; // A drag this near to a breakdown value lands on it.
const KEY_STEPS = new Map([
  ["ArrowLeft", -1],
  ["ArrowDown", -1],
  ["ArrowRight", 1],
  ["ArrowUp", 1],
]);

/** @param {{parentElement: ParentNode, data: Data, setTriggerValue: Report}} context */
export function draw({ parentElement, data, setTriggerValue }) {
  addStyle(parentElement, data.css);
  const id = JSON.stringify([data.content.frames[0], data.opened]);
  let node = parentElement.querySelector(".player");
  // A redraw of the page must not move the slider back.
  if (node?.getAttribute("data-id") !== id) {
    node?.remove();
    node = parentElement.appendChild(figure(data, setTriggerValue));
    node.setAttribute("data-id", id);
  }
}

/**
 * @param {Data} data
 * @param {Report} report
 */
function figure({ content, starts, start }, report) {
  const { frames } = content;
  const [low, high] = [frames[0].position, frames[frames.length - 1].position];
  const reach = Math.max(...frames.flatMap(({ terms }) => terms.flat().map(Math.abs)));
  const [value, fate] = [el("output"), el("p", { class: "fate", "aria-live": "polite" })];
  const scene = el("div", { class: "scene" });
  const slider = el("input", { type: "range", min: low, max: high, step: "any" });
  slider.ariaLabel = content.isComplex ? "The real part of γ₂" : "γ₂";
  let index = starts.indexOf(start);

  const show = (/** @type {number} */ next) => {
    index = Math.min(Math.max(next, 0), frames.length - 1);
    const frame = frames[index];
    slider.value = String(frame.position);
    slider.ariaValueText = frame.text;
    value.textContent = `γ₂ = ${frame.text}`;
    fate.textContent = frame.fate;
    fate.classList.toggle("broken", frame.brokenRow > 0);
    setChildren(scene, content.isComplex && plane(frame, reach), table(content, frame, reach));
  };
  slider.addEventListener("input", () => show(nearest(frames, slider.valueAsNumber)));
  // The server hears of a value once the user lets go of it.
  let reported = index;
  const settle = () => {
    if (index !== reported) report("start", starts[index]);
    reported = index;
  };
  for (const type of ["change", "pointerup", "keyup"]) slider.addEventListener(type, settle);
  slider.addEventListener("keydown", (event) => {
    const step = KEY_STEPS.get(event.key);
    if (!step) return;
    event.preventDefault();
    show(index + step);
  });
  show(index);

  const ticks = frames
    .filter(({ brokenRow }) => brokenRow)
    .map(({ position }) => el("i", { style: `left: ${(100 * (position - low)) / (high - low)}%` }));
  const rail = el("div", { class: "rail" }, el("div", { class: "ticks" }, ticks), slider);
  const drag = el("div", { class: "drag" }, el("span", {}, "Drag ", value), rail);
  return el("div", { class: "player sequence" }, drag, scene, fate);
}

/**
 * @param {Frame[]} frames
 * @param {number} position
 */
function nearest(frames, position) {
  const distances = frames.map(
    (frame) => Math.abs(frame.position - position) - (frame.brokenRow ? SNAP : 0),
  );
  return distances.indexOf(Math.min(...distances));
}

/**
 * @param {Content} content
 * @param {Frame} frame
 * @param {number} reach No term is larger than this.
 */
function table({ isComplex, scaled, colours }, { terms, cells, brokenRow }, reach) {
  const term = (/** @type {string} */ index) => ["y", el("sub", {}, index)];
  const head = el(
    "tr",
    {},
    el("th", {}, "m"),
    !isComplex && el("th", { class: "bar" }, term("m"), scaled),
    el("th", { style: `--tint: ${colours[0]}` }, "L⁽¹⁾"),
    el("th", { style: `--tint: ${colours[1]}` }, "L⁽²⁾"),
  );
  const rows = terms.map(([y], m) => {
    const isZero = brokenRow > 0 && m === brokenRow - 1;
    const [first, second] = cells[m - 1] ?? ["", ""];
    const dot = `--at: ${50 + (48 * y) / reach}%`;
    return el(
      "tr",
      {},
      el("th", {}, m),
      !isComplex && el("td", { class: classes({ bar: true, zero: isZero }), style: dot }),
      el("td", { class: classes({ boxed: m === 1, zero: m > 0 && m === brokenRow }) }, first),
      el("td", { class: classes({ zero: isZero }) }, second),
    );
  });
  return el("table", {}, head, rows);
}

/**
 * Draw the terms in the complex plane, joined in their order.
 * @param {Frame} frame
 * @param {number} reach
 */
function plane({ terms }, reach) {
  const points = terms.map(([x, y]) => [(72 * x) / reach, (-72 * y) / reach]);
  const picture = svg(
    "svg",
    { viewBox: "-75 -60 150 120", role: "img", "aria-label": "The terms in the complex plane" },
    svg("path", { class: "axes", d: "M-75 0H75M0 -60V60" }),
    svg("polyline", { points: points.join(" ") }),
    points.map(([cx, cy]) => svg("circle", { cx, cy, r: 2.4 })),
    svg("circle", { class: "origin", r: 2.4 }),
  );
  return el("figure", {}, el("figcaption", {}, "y in the complex plane, with 0 in red"), picture);
}
