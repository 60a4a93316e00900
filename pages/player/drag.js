// Changing a boxed cell: by dragging it, by the arrow keys, or by typing.

const TRACK_PIXELS = 440; // A drag over this distance passes through all frames.
const KEY_PAUSE = 700; // After this many milliseconds without a key, the value is adopted.

class StartEditor {
  // `server` has `adopt` and `askForFrames`. The offline player has no server.
  constructor(player, server) {
    Object.assign(this, { player, server, frames: {}, active: null, mistake: "" });
    this.input = el("input", { class: "typing", hidden: "", autocomplete: "off", spellcheck: "false", onblur: () => this.stopTyping(true) });
    this.input.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === "Escape") this.stopTyping(event.key === "Enter", true);
    });
    this.panel = el("div", { class: "drag" });
  }

  sweep(k) {
    return this.frames[`${this.player.table.side}-${k}`];
  }

  // This is the frame in which cell k stands now.
  index(k) {
    const { frame, table } = this.player;
    return frame?.k === k && frame.side === table.side ? frame.index : this.sweep(k)?.present;
  }

  attach(node, k) {
    const name = `${this.player.table.symbol}${k}`;
    const onfocus = () => this.prepare(k) || this.player.explain();
    populate(node.lastChild, { role: "slider", tabindex: 0, "aria-label": `Starting value ${name}`, onfocus, onblur: () => this.leave() }, []);
    populate(node, {
      onpointerenter: () => this.prepare(k),
      onpointerdown: (event) => this.grab(event, node, k),
      onpointermove: (event) => this.drag(event),
      onpointerup: () => this.release(),
      onpointercancel: () => this.cancel(),
    }, []);
  }

  describe(node, cell) {
    const sweep = this.sweep(cell.k);
    populate(node.lastChild, { "aria-valuemin": 0, "aria-valuemax": (sweep?.values.length ?? 1) - 1, "aria-valuenow": this.index(cell.k) ?? 0, "aria-valuetext": cell.text }, []);
  }

  // A large problem's frames are fetched as the pointer or the focus arrives, before the drag.
  prepare(k) {
    const name = `${this.player.content.id} ${this.player.table.side}-${k}`;
    if (this.sweep(k) || this.asked === name || this.active) return;
    this.asked = name;
    this.server?.askForFrames(`${this.player.table.side}-${k}`);
  }

  grab(event, node, k) {
    if (event.button) return;
    this.finish();
    this.prepare(k);
    node.setPointerCapture(event.pointerId);
    this.active = { k, x: event.clientX };
  }

  drag(event) {
    const { active } = this;
    if (active?.x === undefined || (!active.moved && Math.abs(event.clientX - active.x) < 4)) return;
    active.moved = true;
    const sweep = this.sweep(active.k);
    if (!sweep) return;
    active.from ??= this.index(active.k);
    this.preview(active.from + Math.round(((event.clientX - active.x) * sweep.values.length) / TRACK_PIXELS));
  }

  release() {
    if (this.active?.x === undefined) return;
    const { k, moved } = this.active;
    this.finish();
    if (!moved) this.startTyping(k);
  }

  preview(wanted) {
    const { k } = this.active;
    const index = Math.max(0, Math.min(wanted, this.sweep(k).values.length - 1));
    this.mistake = "";
    if (index !== this.index(k)) this.player.setFrame(k, this.sweep(k), index);
  }

  keys(event, k) {
    const nudge = (frames) => () => {
      if (!this.sweep(k)) return;
      this.active ??= { k, from: this.index(k) };
      this.preview(this.index(k) + frames * (event.shiftKey ? 10 : 1));
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.finish(), KEY_PAUSE);
    };
    const typed = /^[-\d.]$/.test(event.key) ? { [event.key]: () => this.startTyping(k, event.key) } : {};
    const Enter = () => (this.active ? this.finish() : this.startTyping(k));
    return { ArrowRight: nudge(1), ArrowUp: nudge(1), ArrowLeft: nudge(-1), ArrowDown: nudge(-1), Enter, ...typed };
  }

  leave() {
    if (this.active && this.active.x === undefined) this.finish();
    // A blur also comes while the table is being replaced, when nothing may be redrawn.
    queueMicrotask(() => this.player.explain());
  }

  cancel() {
    if (this.active?.from !== undefined) this.preview(this.active.from);
    this.finish();
  }

  finish() {
    clearTimeout(this.pause);
    const { active } = this;
    this.active = null;
    if (active?.from !== undefined && active.from !== this.index(active.k)) {
      this.server?.adopt(this.player.table.side, active.k, this.sweep(active.k).values[this.index(active.k)]);
    }
    if (active) this.player.resume();
  }

  startTyping(k, text) {
    this.finish();
    const { table, view } = this.player;
    const [node, sheet] = [view.nodes[k - 1], view.grid].map((x) => x.getBoundingClientRect());
    this.typing = k;
    view.grid.after(this.input);
    this.input.style.cssText = `left: ${node.left - sheet.left}px; top: ${node.top - sheet.top}px; width: ${node.width}px; height: ${node.height}px`;
    this.input.setAttribute("aria-label", `Type ${table.symbol}${k}`);
    Object.assign(this.input, { hidden: false, value: text ?? table.cells[k - 1].typed });
    this.input.focus({ preventScroll: true });
    if (!text) this.input.select();
    this.player.explain();
  }

  stopTyping(isKept, refocus = false) {
    const [k, text] = [this.typing, this.input.value.trim()];
    if (!k) return;
    const { table, view } = this.player;
    this.typing = null;
    this.input.hidden = true;
    if (refocus) view.nodes[k - 1].lastChild.focus({ preventScroll: true });
    if (isKept && text !== table.cells[k - 1].typed) {
      this.mistake = "";
      this.player.completeForEditing();
      if (this.server) this.server.adopt(table.side, k, text);
      else this.typeOffline(k, text);
    }
    this.player.resume();
  }

  typeOffline(k, text) {
    const [sweep, wanted] = [this.sweep(k), readNumber(text.toLowerCase().replace(/−/g, "-"))];
    if (!sweep || !wanted) return (this.mistake = sweep ? "Type a number such as 7/3 or -0.5." : "This file has no other values for that cell.");
    const distances = sweep.values.map((value) => Math.abs(readNumber(value)[0] - wanted[0]));
    const index = distances.indexOf(Math.min(...distances));
    this.player.setFrame(k, sweep, index);
    if (distances[index] || wanted[1]) this.mistake = `Offline there are only prepared values. The nearest to ${text} is ${sweep.values[index]}.`;
  }

  // The panel has the track of a cell's values, with the growth above it and the breakdowns on it.
  show(k) {
    const { table } = this.player;
    const [sweep, index, cell] = [this.sweep(k), this.index(k), table.cells[k - 1]];
    const name = () => symbol(table.symbol, k);
    const parts = [el("p", { class: "caption" }, filled(table.captions.start, { name }))];
    if (sweep) {
      const x = (place) => (100 * place) / (sweep.values.length - 1);
      const curve = sweep.heights.map((height, place) => `${x(place)},${28 - 26 * height}`);
      const track = svg(
        "svg",
        { class: "track", viewBox: "0 0 100 32", preserveAspectRatio: "none", role: "img", "aria-label": `The growth along the values, and ${sweep.breakdowns.length} breakdowns` },
        svg("polygon", { points: `0,32 ${curve.join(" ")} 100,32` }),
        svg("path", { class: "breakdowns", d: sweep.breakdowns.map((place) => `M${x(place)} 0V32`).join("") }),
        svg("path", { class: "marker", d: `M${x(index)} 0V32` }),
      );
      const figure = (label, value, about) => el("div", {}, el("span", { class: "label" }, label), el("strong", {}, value), el("span", { class: "about" }, about));
      const [growth, error] = [unpacked(sweep.growth)[index], unpacked(sweep.error)[index]];
      parts.push(
        track,
        el("div", { class: "scale" }, el("span", {}, sweep.ends[0]), el("span", {}, "Grey: the growth. ", el("b", {}, "Red:"), " a γ is divided by zero."), el("span", {}, sweep.ends[1])),
        el(
          "div",
          { class: "figures" },
          figure(name(), cell.text, Number.isFinite(growth) ? "Same A, other factors" : "No factors: the table breaks down"),
          figure("Growth", short(growth, 3), "The factors’ size over A’s"),
          figure("Residual", Number.isFinite(error) ? short(error, 2) : "none", `Of Ax = b, relative, in ${sweep.arithmetic}`),
        ),
      );
    }
    this.panel.replaceChildren(...parts);
  }
}
