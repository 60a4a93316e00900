// A stepper plays steps 0 to `total`. A subclass gives `total`, draws in `show`, and adds its nodes.

class Stepper {
  constructor(host, label) {
    Object.assign(this, { step: 1, speed: 1, timer: null });
    this.controls = new Controls(this);
    this.voice = el("div", { class: "spoken", "aria-live": "polite", "aria-atomic": "true" });
    this.node = el("section", { class: "player", tabindex: -1, "aria-label": label }, this.controls.node, this.voice);
    // Streamlit would take a typed r or c for its own shortcuts.
    for (const type of ["keydown", "keyup"]) this.node.addEventListener(type, (event) => event.key.length === 1 && event.stopPropagation());
    this.onKey = (event) => this.controls.onKey(event);
    document.addEventListener("keydown", this.onKey, true);
    host.append(this.node);
  }

  destroy() {
    this.stop();
    document.removeEventListener("keydown", this.onKey, true);
  }

  // Return the keys that this player adds or replaces, for an event on this target.
  ownKeys(event, target) {
    return {};
  }

  setSpeed(speed) {
    this.speed = speed;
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
    this.timer = null;
  }

  advance() {
    this.jump(this.step + 1);
  }

  back() {
    this.jump(this.step - 1);
  }

  jump(step) {
    this.stop();
    this.move(step);
  }

  move(step) {
    this.step = Math.max(0, Math.min(step, this.total));
    if (this.step === this.total) this.stop();
    this.show();
    this.controls.show();
  }

  // Speech cannot keep up with fast play, so it says only where the player stops.
  get isAudible() {
    return !this.timer || this.speed <= 1;
  }
}
