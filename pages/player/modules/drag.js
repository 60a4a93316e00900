// Changing a boxed cell: by dragging it, by the arrow keys, or by typing.

import { el, setAttributes } from "./dom.js";
import { readNumber } from "./numbers.js";

/**
 * @import { Keys } from "./controls.js"
 * @import { Send } from "./mount.js"
 * @import { Player } from "./player.js"
 * @import { Cell, Sweep } from "./types.js"
 */

/**
 * @typedef {object} Drag
 * @property {number} k
 * @property {number} [from] It began in this frame.
 * @property {{x: number, left: number, right: number}} [pointer] Where it went down, and the pixels that it has on either side. The arrow keys have none.
 * @property {number} [distance] The pointer has moved so far. A click has no distance.
 * @property {boolean} [isReleased] It was let go before its frames arrived.
 */

const TRACK_PIXELS = 440; // A drag over this distance passes through all frames.
const EDGE_PIXELS = 12; // A finger cannot get closer than this to the edge of the screen.
const LEAST_PIXELS = 4; // A shorter move is a click.
const FRAMES_WAIT = 2000; // A matrix that has no LU in floats gets no frames at all.
const KEY_PAUSE = 700; // After this many milliseconds without a key, the value is adopted.

export class StartEditor {
  /** @type {Record<string, Sweep | undefined>} */
  frames = {};
  /** @type {Drag | null} */
  active = null;
  /** @type {number | null} This cell is being typed. */
  typing = null;
  mistake = "";
  requested = "";

  /**
   * @param {Player} player
   * @param {Send} [send] The offline player has no server.
   */
  constructor(player, send) {
    this.player = player;
    this.send = send;
    this.input = el("input", {
      class: "typing",
      hidden: "",
      autocomplete: "off",
      spellcheck: "false",
      onblur: () => this.stopTyping(true),
      onkeydown: ({ key }) =>
        (key === "Enter" || key === "Escape") && this.stopTyping(key === "Enter", true),
    });
  }

  get isBusy() {
    return Boolean(this.active || this.typing);
  }

  /** @param {number} k */
  sweep(k) {
    return this.frames[`${this.player.table.side}-${k}`];
  }

  /**
   * Return the frame in which cell k stands now.
   * @param {number} k
   */
  index(k) {
    const { frame, table } = this.player;
    return frame?.k === k && frame.table.side === table.side
      ? frame.index
      : (this.sweep(k)?.present ?? 0);
  }

  /** @param {number} k */
  attach(k) {
    const { view, table } = this.player;
    const node = view.nodes[k - 1];
    setAttributes(view.values[k - 1], {
      role: "slider",
      tabindex: 0,
      "aria-label": `Starting value ${table.symbol}${k}`,
      onfocus: () => {
        this.prepare(k);
        this.player.inspector.explain();
      },
      onblur: () => this.leave(),
    });
    node.classList.add("draggable");
    setAttributes(node, {
      onpointerenter: () => this.prepare(k),
      onpointerdown: (event) => this.grab(event, node, k),
      onpointermove: (event) => this.drag(event),
      onpointerup: () => this.release(),
      onpointercancel: () => this.cancel(),
    });
  }

  /** @param {Cell} cell */
  describe({ k, text }) {
    setAttributes(this.player.view.values[k - 1], {
      "aria-valuemin": 0,
      "aria-valuemax": (this.sweep(k)?.values.length ?? 1) - 1,
      "aria-valuenow": this.index(k),
      "aria-valuetext": text,
    });
  }

  /**
   * Frames that did not come with the table are fetched as the pointer or the focus arrives.
   * @param {number} k
   */
  prepare(k) {
    const name = `${this.player.table.side}-${k}`;
    if (this.sweep(k) || this.requested === name || this.active) return;
    this.requested = name;
    this.send?.("frames", name);
  }

  /**
   * @param {PointerEvent} event
   * @param {HTMLElement} node
   * @param {number} k
   */
  grab(event, node, k) {
    if (event.button) return;
    this.finish();
    this.prepare(k);
    node.setPointerCapture(event.pointerId);
    // The focus keeps the cell and its track in view after a finger lets go.
    this.player.view.values[k - 1].focus({ preventScroll: true });
    const x = event.clientX;
    this.active = {
      k,
      pointer: { x, left: x - EDGE_PIXELS, right: window.innerWidth - x - EDGE_PIXELS },
    };
  }

  /** @param {PointerEvent} event */
  drag(event) {
    const { active } = this;
    if (!active?.pointer) return;
    const distance = event.clientX - active.pointer.x;
    if (active.isReleased || (active.distance === undefined && Math.abs(distance) < LEAST_PIXELS))
      return;
    active.distance = distance;
    this.follow();
  }

  /** Show the frame under the pointer, as soon as there are frames. */
  follow() {
    const { active } = this;
    const sweep = active && this.sweep(active.k);
    if (!sweep || !active.pointer || active.distance === undefined) return;
    const { distance, pointer } = active;
    active.from ??= this.index(active.k);
    // On a narrow screen the frames lie closer together, so that the last is within reach.
    const room = distance < 0 ? pointer.left : pointer.right;
    const ahead = distance < 0 ? active.from : sweep.values.length - 1 - active.from;
    const framesPerPixel = Math.max(sweep.values.length / TRACK_PIXELS, ahead / Math.max(room, 1));
    this.preview(active.k, active.from + Math.round(distance * framesPerPixel));
  }

  /** @param {Record<string, Sweep>} frames These may arrive during a drag, or just after it. */
  receive(frames) {
    this.frames = frames;
    this.follow();
    if (this.active?.isReleased) this.finish();
  }

  release() {
    const { active } = this;
    if (!active?.pointer) return;
    if (active.distance !== undefined && !this.sweep(active.k)) {
      active.isReleased = true;
      this.pause = setTimeout(() => this.finish(), FRAMES_WAIT);
      return;
    }
    this.finish();
    if (active.distance === undefined) this.startTyping(active.k);
  }

  /**
   * @param {number} k
   * @param {number} wanted
   */
  preview(k, wanted) {
    const sweep = this.sweep(k);
    if (!sweep) return;
    const index = Math.max(0, Math.min(wanted, sweep.values.length - 1));
    this.mistake = "";
    if (index !== this.index(k)) this.player.setFrame(k, sweep, index);
  }

  /**
   * @param {KeyboardEvent} event
   * @param {number} k
   * @returns {Keys}
   */
  keys(event, k) {
    const nudge = (/** @type {number} */ frames) => () => {
      if (!this.sweep(k)) return;
      this.active ??= { k, from: this.index(k) };
      this.preview(k, this.index(k) + frames * (event.shiftKey ? 10 : 1));
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.finish(), KEY_PAUSE);
    };
    const typed = /^[-\d.]$/.test(event.key)
      ? { [event.key]: () => this.startTyping(k, event.key) }
      : {};
    const Enter = () => (this.active ? this.finish() : this.startTyping(k));
    return {
      ArrowRight: nudge(1),
      ArrowUp: nudge(1),
      ArrowLeft: nudge(-1),
      ArrowDown: nudge(-1),
      Enter,
      ...typed,
    };
  }

  leave() {
    if (this.active && !this.active.pointer) this.finish();
    // A blur also comes while the table is being replaced, when nothing may be redrawn.
    queueMicrotask(() => this.player.inspector.explain());
  }

  cancel() {
    if (this.active?.from !== undefined) this.preview(this.active.k, this.active.from);
    this.finish();
  }

  finish() {
    clearTimeout(this.pause);
    if (!this.active) return;
    const { k, from } = this.active;
    this.active = null;
    const sweep = this.sweep(k);
    if (sweep && from !== undefined && from !== this.index(k))
      this.adopt(k, sweep.values[this.index(k)]);
    this.player.resume();
  }

  /**
   * @param {number} k
   * @param {string} text
   */
  adopt(k, text) {
    this.send?.("start", { side: this.player.table.side, k, text });
  }

  /**
   * @param {number} k
   * @param {string} [text] This was typed already.
   */
  startTyping(k, text) {
    this.finish();
    const { table, view } = this.player;
    const [cell, sheet] = [view.nodes[k - 1], view.sheet].map((node) =>
      node.getBoundingClientRect(),
    );
    this.typing = k;
    view.sheet.append(this.input);
    this.input.style.cssText = `left: ${cell.left - sheet.left}px; top: ${cell.top - sheet.top}px; width: ${cell.width}px; height: ${cell.height}px`;
    this.input.ariaLabel = `Type ${table.symbol}${k}`;
    Object.assign(this.input, { hidden: false, value: text ?? table.cells[k - 1].typed });
    this.input.focus({ preventScroll: true });
    if (!text) this.input.select();
    this.player.inspector.explain();
  }

  /**
   * @param {boolean} isKept
   * @param {boolean} refocus
   */
  stopTyping(isKept, refocus = false) {
    const [k, text] = [this.typing, this.input.value.trim()];
    if (!k) return;
    const { table, view } = this.player;
    this.typing = null;
    this.input.hidden = true;
    if (refocus) view.values[k - 1].focus({ preventScroll: true });
    if (isKept && text !== table.cells[k - 1].typed) {
      this.mistake = "";
      this.player.completeForEditing();
      if (this.send) this.adopt(k, text);
      else this.mistake = this.typeOffline(k, text);
    }
    this.player.resume();
  }

  /**
   * Go to the nearest frame, and return what the user should know of that.
   * @param {number} k
   * @param {string} text
   */
  typeOffline(k, text) {
    const [sweep, wanted] = [this.sweep(k), readNumber(text)];
    if (!sweep) return "This file has no other values for that cell.";
    if (!wanted) return "Type a number such as 7/3 or -0.5.";
    const distances = sweep.values.map((value) =>
      Math.abs((readNumber(value)?.[0] ?? Infinity) - wanted[0]),
    );
    const index = distances.indexOf(Math.min(...distances));
    this.player.setFrame(k, sweep, index);
    const isExact = !distances[index] && !wanted[1];
    return isExact
      ? ""
      : `Offline there are only prepared values. The nearest to ${text} is ${sweep.values[index]}.`;
  }
}
