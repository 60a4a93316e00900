// The buttons, the scrubber and the keys.

const ICONS = {
  First: "M6 5h2.4v14H6zM19 5v14l-9.5-7z",
  Back: "M16.5 5v14L6.5 12z",
  Play: "M7 4v16l13-8z",
  Pause: "M6 5h4v14H6zM14 5h4v14h-4z",
  Next: "M7.5 5v14l10-7z",
  Last: "M15.6 5H18v14h-2.4zM5 5v14l9.5-7z",
};
const SPEEDS = [0.5, 1, 3, 10, 50].map((cells) => [cells, `${cells}× speed`]); // cells a second

function icon(name) {
  return svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

function menu(label, options, onchange) {
  const items = options.map(([value, text]) => el("option", { value }, text));
  return el("select", { "aria-label": label, title: label, onchange: (event) => onchange(event.target.value) }, items);
}

class Controls {
  constructor(player) {
    this.player = player;
    const button = (name, key, onclick) => el("button", { "aria-label": name, title: `${name} (${key})`, onclick }, icon(name));
    this.first = button("First", "Home", () => player.jump(0));
    this.back = button("Back", "←", () => player.back());
    this.play = el("button", { class: "primary play", title: "Space", onclick: () => player.toggle() });
    this.next = button("Next", "→", () => player.advance());
    this.last = button("Last", "End", () => player.jump(Infinity));
    this.scrubber = el("input", { type: "range", min: 0, "aria-label": "Step", oninput: (event) => player.jump(Number(event.target.value)) });
    this.counter = el("span", { class: "counter" });
    this.speed = menu("Speed", SPEEDS, (speed) => player.setSpeed(Number(speed)));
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
    this.speed.value = speed;
  }

  // Keys work anywhere on the page, except where they already mean something.
  onKey(event) {
    const { player } = this;
    const target = event.composedPath()[0];
    const inside = event.composedPath().includes(player.node);
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const clicker = { PageDown: () => player.advance(), PageUp: () => player.back() };
    const transport = {
      ArrowRight: clicker.PageDown,
      ArrowLeft: clicker.PageUp,
      Home: () => player.jump(0),
      End: () => player.jump(Infinity),
      " ": () => player.toggle(),
    };
    const hasOwnKeys = target.closest?.("input, select, textarea, canvas, [role=slider], [role=listbox], [role=radiogroup], [role=tablist], [role=dialog], [role=menu]");
    if (hasOwnKeys && !inside) return;
    if (event.key === " " && target.closest?.("button, summary, a, [role=button]")) return;
    const keys = { ...clicker, ...(hasOwnKeys && target !== this.scrubber ? {} : transport), ...player.ownKeys(event, target) };
    if (!keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  }
}
