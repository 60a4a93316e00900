// The numbers of one matrix. If they do not all fit, it shows a window of whole entries.

import { classes, el, setChildren, update } from "./dom.js";
import { WINDOW, isInBand, slide } from "./matrices.js";
import { fit, useFontOf, width } from "./numbers.js";

/**
 * @import { Entry, Matrix } from "./matrices.js"
 * @import { Forms, Position } from "./types.js"
 * @typedef {{room: number, widths: number[]}} Layout Both are in em. There is a width for each column in view.
 */

// These widths are in em.
const PADDING = 0.34;
const AIR = 0.8; // Where there is room, a column gets so much more.
const INDEX = 1.5;
const ROOMS = [8, 6.5, 5.5, 4.7, 4.2, 3.7, 3.2, 2.7, 2.2, 0];
const ROOM_IN_WINDOW = 3.7;
const ROOMY_COLUMN = 2.7;

export class MatrixView {
  /** @type {Position} This entry is in the window's top left corner. */
  corner = [0, 0];
  /** @type {HTMLElement[][]} */
  nodes = [];
  /** @type {Layout} */
  layout = { room: 0, widths: [] };
  pixels = 0;
  taken = 0;
  /** @type {Matrix | undefined} */
  matrix;

  /**
   * @param {(entry: Entry | undefined) => void} onPoint It is undefined outside the matrix.
   * @param {(entry: Entry, position: Position) => void} onPick
   * @param {boolean} isEditable Then every entry has a node, and the window scrolls over them.
   */
  constructor(onPoint, onPick, isEditable = false) {
    this.isEditable = isEditable;
    this.caption = el("figcaption");
    this.note = el("p", { class: "window" });
    this.indices = [el("div", { class: "down" }), el("div", { class: "across" })];
    /** @type {HTMLElement} */
    this.grid = el("div", {
      role: isEditable ? "grid" : "img",
      class: "numbers-of",
      onpointermove: (event) => {
        const position = event.pointerType === "mouse" && this.positionOf(event);
        if (position) onPoint(this.entryAt(position));
      },
      onpointerleave: () => onPoint(undefined),
      onclick: (event) => {
        const position = this.positionOf(event);
        if (position) onPick(this.entryAt(position), position);
      },
      onscroll: () => this.followScrolling(),
    });
    for (const node of this.indices) node.ariaHidden = "true";
    const frame = el("div", { class: "indexed" }, this.indices, this.grid);
    this.node = el(
      "figure",
      { class: isEditable ? "matrix-a" : "picture" },
      this.caption,
      frame,
      this.note,
    );
  }

  /** The window has so many rows and columns. */
  get size() {
    return [Math.min(this.matrix?.n ?? 0, WINDOW), this.layout.widths.length];
  }

  /** The first node stands for this entry. */
  get origin() {
    return this.isEditable ? [0, 0] : this.corner;
  }

  /**
   * @param {Event} event
   * @returns {Position | undefined}
   */
  positionOf({ target }) {
    const node = target instanceof Element && target.closest("span");
    const i = this.nodes.findIndex((row) => row.some((each) => each === node));
    if (!node || i < 0) return undefined;
    return [this.origin[0] + i, this.origin[1] + this.nodes[i].indexOf(node)];
  }

  /**
   * @param {Position} position
   * @returns {Entry}
   */
  entryAt([i, j]) {
    const { matrix } = this;
    return matrix && (this.isEditable || isInBand(matrix, i, j)) ? matrix.at(i, j) : {};
  }

  /**
   * Lay a matrix out in at most so many pixels, and return how many it takes.
   * @param {Matrix} matrix
   * @param {number} pixels
   */
  setMatrix(matrix, pixels, hint = "") {
    if (matrix === this.matrix && pixels === this.pixels) return this.taken;
    [this.matrix, this.pixels] = [matrix, pixels];
    this.node.style.cssText = `--factor: ${matrix.colour ?? "gray"}; --rows: ${this.size[0]}`;
    useFontOf(this.node);
    const em = parseFloat(getComputedStyle(this.grid).fontSize) || 16;
    const { widths } = (this.layout = layOut(matrix, pixels / em - INDEX, this.isEditable));
    const [rows, columns] = this.isEditable ? [matrix.n, matrix.n] : this.size;
    if (rows !== this.nodes.length || columns !== this.nodes[0].length) this.build(rows, columns);
    const tracks = (/** @type {number} */ count) =>
      Array.from({ length: count }, (_, j) => `${widths[j] ?? widths[0]}em`).join(" ");
    const total = widths.reduce((sum, each) => sum + each, 0);
    this.node.style.setProperty("--width", `${total}em`);
    this.grid.style.gridTemplateColumns = tracks(columns);
    this.indices[1].style.gridTemplateColumns = tracks(widths.length);
    this.grid.ariaLabel = `The entries of ${matrix.name}`;
    setChildren(
      this.caption,
      el("strong", {}, matrix.name),
      matrix.about,
      " ",
      el("span", {}, hint),
    );
    const [top, left] = this.size.map((size, axis) => Math.min(this.corner[axis], matrix.n - size));
    this.corner = [top, left];
    // Scrolling lays the whole page out, and a matrix that is shown whole has no need of it.
    if (this.size.some((size) => size < matrix.n)) this.scroll();
    this.taken = (total + INDEX) * em;
    return this.taken;
  }

  /**
   * @param {number} rows
   * @param {number} columns
   */
  build(rows, columns) {
    const role = (name = "") => this.isEditable && name;
    this.nodes = Array.from({ length: rows }, () =>
      Array.from({ length: columns }, () => el("span", { role: role("gridcell") }, new Text())),
    );
    setChildren(
      this.grid,
      this.nodes.map((row) => el("div", { role: role("row") }, row)),
    );
  }

  /** @param {Position} position */
  reveal(position) {
    const [i, j] = position.map((index, axis) => slide(this.corner[axis], this.size[axis], index));
    if (i === this.corner[0] && j === this.corner[1]) return;
    this.corner = [i, j];
    this.scroll();
    this.drawIndices();
  }

  scroll() {
    if (!this.isEditable) return;
    const { offsetLeft, offsetTop } = this.nodes[this.corner[0]][this.corner[1]];
    this.grid.scrollTo(offsetLeft, offsetTop);
  }

  followScrolling() {
    const { scrollTop, scrollLeft, scrollHeight, scrollWidth } = this.grid;
    if (!this.isEditable || !scrollHeight) return; // A matrix that has left the page has no size.
    const n = this.nodes.length;
    const isCut = this.size[1] < n; // Otherwise only a field that sticks out can scroll it sideways.
    this.corner = [
      Math.round((n * scrollTop) / scrollHeight),
      isCut ? Math.round((n * scrollLeft) / scrollWidth) : 0,
    ];
    this.drawIndices();
  }

  /**
   * @param {Position | undefined} lit
   * @param {(entry: Entry) => boolean} isBlank
   */
  draw(lit, isBlank = () => false) {
    const { matrix, origin } = this;
    if (!matrix) return;
    this.lit = lit;
    this.nodes.forEach((row, down) =>
      row.forEach((node, across) => {
        const [i, j] = [origin[0] + down, origin[1] + across];
        const entry = this.entryAt([i, j]);
        const forms = (!isBlank(entry) && entry.value) || [""];
        const text = fit(forms, this.layout.room);
        const flags = {
          band: isInBand(matrix, i, j),
          linked: entry.cell,
          boxed: matrix.isFactor && entry.cell?.kind === "start",
          lit: lit?.[0] === i && lit[1] === j,
          [entry.mark ?? ""]: entry.mark,
        };
        update(node, classes(flags));
        // A field may lie over the text, so only the text's own node is written.
        const shown = /** @type {Text} */ (node.firstChild);
        if (shown.data !== text) shown.data = text;
        const title = text === forms[0] ? "" : forms[0];
        if (node.title !== title) node.title = title;
      }),
    );
    this.drawIndices();
  }

  drawIndices() {
    const n = this.matrix?.n ?? 0;
    const parts = this.indices.map((node, axis) => {
      const [first, size] = [this.corner[axis], this.size[axis]];
      if (node.childElementCount !== size)
        setChildren(
          node,
          Array.from({ length: size }, () => el("b")),
        );
      [...node.children].forEach((index, k) =>
        update(index, classes({ marked: this.lit?.[axis] === first + k }), String(first + k)),
      );
      const range = size > 1 ? `s ${first}–${first + size - 1}` : ` ${first}`;
      return size < n && `${axis ? "column" : "row"}${range}`;
    });
    const part = parts.filter(Boolean).join(", ");
    update(
      this.note,
      "window",
      part && `Only ${part}.${this.isEditable ? " Scroll for more." : ""}`,
    );
  }
}

/**
 * Give all columns the longest forms with which they fit. If none do, show fewer, of one width.
 * @param {Matrix} matrix
 * @param {number} space
 * @param {boolean} hasAll It has entries outside its band too.
 * @returns {Layout}
 */
function layOut(matrix, space, hasAll) {
  const { n, p, q } = matrix;
  const columns = Array.from({ length: n }, (_, j) => {
    const [first, last] = hasAll ? [0, n - 1] : [Math.max(j - q, 0), Math.min(j + p, n - 1)];
    return Array.from(
      { length: last - first + 1 },
      (_, k) => matrix.at(first + k, j).value ?? [""],
    );
  });
  const need = (/** @type {Forms[]} */ values, /** @type {number} */ room) =>
    PADDING +
    values.reduce((most, forms) => Math.max(most, width(fit(forms, room))), width(String(n)));
  const sum = (/** @type {number[]} */ widths) => widths.reduce((a, b) => a + b, 0);
  // A's columns are wider than they must be, so that an edit seldom moves them.
  const least = Math.min(ROOMY_COLUMN, (0.72 * space) / n);
  for (const room of n < space ? ROOMS : []) {
    const needs = columns.map((values) => need(values, room));
    const spare = Math.min((space - sum(needs)) / n, AIR);
    if (spare < 0) continue;
    const steady = needs.map((each) => Math.max(each, least));
    const isSteady = hasAll && sum(steady) <= space;
    return { room, widths: isSteady ? steady : needs.map((each) => each + spare) };
  }
  const each = need(columns.flat(), ROOM_IN_WINDOW);
  const count = Math.max(1, Math.min(Math.floor(space / each), n));
  return { room: each - PADDING + 1e-9, widths: Array(count).fill(each) };
}
