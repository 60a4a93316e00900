// The buttons, the scrubber and the keys.

import { el, svg } from "./dom.js";

/**
 * @import { Stepper } from "./stepper.js"
 * @typedef {Record<string, (() => unknown) | undefined>} Keys
 */

const ICONS = {
  First: "M6 5h2.4v14H6zM19 5v14l-9.5-7z",
  Back: "M16.5 5v14L6.5 12z",
  Play: "M7 4v16l13-8z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  Next: "M7.5 5v14l10-7z",
  Last: "M15.6 5H18v14h-2.4zM5 5v14l9.5-7z",
};
const CELLS_A_SECOND = [0.5, 1, 3, 10, 50];
const WITH_OWN_KEYS =
  "input, select, textarea, canvas, [role=slider], [role=grid], [role=listbox], [role=radiogroup], [role=tablist], [role=dialog], [role=menu]";

/** @param {keyof typeof ICONS} name */
function icon(name) {
  return svg(
    "svg",
    { viewBox: "0 0 24 24", "aria-hidden": "true" },
    svg("path", { d: ICONS[name] }),
  );
}

/**
 * @param {string} label
 * @param {(string | number)[][]} options Each is a value and its text.
 * @param {(value: string) => void} onChange
 */
export function menu(label, options, onChange) {
  const items = options.map(([value, text]) => el("option", { value }, text));
  const select = el("select", { "aria-label": label, title: label }, items);
  select.addEventListener("change", () => onChange(select.value));
  return select;
}

export class Controls {
  /** @param {Stepper} player */
  constructor(player) {
    this.player = player;
    /** @type {(name: keyof typeof ICONS, key: string, onclick: () => void) => HTMLElement} */
    const button = (name, key, onclick) =>
      el("button", { "aria-label": name, title: `${name} (${key})`, onclick }, icon(name));
    this.first = button("First", "Home", () => player.jump(0));
    this.back = button("Back", "←", () => player.back());
    this.play = el("button", {
      class: "primary play",
      title: "Space",
      onclick: () => player.toggle(),
    });
    this.next = button("Next", "→", () => player.advance());
    this.last = button("Last", "End", () => player.jump(Infinity));
    this.scrubber = el("input", { type: "range", min: 0, "aria-label": "Step" });
    this.scrubber.addEventListener("input", () => player.jump(Number(this.scrubber.value)));
    this.counter = el("span", { class: "counter" });
    const speeds = CELLS_A_SECOND.map((speed) => [speed, `${speed}× speed`]);
    this.speed = menu("Speed", speeds, (speed) => player.setSpeed(Number(speed)));
    this.settings = el("div", { class: "settings" }, this.speed);
    this.node = el(
      "div",
      {
        class: "controls",
        // After a click with the mouse the space bar should play, not press that button again.
        onmousedown: (event) => {
          if (!event.target.closest("button")) return;
          event.preventDefault();
          player.node.focus({ preventScroll: true });
        },
      },
      el("div", { class: "transport" }, this.first, this.back, this.play, this.next, this.last),
      el("div", { class: "progress" }, this.scrubber, this.counter),
      this.settings,
    );
  }

  show() {
    const { step, total, timer, speed } = this.player;
    const name = timer ? "Pause" : "Play";
    if (this.play.textContent !== name) this.play.replaceChildren(icon(name), name);
    for (const button of [this.first, this.back]) button.classList.toggle("spent", step === 0);
    for (const button of [this.next, this.last]) button.classList.toggle("spent", step === total);
    Object.assign(this.scrubber, { max: total, value: step });
    this.scrubber.setAttribute("aria-valuetext", `Step ${step} of ${total}`);
    this.counter.textContent = `${step} / ${total}`;
    this.speed.value = String(speed);
  }

  /**
   * Keys work anywhere on the page, except where they already mean something.
   * @param {KeyboardEvent} event
   */
  onKey(event) {
    const { player } = this;
    const [first] = event.composedPath();
    const target = first instanceof Element ? first : document.body;
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const hasOwnKeys = target.closest(WITH_OWN_KEYS);
    if (hasOwnKeys && !event.composedPath().includes(player.node)) return;
    if (event.key === " " && target.closest("button, summary, a, [role=button]")) return;
    const clicker = { PageDown: () => player.advance(), PageUp: () => player.back() };
    const transport = {
      ArrowRight: clicker.PageDown,
      ArrowLeft: clicker.PageUp,
      Home: () => player.jump(0),
      End: () => player.jump(Infinity),
      " ": () => player.toggle(),
    };
    /** @type {Keys} */
    const keys = {
      ...clicker,
      ...(hasOwnKeys && target !== this.scrubber ? {} : transport),
      ...player.ownKeys(event, target),
    };
    const action = keys[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
