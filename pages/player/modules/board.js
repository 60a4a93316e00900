// The problem's own table: it fills with the steps, and its boxed cells can be dragged.

import { el, setAttributes, setChildren } from "./dom.js";
import {
  approached,
  asked,
  cancelled,
  closed,
  dragged,
  dropped,
  grabbed,
  nudged,
  opened,
  released,
} from "./editing.js";
import { picked, pointedAt, set } from "./events.js";
import { LEVELS } from "./formula.js";
import { isZeroPivot, placeOf, sizeLevel } from "./network.js";
import { usual } from "./numbers.js";
import {
  askedCell,
  attention,
  currentCell,
  frameIndex,
  isFilled,
  isUnconfirmed,
  startCell,
  stepOf,
  unsettled,
} from "./state.js";
import { TableView } from "./table.js";

/**
 * @import { Keys } from "./controls.js"
 * @import { Field } from "./field.js"
 * @import { Network } from "./network.js"
 * @import { Dispatch, State } from "./state.js"
 * @import { Look } from "./table.js"
 * @import { Cell } from "./types.js"
 */

const EDGE_PIXELS = 12; // A finger cannot get closer than this to the edge of the screen.
const FRAMES_WAIT = 2000; // A matrix that has no LU in floats gets no frames at all.
const KEY_PAUSE = 700; // After this many milliseconds without a key, the value is adopted.

// A change in one of these may change any cell.
const AFFECT_ALL = /** @type {const} */ (["predict", "edits", "data"]);

export class Board {
  /** @type {State | undefined} */
  drawn;
  explained = "";
  target = "";
  closing = "";

  /**
   * @param {Dispatch} dispatch
   * @param {Field} field
   */
  constructor(dispatch, field) {
    this.dispatch = dispatch;
    this.field = field;
    this.table = new TableView(
      false,
      (cell) => dispatch(pointedAt, { id: cell?.id }),
      (cell) => dispatch(picked, { id: cell?.id }),
    );
    this.footer = el("div", { class: "footer" });
    this.node = this.table.node;
    this.node.append(this.footer);
  }

  /** @param {string} place */
  nodeAt(place) {
    return this.drawn && this.table.nodes[startCell(this.drawn, place)?.id ?? -1];
  }

  /** @param {State} state */
  draw(state) {
    const [{ network }, { table }, before] = [state, this, this.drawn];
    if (!network) return;
    this.drawn = state;
    const isNew = network !== before?.network;
    if (isNew) table.setNetwork(network);
    const isStep = before && !isNew && AFFECT_ALL.every((field) => state[field] === before[field]);
    const steps = [stepOf(state), stepOf(before ?? state)];
    // A step touches only the cells between the last one and this.
    const cells = isStep
      ? network.order.slice(Math.max(Math.min(...steps) - 1, 0), Math.max(...steps) + 1)
      : network.cells;
    for (const cell of cells) {
      table.setLook(cell, lookOf(state, network, cell));
      if (cell.kind === "start") this.drawSlider(state, cell);
    }
    const { cell, isAsked } = attention(state);
    const current = currentCell(state);
    const withPaths = !isAsked || state.quiz.hints >= LEVELS.paths;
    const key = String([cell?.id, current?.id, withPaths, isAsked]);
    if (isNew || key !== this.explained)
      table.explain(cell, {
        withPaths,
        isAsked,
        isInspected: cell !== current && cell?.kind !== "start",
      });
    this.explained = key;
    const { slip } = state.quiz;
    table.trace(
      isAsked && slip?.kind === "path" && !state.traced.length ? slip.cells : state.traced,
    );
    const pickedCell = network.byId[state.picked.id ?? -1];
    const followed = (state.pointed.isEntry ? cell : (pickedCell ?? current)) ?? network.cells[0];
    const target = `${table.shape} ${followed.id} ${state.tour} ${state.data.opened}`;
    // A link opens with as much of the table's top as its step allows.
    if (before && state.data.opened !== before.data.opened) table.scroller.scrollTo(0, 0);
    // While a number is being changed, the table stays where it is.
    const isHeld = state.focused || state.drag || before?.typing;
    if (target !== this.target && !isHeld) table.reveal(followed);
    this.target = target;
    this.drawFooter(state, network, isNew);
  }

  /**
   * @param {State} state
   * @param {Network} network
   * @param {boolean} isNew
   */
  drawFooter(state, network, isNew) {
    const { content, isOffline } = state.data;
    const isConfirmed = !network.isFrame && !isUnconfirmed(state);
    const closing = isConfirmed && stepOf(state) === network.order.length ? content.closing : "";
    if (!isNew && closing === this.closing) return;
    this.closing = closing;
    this.node.classList.toggle("inviting", !network.broken.some(isZeroPivot));
    const onclick = () => this.dispatch(asked, "page", "factors");
    const onward = !isOffline && el("button", { onclick }, "See the factors →");
    setChildren(
      this.footer,
      closing ? el("p", { class: "closing" }, closing, onward) : legend(network),
    );
  }

  /**
   * @param {State} state
   * @param {Cell} cell
   */
  drawSlider(state, cell) {
    const [node, place] = [this.table.nodes[cell.id], placeOf(cell)];
    const slider = /** @type {HTMLElement} */ (node.querySelector(".value"));
    if (!slider.role) this.attach(node, slider, place);
    setAttributes(slider, {
      "aria-valuemax": (state.data.frames[place]?.values.length ?? 1) - 1,
      "aria-valuenow": frameIndex(state, place),
      "aria-valuetext": usual(cell.value),
    });
  }

  /**
   * @param {HTMLElement} node
   * @param {HTMLElement} slider
   * @param {string} place
   */
  attach(node, slider, place) {
    const { dispatch } = this;
    setAttributes(slider, {
      role: "slider",
      tabindex: 0,
      "aria-label": `Starting value ${node.firstChild?.textContent}`,
      "aria-valuemin": 0,
      onfocus: () => dispatch((state) => approached({ ...state, focused: place }, place)),
      onblur: () => {
        if (!this.drawn?.drag?.pointer) dispatch(dropped);
        dispatch(set, { focused: "" });
      },
    });
    node.classList.add("draggable");
    setAttributes(node, {
      onpointerenter: () => dispatch(approached, place),
      onpointerdown: (event) => {
        if (event.button || event.target === this.field.input) return;
        clearTimeout(this.pause);
        node.setPointerCapture(event.pointerId);
        // The focus keeps the cell and its track in view after a finger lets go.
        slider.focus({ preventScroll: true });
        const x = event.clientX;
        dispatch(grabbed, place, { x, left: x - EDGE_PIXELS, right: innerWidth - x - EDGE_PIXELS });
      },
      // The mouse events that follow a tap would take the focus from the field that it has opened.
      onmousedown: (event) => event.target === this.field.input || event.preventDefault(),
      onpointermove: (event) => dispatch(dragged, event.clientX),
      onpointerup: () => {
        dispatch(released);
        this.dropAfter(FRAMES_WAIT);
      },
      onpointercancel: () => dispatch(cancelled),
      onkeydown: ({ key, target }) => {
        if (target !== this.field.input || (key !== "Enter" && key !== "Escape")) return;
        dispatch(closed, key === "Enter" ? this.field.input.value : null);
        slider.focus({ preventScroll: true });
      },
    });
  }

  /** @param {number} milliseconds */
  dropAfter(milliseconds) {
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.dispatch(dropped), milliseconds);
  }

  /**
   * Return the keys of the boxed cell that has the focus.
   * @param {State} state
   * @param {KeyboardEvent} event
   * @returns {Keys}
   */
  keys({ focused, drag }, { key, shiftKey }) {
    const nudge = (/** @type {number} */ frames) => () => {
      this.dispatch(nudged, focused, frames * (shiftKey ? 10 : 1));
      this.dropAfter(KEY_PAUSE);
    };
    const typed = /^[-\d.]$/.test(key) ? { [key]: () => this.dispatch(opened, focused, key) } : {};
    const Enter = () => (drag ? this.dispatch(dropped) : this.dispatch(opened, focused));
    return {
      ArrowRight: nudge(1),
      ArrowUp: nudge(1),
      ArrowLeft: nudge(-1),
      ArrowDown: nudge(-1),
      Enter,
      ...typed,
    };
  }
}

/**
 * @param {State} state
 * @param {Network} network
 * @param {Cell} cell
 * @returns {Look}
 */
function lookOf(state, network, cell) {
  const { kind, value = ["✕"] } = cell;
  // A frame of a drag is not the table that was compared.
  const old = network.isFrame ? undefined : state.change.old.get(cell.id);
  if (cell === askedCell(state)) return { state: "current", value: ["?"] };
  if (kind === "start") {
    const typed = state.drag ? undefined : unsettled(state, placeOf(cell));
    return { state: "start", value: typed?.value ?? value, mark: typed?.mark, old };
  }
  if (!isFilled(state, cell)) return { state: "pending", value: [""], old: old && "" };
  if (kind === "breakdown") return { state: "breakdown", value, old };
  const swelling = network.isFrame
    ? Math.max(0, Math.round(10 * sizeLevel(network, cell)) / 10)
    : 0;
  return { state: cell === currentCell(state) ? "current" : "filled", value, swelling, old };
}

/** @param {Network} network */
function legend({ order, cells }) {
  /** @type {(name: string, text: string) => HTMLElement} */
  const item = (name, text) =>
    el("li", {}, el("span", { class: `swatch ${name}`, "aria-hidden": "true" }), text);
  const hasStart = cells.some(({ kind }) => kind === "start");
  return el(
    "ul",
    { class: "legend" },
    order.some(({ entry }) => entry) && item("own", "the cell’s own path"),
    order.some(({ paths = 1 }) => paths > 1) && item("other", "other paths"),
    hasStart && item("boxed", "your choice"),
  );
}
