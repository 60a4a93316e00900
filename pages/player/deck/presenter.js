// The toolbar of a lecturer: the menu Teach, or else the controls of the deck that is playing.

import { addStyle, el, setChildren } from "../modules/dom.js";
import { go, leave, play, present, press, receive } from "./clicker.js";
import { Editor } from "./editor.js";
import { fitSlide } from "./fit.js";

/** @import { Data, Target } from "./types.js" */

/** @type {Toolbar | undefined} */
let toolbar;

/** @param {{parentElement: ParentNode, data: Data, setTriggerValue: (name: string, value: Target) => void}} context */
export function draw({ parentElement, data, setTriggerValue }) {
  addStyle(parentElement, data.css);
  toolbar ??= new Toolbar();
  if (toolbar.node.parentNode !== parentElement) parentElement.append(toolbar.node);
  toolbar.show(data);
  fitSlide(data.slide > 0);
  return receive(data, (target) => setTriggerValue("go", target));
}

class Toolbar {
  constructor() {
    /** @type {(text: string, title: string, onclick: () => void, more?: object) => HTMLElement} */
    const button = (text, title, onclick, more) => el("button", { title, onclick, ...more }, text);
    const editor = (this.editor = new Editor());
    const playMine = () => (editor.isEmpty ? editor.open() : play("mine"));
    const detail = { kind: "page", place: "worksheet", text: "" };
    const print = () => dispatchEvent(new CustomEvent("darboux-edit", { detail: { ...detail } }));
    this.own = button("Give it with this matrix", "The same class, on your A", () => play("own"));
    /** @type {HTMLElement} */
    const menu = el(
      "div",
      { class: "menu", popover: "auto", onclick: () => menu.hidePopover() },
      button("Give the class", "A 50-minute class, as slides", () => play("class")),
      this.own,
      button("Present", "This page in large type, on the full screen", present),
      el("hr"),
      button("Add to my slides", "Keep this view as a slide", () => editor.add()),
      button("Edit my slides", "Their captions, order and link", () => editor.open()),
      button("Play my slides", "Give them with a clicker or the arrow keys", playMine),
      el("hr"),
      button("Print a worksheet", "This problem and its key, on A4", print),
    );
    const teach = el(
      "button",
      { class: "teach", title: "Slides, a class and a worksheet" },
      "Teach",
    );
    teach.popoverTargetElement = menu;
    teach.onclick = () => {
      const { bottom, right } = teach.getBoundingClientRect();
      this.node.style.cssText = `--top: ${bottom + 4}px; --right: ${innerWidth - right}px`;
    };
    this.counter = el("span", { "aria-hidden": "true" });
    this.list = el("select", {
      "aria-label": "Slide",
      title: "Choose a slide. ↓ and ↑ skip to one.",
    });
    this.list.onchange = () => {
      this.list.blur();
      go({ slide: Number(this.list.value) });
    };
    const controls = el(
      "div",
      // A button that kept the focus would take the space bar from the player.
      {
        class: "steps",
        onmousedown: (event) => event.target !== this.list && event.preventDefault(),
      },
      button("‹", "Page Up or ←", () => press("back"), { "aria-label": "Previous step or slide" }),
      el("div", { class: "choice" }, this.counter, this.list),
      button("›", "Page Down or →", () => press("next"), { "aria-label": "Next step or slide" }),
      button("»", "The next slide at once: ↓", () => press("skip"), {
        "aria-label": "Skip to the next slide",
      }),
    );
    const exit = button("Leave", "Back to the ordinary pages", leave, { class: "leave" });
    this.node = el("div", { class: "toolbar deck" }, teach, menu, editor.node, controls, exit);
  }

  /** @param {Data} data */
  show(data) {
    const { slide, captions, isPresenting, offered } = data;
    this.node.classList.toggle("playing", slide > 0);
    this.node.classList.toggle("presenting", isPresenting);
    this.own.hidden = !offered.includes("own");
    this.counter.textContent = `${slide} / ${captions.length}`;
    const labels = captions.map((caption, i) => `${i + 1} · ${caption}`);
    if (labels.join("") !== this.list.textContent)
      setChildren(
        this.list,
        labels.map((label, i) => el("option", { value: i + 1 }, label)),
      );
    this.list.value = String(slide);
    this.editor.show(data);
  }
}
