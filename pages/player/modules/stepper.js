// A stepper plays steps 0 to `total`. A subclass gives `total`, `load` and `show`.

import { Controls } from "./controls.js";
import { el } from "./dom.js";

/**
 * @import { Keys } from "./controls.js"
 * @import { Place } from "./types.js"
 */

export class Stepper {
  state = { step: 1, speed: 1 };
  /** @type {number | undefined} */
  timer;

  /**
   * @param {HTMLElement} host
   * @param {string} label
   */
  constructor(host, label) {
    this.controls = new Controls(this);
    this.voice = el("div", { class: "spoken", "aria-live": "polite", "aria-atomic": "true" });
    // Streamlit would take a typed r or c for its own shortcuts.
    const keep = (/** @type {KeyboardEvent} */ event) =>
      event.key.length === 1 && event.stopPropagation();
    this.node = el(
      "section",
      { class: "player", tabindex: -1, "aria-label": label, onkeydown: keep, onkeyup: keep },
      this.controls.node,
      this.voice,
    );
    this.onKey = (/** @type {KeyboardEvent} */ event) =>
      this.isPlayable && this.controls.onKey(event);
    document.addEventListener("keydown", this.onKey, true);
    host.append(this.node);
  }

  get step() {
    return this.state.step;
  }

  get speed() {
    return this.state.speed;
  }

  get total() {
    return 0;
  }

  get isPlayable() {
    return true;
  }

  /** @returns {Place} */
  get place() {
    return { step: this.step };
  }

  /**
   * With new numbers the player returns to this place. One that is complete stays complete.
   * @returns {Place}
   */
  get keptPlace() {
    return { step: this.step === this.total && this.total > 1 ? Infinity : this.step };
  }

  /** Speech cannot keep up with fast play, so it says only where the player stops. */
  get isAudible() {
    return !this.timer || this.speed <= 1;
  }

  /**
   * @param {any} data The server sent this.
   * @param {Place | null} place If the numbers are new, they are shown from this place.
   */
  receive(data, place) {
    if (place) this.load(data.content, Number(place.step));
  }

  /**
   * @param {any} _content
   * @param {number} step
   */
  load(_content, step) {
    this.jump(step);
  }

  show() {}

  /**
   * Return the keys that this player adds or replaces, for an event on this target.
   * @param {KeyboardEvent} _event
   * @param {Element} _target
   * @returns {Keys}
   */
  ownKeys(_event, _target) {
    return {};
  }

  destroy() {
    this.stop();
    document.removeEventListener("keydown", this.onKey, true);
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.state = { ...this.state, speed };
    if (this.timer) this.run();
  }

  toggle() {
    if (this.timer) return this.jump(this.step);
    this.run();
    this.move(this.step === this.total ? 1 : this.step + 1);
  }

  run() {
    clearInterval(this.timer);
    this.timer = setInterval(() => this.move(this.step + 1), 1000 / this.speed);
  }

  stop() {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  advance() {
    this.jump(this.step + 1);
  }

  back() {
    this.jump(this.step - 1);
  }

  /**
   * Go to the nearest of a slide's stops in this direction, and tell whether there was one.
   * @param {number[]} stops
   * @param {number} direction
   * @param {string} _option The stops are values of this option of the link.
   */
  goToStop(stops, direction, _option) {
    const ahead = stops
      .map((stop) => Math.min(stop, this.total))
      .filter((stop) => (stop - this.step) * direction > 0);
    const stop = ahead.at(direction > 0 ? 0 : -1);
    if (stop === this.step + 1) this.advance();
    else if (stop !== undefined) this.jump(stop);
    return stop !== undefined;
  }

  /** @param {number} step */
  jump(step) {
    this.stop();
    this.move(step);
  }

  /** @param {number} step */
  move(step) {
    this.state = { ...this.state, step: Math.max(0, Math.min(step, this.total)) };
    if (this.step === this.total) this.stop();
    this.controls.show();
    this.show();
  }
}
