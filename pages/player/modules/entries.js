// A in numbers. An entry is typed over as in a spreadsheet, and Enter moves on to the next one.

import { classes, el, setChildren, update } from "./dom.js";

/**
 * @import { Send } from "./mount.js"
 * @import { Entries } from "./types.js"
 * @typedef {{serial: number, i: number, j: number, text: string}} Edit
 * @typedef {[number, number]} Position
 */

/** @type {Record<string, Position>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class EntriesView {
  /** @type {Entries} */
  entries = { texts: [], typed: [], p: 0, q: 0 };
  /** @type {HTMLElement[][]} */
  nodes = [];
  /** @type {Edit[]} The server has not adopted these yet. */
  pending = [];
  /** @type {Position | null} */
  typing = null;
  /** @type {Position | undefined} */
  lit;
  /** @type {{i: number, j: number}[]} */
  changed = [];
  /** @type {Position} The Tab key leads to this entry. */
  cursor = [0, 0];

  /**
   * @param {(position: Position | null) => void} onPoint
   * @param {() => void} onEdit
   * @param {Send} [send] The offline player has no server, and so cannot change A.
   */
  constructor(onPoint, onEdit, send) {
    this.onPoint = onPoint;
    this.onEdit = onEdit;
    this.send = send;
    this.input = el("input", {
      autocomplete: "off",
      spellcheck: "false",
      enterkeyhint: "next",
      onblur: () => this.stopTyping(true),
    });
    this.grid = el("div", {
      role: "grid",
      "aria-label": "The entries of A",
      class: "of-a",
      onpointerleave: () => onPoint(null),
    });
    const hint = send && el("span", { class: "reading" }, " Click an entry and type.");
    const caption = el("figcaption", {}, el("strong", {}, "A"), hint);
    this.node = el("figure", { class: "matrix-a" }, caption, this.grid);
  }

  /**
   * @param {Entries | null | undefined} entries A large matrix has none.
   * @param {number} adopted The server has adopted the edits up to this one.
   */
  receive(entries, adopted = 0) {
    this.pending = this.pending.filter((edit) => edit.serial > adopted);
    this.node.hidden = !entries;
    if (!entries) return;
    this.entries = entries;
    if (entries.texts.length !== this.nodes.length) this.build();
    this.show();
  }

  /** @param {{i: number, j: number}[]} changed */
  mark(changed) {
    this.changed = changed;
    this.show();
    // A warning that comes with the new numbers may push the user's place off the screen.
    const focused = this.grid.querySelector(":focus");
    requestAnimationFrame(() => focused?.scrollIntoView({ block: "nearest", inline: "nearest" }));
  }

  /** The nodes outlive new numbers, so that the focus stays where the user is typing. */
  build() {
    const indices = this.entries.texts.map((_, i) => i);
    [this.typing, this.cursor] = [null, [0, 0]];
    this.nodes = indices.map((i) => indices.map((j) => this.entryNode(i, j)));
    /** @type {(role: string, index: number | string) => HTMLElement} */
    const head = (role, index) => el("span", { role, class: "index" }, index);
    const top = [head("gridcell", ""), ...indices.map((j) => head("columnheader", j))];
    const rows = [top, ...indices.map((i) => [head("rowheader", i), ...this.nodes[i]])];
    setChildren(
      this.grid,
      rows.map((row) => el("div", { role: "row" }, row)),
    );
  }

  /**
   * @param {number} i
   * @param {number} j
   */
  entryNode(i, j) {
    const editing = this.send && {
      "data-entry": `${i},${j}`,
      onclick: () => this.startTyping([i, j]),
      onkeydown: (/** @type {KeyboardEvent} */ event) => this.onKey(event, [i, j]),
    };
    return el("span", {
      role: "gridcell",
      onpointermove: (event) => event.pointerType === "mouse" && this.onPoint([i, j]),
      ...editing,
    });
  }

  show() {
    const { texts, p, q } = this.entries;
    this.nodes.forEach((row, i) =>
      row.forEach((node, j) => {
        const isAt = (/** @type {Position | null} */ at = null) => at?.[0] === i && at[1] === j;
        const changed = this.changed.some((edit) => isAt([edit.i, edit.j]));
        const flags = { band: -p <= j - i && j - i <= q, lit: isAt(this.lit), changed };
        const text = this.edited([i, j]) ?? texts[i][j];
        update(node, classes(flags), isAt(this.typing) ? undefined : text);
        const tabIndex = isAt(this.cursor) ? "0" : "-1";
        if (node.getAttribute("tabindex") !== tabIndex) node.setAttribute("tabindex", tabIndex);
      }),
    );
  }

  /**
   * @param {Position | undefined} position
   * @param {boolean} mayScroll It must not scroll away under the pointer.
   */
  light(position, mayScroll) {
    if (String(position) === String(this.lit)) return;
    this.lit = position;
    this.show();
    const node = position && this.nodes[position[0]]?.[position[1]];
    if (node && mayScroll && !this.typing) requestAnimationFrame(() => this.reveal(node));
  }

  /** @param {HTMLElement} node Only the matrix scrolls, never the page. */
  reveal(node) {
    const [box, entry] = [this.grid, node].map((each) => each.getBoundingClientRect());
    this.grid.scrollBy(
      Math.max(entry.right - box.right + 12, Math.min(entry.left - box.left - entry.width, 0)),
      Math.max(entry.bottom - box.bottom, Math.min(entry.top - box.top - entry.height, 0)),
    );
  }

  /** @param {Position} position */
  edited([i, j]) {
    return this.pending.filter((edit) => edit.i === i && edit.j === j).at(-1)?.text;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Position} position
   */
  onKey(event, [i, j]) {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const n = this.nodes.length;
    /** @type {Position} */
    const next = j + 1 < n ? [i, j + 1] : [(i + 1) % n, 0];
    const isCaretMove = this.typing && (key === "ArrowLeft" || key === "ArrowRight");
    if (key in MOVES && !isCaretMove) this.moveTo([i + MOVES[key][0], j + MOVES[key][1]]);
    else if (this.typing && (key === "Enter" || (key === "Tab" && !event.shiftKey)))
      this.moveTo(next);
    else if (this.typing && key === "Escape") this.moveTo([i, j], false);
    else if (this.typing) return;
    else if (key === "Enter" || key === "F2") this.startTyping([i, j]);
    else if (key === "Delete" || key === "Backspace") this.startTyping([i, j], "0");
    else if (/^[-\d.]$/.test(key)) this.startTyping([i, j], key);
    else if (key === "Escape") this.nodes[i][j].blur();
    else return;
    event.preventDefault();
  }

  /**
   * @param {Position} position
   * @param {boolean} isKept
   */
  moveTo([i, j], isKept = true) {
    this.stopTyping(isKept);
    if (this.nodes[i]?.[j]) this.cursor = [i, j];
    this.show();
    const node = this.nodes[this.cursor[0]][this.cursor[1]];
    node.focus({ preventScroll: true });
    this.reveal(node);
  }

  /**
   * @param {Position} position
   * @param {string} [text] This was typed already.
   */
  startTyping(position, text) {
    if (String(position) === String(this.typing)) return;
    this.stopTyping(true);
    const [i, j] = (this.typing = this.cursor = position);
    this.input.value = text ?? this.edited(position) ?? this.entries.typed[i][j];
    this.input.ariaLabel = `Row ${i}, column ${j} of A`;
    // The entry's text stays beneath the field, so that the column keeps its width.
    this.nodes[i][j].append(this.input);
    this.input.focus({ preventScroll: true });
    if (!text) this.input.select();
  }

  /** @param {boolean} isKept */
  stopTyping(isKept) {
    const position = this.typing;
    if (!position) return;
    const [[i, j], text] = [position, this.input.value.trim()];
    this.typing = null;
    // Removing the field inside its own blur would remove it twice.
    queueMicrotask(() => this.typing || this.input.remove());
    if (isKept && text !== (this.edited(position) ?? this.entries.typed[i][j])) {
      const serial = Math.max(Date.now(), (this.pending.at(-1)?.serial ?? 0) + 1);
      this.pending.push({ serial, i, j, text: text || "0" });
      this.onEdit();
      this.send?.("entries", this.pending);
    }
    queueMicrotask(() => this.show());
  }
}
