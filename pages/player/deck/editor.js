// The list of my slides. The server holds them, and each edit reaches it through the outbox.

import { el, setChildren } from "../modules/dom.js";
import { play } from "./clicker.js";

/**
 * @import { Action, Data, DeckName, Row } from "./types.js"
 * @typedef {(action: Action, key: string, text?: string) => void} Send
 */

const TYPING_PAUSE = 800; // After so many milliseconds without a key, a caption is sent.
/** @type {Partial<Record<DeckName, string>>} */
const COPIES = {
  class: "Add a copy of the class",
  own: "Add the class with this matrix",
  last: "Add the slides last played",
};
const EMPTY =
  "You have no slides yet. Set up any page as you want to show it, and choose Add to my slides " +
  "in the menu Teach. Or begin with a copy of the class, and cut it down.";

export class Editor {
  /** @type {Map<string, RowView>} */
  rows = new Map();
  /** @type {{serial?: number}} The outbox gives this edit its number. */
  last = {};
  /** The caption of this new slide gets the focus. */
  wanted = "";

  /** @type {Send} */
  send = (action, key, text = "") => {
    const detail = { kind: `slide-${action}`, place: key, text, serial: undefined };
    window.dispatchEvent(new CustomEvent("darboux-edit", { detail }));
    this.last = detail;
  };

  constructor() {
    /** @type {(text: string, onclick: () => void, look?: string) => HTMLButtonElement} */
    const button = (text, onclick, look) => el("button", { onclick, class: look }, text);
    const close = () => this.node.hidePopover();
    const copyLink = () => window.dispatchEvent(new Event("darboux-copy-my-slides"));
    this.list = el("ol");
    this.note = el("p");
    this.refusal = el("p", { class: "refusal", role: "alert" });
    this.undo = button("Undo", () => this.send("undo", ""));
    this.uses = [
      button("Play", () => play("mine"), "primary"),
      button("Copy link to my slides", copyLink),
    ];
    for (const use of this.uses) use.addEventListener("click", close);
    this.copies = Object.entries(COPIES).map(([name, text]) =>
      el("button", { name, onclick: () => this.copy(name) }, text),
    );
    // Streamlit has shortcuts on single letters.
    const keep = (/** @type {KeyboardEvent} */ event) => event.stopPropagation();
    const about = { role: "dialog", "aria-label": "My slides", tabindex: -1, autofocus: "" };
    this.node = el(
      "section",
      { class: "editor", popover: "auto", ...about, onkeydown: keep, onkeyup: keep },
      el("header", {}, el("h2", {}, "My slides"), this.undo, button("Done", close)),
      this.refusal,
      this.list,
      this.note,
      el("footer", {}, this.uses, this.copies),
    );
  }

  get isEmpty() {
    return this.rows.size === 0;
  }

  open() {
    this.node.showPopover();
  }

  add() {
    this.wanted = newKey();
    this.send("add", this.wanted, presentView());
    this.open();
  }

  /** @param {string} deck The server numbers the keys of the copies from 0. */
  copy(deck) {
    const key = newKey();
    this.wanted = `${key}-0`;
    this.send("copy", key, deck);
  }

  /** @param {Data} data */
  show({ mine, offered, canUndo, refusal, adopted, slide }) {
    if (slide) this.node.hidePopover();
    const rows = new Map(
      mine.slides.map(({ key }) => [key, this.rows.get(key) ?? new RowView(key, this.send, mine)]),
    );
    // While an edit is on its way, the server's values are older than those in the fields.
    const isSettled = adopted >= (this.last.serial ?? 0);
    mine.slides.forEach((row, i) =>
      rows.get(row.key)?.show(row, i + 1, rows.size, isSettled || !this.rows.has(row.key)),
    );
    if (String([...rows.keys()]) !== String([...this.rows.keys()])) {
      const focused = this.list.querySelector(":focus");
      setChildren(
        this.list,
        [...rows.values()].map(({ node }) => node),
      );
      if (focused instanceof HTMLElement) focused.focus();
    }
    this.rows = rows;
    if (rows.has(this.wanted)) {
      rows.get(this.wanted)?.caption.focus();
      this.wanted = "";
    }
    this.note.textContent = this.isEmpty ? EMPTY : mine.note;
    this.refusal.textContent = refusal;
    this.undo.disabled = !canUndo;
    for (const use of this.uses) use.hidden = this.isEmpty;
    for (const copy of this.copies) copy.hidden = !offered.some((name) => name === copy.name);
  }
}

class RowView {
  number = 0;
  /** @type {number | undefined} */
  pause;

  /**
   * @param {string} key
   * @param {Send} send
   * @param {Data["mine"]} limits
   */
  constructor(key, send, { longestCaption, mostClicks }) {
    const sendCaption = () => {
      clearTimeout(this.pause);
      send("caption", key, this.caption.value);
    };
    this.caption = el("input", {
      placeholder: `Type its caption, as plain text of up to ${longestCaption} characters`,
      maxlength: longestCaption,
      onchange: sendCaption,
      oninput: () => {
        clearTimeout(this.pause);
        this.pause = setTimeout(sendCaption, TYPING_PAUSE);
      },
    });
    this.about = el("span", { class: "about" });
    /** @type {HTMLSelectElement} */
    this.part = el("select", { onchange: () => send("part", key, this.part.value) });
    const onchange = () => send("clicks", key, this.clicks.value);
    /** @type {HTMLInputElement} */
    this.clicks = el("input", { type: "number", min: 0, max: mostClicks, onchange });
    const title = "Each click takes the player one step on, and the last one to its end";
    this.clicksLabel = el("label", { title }, "Clicks", this.clicks);
    /** @type {(text: string, onclick: () => void) => HTMLButtonElement} */
    const button = (text, onclick) => el("button", { onclick }, text);
    /** Each button has the name of its action, with # for the slide's number. */
    this.buttons = {
      "Play from slide #": button("", () => play("mine", this.number)),
      "Move slide # up": button("↑", () => send("move", key, "-1")),
      "Move slide # down": button("↓", () => send("move", key, "1")),
      "Replace slide # by the present view": button("Replace", () =>
        send("replace", key, presentView()),
      ),
      "Remove slide #": button("Remove", () => send("remove", key)),
    };
    const [start, ...actions] = Object.values(this.buttons);
    const details = el("div", {}, this.about, this.part, this.clicksLabel, actions);
    this.node = el("li", {}, start, this.caption, details);
  }

  /**
   * @param {Row} row
   * @param {number} number
   * @param {number} length
   * @param {boolean} isSettled
   */
  show({ caption, about, part, parts, clicks }, number, length, isSettled) {
    this.number = number;
    for (const [name, button] of Object.entries(this.buttons))
      button.title = button.ariaLabel = name.replace("#", String(number));
    const [start, up, down] = Object.values(this.buttons);
    start.textContent = `${number} ▸`;
    [up.disabled, down.disabled] = [number === 1, number === length];
    this.caption.ariaLabel = `Caption of slide ${number}`;
    this.part.ariaLabel = `What slide ${number} shows`;
    this.about.textContent = this.about.title = about;
    [this.part.hidden, this.clicksLabel.hidden] = [!part, clicks === null];
    if (Object.values(parts).join("") !== this.part.textContent)
      setChildren(
        this.part,
        Object.entries(parts).map(([value, name]) => el("option", { value }, name)),
      );
    if (!isSettled) return;
    this.part.value = part;
    if (!this.caption.matches(":focus")) this.caption.value = caption;
    if (!this.clicks.matches(":focus")) this.clicks.value = String(clicks ?? 0);
  }
}

function newKey() {
  return Date.now().toString(36);
}

/** Return the query in the address, which has the player's place. */
function presentView() {
  window.dispatchEvent(new Event("darboux-write-link"));
  return location.search.slice(1);
}
