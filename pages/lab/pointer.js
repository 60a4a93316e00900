// Dragging the start along the lab's curve. The server has computed every stop, and is told only
// where the drag ends. Streamlit reports no click on a heat map and no zoom, so this does that too.

/**
 * @typedef {object} Data
 * @property {string} name This starting value moves.
 * @property {string} place This is its cell, as `state/edits.py` names it.
 * @property {number} x This is its real part.
 * @property {string} imaginary This follows the real part of each stop, as in "+2i".
 * @property {string} view These options keep the picture as it is, wherever the start goes.
 * @property {boolean} isOnCurve
 * @property {string[]} present These are its value, the growth, the digits lost and the verdict.
 * @property {string} condition
 * @property {number[]} xs These are the stops.
 * @property {string[][]} readings Each stop has its own, in the form of `present`.
 * @property {string[]} lines These are the ids of the lines of γ's that follow.
 * @property {number[]} rows
 * @property {string} gammas These are float32 in base64, by stop, line and row.
 * @typedef {object} Context
 * @property {ShadowRoot} parentElement
 * @property {Data} data
 * @property {(name: string, value: object) => void} setTriggerValue
 * @typedef {{meta?: string, yaxis?: string, x: number[], y: number[]}} Trace
 * @typedef {HTMLElement & {data: Trace[], layout: any, on: Function}} Plot
 */

/** @type {Window & {Plotly?: {react: (plot: Plot, data: object[], layout: object) => void}}} */
const shared = window;
const KEY_PAUSE = 700; // After this many milliseconds without a key, the value is adopted.
const MARKS_SHARE = 0.1; // This share of the curve's height holds the marks of the breakdowns.

/** @type {Context} */
let context;
/** @type {Float32Array | undefined} */
let gammas;
/** @type {{stop: number, isHeld: boolean, restore: (() => void)[]} | null} */
let drag = null;
/** @type {number | undefined} */
let pause;
const heard = new WeakSet();

/** @param {Context} next */
export default function (next) {
  [context, gammas] = [next, undefined];
  const slider = /** @type {HTMLInputElement} */ (next.parentElement.querySelector("input"));
  slider.ariaLabel = `Starting value ${next.data.name}`;
  slider.max = String(next.data.xs.length - 1);
  slider.oninput = () => {
    moveTo(slider.valueAsNumber);
    clearTimeout(pause);
    pause = setTimeout(release, KEY_PAUSE);
  };
  slider.onblur = release;
  // The new figures replace what an earlier drag has left. One that goes on stays where it is.
  if (drag?.isHeld) return;
  drag = null;
  showReading(next.data.present, nearestStop(next.data.x));
}

/** @param {string} key */
function plotOf(key) {
  return /** @type {Plot | null} */ (document.querySelector(`.st-key-${key} .js-plotly-plot`));
}

/** @param {number} x */
function nearestStop(x) {
  const distances = context.data.xs.map((each) => Math.abs(each - x));
  return distances.indexOf(Math.min(...distances));
}

/**
 * @param {string[]} reading
 * @param {number} stop
 */
function showReading(reading, stop) {
  const { parentElement, data } = context;
  const texts = { ".name": data.name, ".condition b": data.condition };
  for (const [selector, text] of Object.entries(texts))
    parentElement.querySelector(selector)?.replaceChildren(text);
  parentElement.querySelectorAll("output").forEach((output, i) => {
    output.textContent = output.dataset.text = reading[i];
  });
  const slider = /** @type {HTMLInputElement} */ (parentElement.querySelector("input"));
  [slider.valueAsNumber, slider.ariaValueText] = [stop, reading[0]];
  // The verdict in words belongs to the start that the server has.
  parentElement.host.toggleAttribute("data-dragging", drag !== null);
}

/** @param {number} stop */
function moveTo(stop) {
  if (drag?.isHeld && drag.stop === stop) return;
  const restore = [moveDots(stop), moveGammas(stop)];
  drag = { stop, isHeld: true, restore: drag?.restore ?? restore };
  showReading(context.data.readings[stop], stop);
}

/**
 * Plotly would draw the whole map again, so the dots are moved by hand.
 * @param {number} stop
 */
function moveDots(stop) {
  const plot = plotOf("map");
  const area = plot?.querySelector("[data-subplot=xy].nsewdrag");
  const curve = plot?.data.find(({ meta }) => meta === "curve");
  if (!plot || !curve || !(area instanceof SVGRectElement)) return () => {};
  const { xaxis, yaxis } = plot.layout;
  const point = curve.x.indexOf(context.data.xs[stop]);
  const x = share(curve.x[point], xaxis.range) * area.width.baseVal.value;
  const y = (1 - share(curve.y[point], yaxis.range)) * area.height.baseVal.value;
  const dots = plot.data
    .filter(({ meta }) => meta === "start")
    .flatMap(({ yaxis = "y" }) => plot.querySelector(`.x${yaxis} .trace:last-child .point`) ?? []);
  const before = dots.map((dot) => dot.getAttribute("transform") ?? "");
  dots.forEach((dot, i) => {
    const height = dot.closest(".xy") ? `${y})` : before[i].split(",")[1];
    dot.setAttribute("transform", `translate(${x},${height}`);
  });
  return () => dots.forEach((dot, i) => dot.setAttribute("transform", before[i]));
}

/**
 * @param {number} value
 * @param {number[]} range
 */
function share(value, [low, high]) {
  return (value - low) / (high - low);
}

/** @param {number} stop */
function moveGammas(stop) {
  const plot = plotOf("trajectories");
  const { lines, rows } = context.data;
  if (!plot || !lines.length) return () => {};
  const all = (gammas ??= decoded(context.data.gammas));
  const { data, layout } = plot;
  const moved = data.map((trace) => {
    const line = lines.indexOf(trace.meta ?? "");
    const first = (stop * lines.length + line) * rows.length;
    if (line >= 0) return { ...trace, x: rows, y: all.slice(first, first + rows.length) };
    return trace.meta === "still" ? { ...trace, opacity: 0 } : trace;
  });
  shared.Plotly?.react(plot, moved, layout);
  return () => shared.Plotly?.react(plot, data, layout);
}

/** @param {string} text */
function decoded(text) {
  return new Float32Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

function release() {
  clearTimeout(pause);
  if (!drag?.isHeld) return;
  const { data } = context;
  drag.isHeld = false;
  const x = data.xs[drag.stop];
  // The same start is sent too, since an earlier drag may be on its way. It brings no new figures.
  const start = { kind: "start", place: data.place, text: x + data.imaginary };
  for (const detail of [start, { kind: "view", place: "", text: data.view }])
    window.dispatchEvent(new CustomEvent("darboux-edit", { detail }));
  if (data.isOnCurve && x === data.x) cancel();
}

function cancel() {
  for (const restore of drag?.restore ?? []) restore();
  drag = null;
  showReading(context.data.present, nearestStop(context.data.x));
}

/**
 * @param {PointerEvent} event
 * @param {Plot} plot
 */
function grab(event, plot) {
  const box = plot.querySelector("[data-subplot=xy].nsewdrag")?.getBoundingClientRect();
  const { clientX, clientY } = event;
  if (!box || event.button || clientX < box.left - 10 || clientX > box.right + 10) return;
  if (clientY < box.top + MARKS_SHARE * box.height || clientY > box.bottom) return;
  event.preventDefault(); // Plotly then hears no mouse, and does not zoom.
  context.parentElement.querySelector("input")?.focus({ preventScroll: true }); // A field commits.
  const [low, high] = plot.layout.xaxis.range;
  const follow = (/** @type {PointerEvent} */ { clientX }) =>
    moveTo(nearestStop(low + (high - low) * share(clientX, [box.left, box.right])));
  // The window listens, since the server's reply to an earlier drag may replace the plot.
  const ending = new AbortController();
  /** @type {(type: string, action: (event: any) => void) => void} */
  const on = (type, action) => addEventListener(type, action, { signal: ending.signal });
  on("pointermove", follow);
  for (const [type, end] of Object.entries({ pointerup: release, pointercancel: cancel }))
    on(type, () => {
      ending.abort();
      end();
    });
  follow(event);
}

/** @param {Plot} plot */
function hearClicks(plot) {
  heard.add(plot);
  plot.on("plotly_click", (/** @type {{points: any[]}} */ { points }) => {
    const mark = points.find(({ customdata }) => Array.isArray(customdata));
    const { x, y, data } = mark ?? points[0];
    const event = { x, y: data.yaxis === "y2" ? y : null, cell: mark?.customdata };
    context.setTriggerValue("event", event);
  });
  plot.on("plotly_relayout", (/** @type {object} */ change) => {
    const { xaxis, yaxis2 } = plot.layout;
    if (yaxis2 && Object.keys(change).some((name) => name.endsWith(".range[0]")))
      context.setTriggerValue("event", { window: [...xaxis.range, ...yaxis2.range] });
  });
}

/** @param {PointerEvent} event A plot may be drawn anew at any time, so each press looks for it. */
function onPress(event) {
  const plot = plotOf("map");
  if (!plot?.on || !(event.target instanceof Node) || !plot.contains(event.target)) return;
  if (!heard.has(plot)) hearClicks(plot);
  grab(event, plot);
}

document.addEventListener("pointerdown", onPress, true);
