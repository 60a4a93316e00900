// A, which is typed over as in a spreadsheet, with L, U or a factor beside it.

import { el, setAttributes } from "./dom.js";
import { asked, closed, opened } from "./editing.js";
import { picked, pointedAt, set } from "./events.js";
import { COLOUR_OF_A, cellOfA, factorsOf, matrixA, positionOf, triangle } from "./matrices.js";
import { MatrixView } from "./picture.js";
import { attention, isFilled, unsettled } from "./state.js";

/**
 * @import { Field } from "./field.js"
 * @import { Entry, Matrix } from "./matrices.js"
 * @import { Dispatch, State } from "./state.js"
 * @import { Cell, Entries, Position } from "./types.js"
 */

/** @type {Record<string, Position>} */
const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const GAP_PIXELS = 8;

export class MatricesPane {
  /** @type {Record<string, Matrix>} These are the pictures of the network that was last drawn. */
  pictures = {};
  /** @type {State | undefined} */
  drawn;
  side = "lower";
  /** The windows last followed this cell, in this picture. */
  followed = "";
  /** The pane has so many pixels. Beside another matrix A may take this share, or all if they stack. */
  space = { pixels: 0, share: 1 };

  /**
   * @param {Dispatch} dispatch
   * @param {Field} field
   */
  constructor(dispatch, field) {
    this.dispatch = dispatch;
    this.field = field;
    /** @param {Entry} [entry] */
    const point = (entry) =>
      dispatch(pointedAt, entry ? { id: entry.cell?.id, isEntry: true } : {});
    /** @param {Entry} entry */
    const pick = ({ cell }) => dispatch(picked, { id: cell?.id, isEntry: true });
    this.picture = new MatrixView(point, pick);
    this.entries = new MatrixView(
      point,
      (entry, cursor) => {
        if (this.drawn?.data.isOffline) return pick(entry);
        dispatch(set, { cursor });
        dispatch(opened, String(cursor));
      },
      true,
    );
    this.entries.grid.addEventListener("keydown", (event) => this.onKey(event));
    this.node = el("div", { class: "matrices" }, this.entries.node, this.picture.node);
    new ResizeObserver(() =>
      requestAnimationFrame(() => {
        this.space.pixels = 0;
        if (this.drawn) this.draw(this.drawn);
      }),
    ).observe(this.node);
  }

  /** @param {string} place */
  nodeAt(place) {
    const [i, j] = place.split(",").map(Number);
    return this.entries.nodes[i]?.[j];
  }

  /**
   * On a phone the formula stands above A, so the page scrolls by as much as that grows.
   * @param {boolean} isInUse
   * @param {() => void} redraw
   */
  keepInPlace(isInUse, redraw) {
    const top = () => (isInUse ? this.node.getBoundingClientRect().top : 0);
    const before = top();
    redraw();
    const shift = top() - before;
    if (shift) (document.querySelector("[data-testid=stMain]") ?? window).scrollBy(0, shift);
  }

  /** @param {State} state */
  draw(state) {
    const { cell, matrix } = attention(state);
    // L or U stays while the pointer is on it or on A.
    if (!state.pointed.isEntry) this.side = cell?.side ?? "lower";
    const beside = this.arrange(state, matrix);
    // A window must not move away from the pointer.
    const followed = String([cell?.id, beside?.name]);
    const follows = !state.pointed.isEntry && followed !== this.followed;
    this.followed = followed;
    if (state.data.content.entries) this.drawA(state, follows);
    if (!beside) return;
    const position = cell && (beside.isFactor ? placeInFactor(cell) : positionOf(cell));
    if (follows && position) this.picture.reveal(position);
    const isOwn = position && this.picture.entryAt(position).cell === cell;
    /** @param {Entry} entry */
    const isBlank = (entry) =>
      Boolean(beside.isFactor && entry.cell && !isFilled(state, entry.cell));
    this.picture.draw(isOwn ? position : undefined, isBlank);
  }

  /**
   * Share the pane between A and the matrix beside it, and return that one.
   * @param {State} state
   * @param {string} [chosen] The user points at the picture that has this name.
   * @returns {Matrix | undefined}
   */
  arrange(state, chosen) {
    const { network, data, edits } = state;
    const { entries } = data.content;
    if (network !== this.drawn?.network || data !== this.drawn?.data || edits !== this.drawn.edits)
      this.pictures = picturesOf(state);
    this.drawn = state;
    if (!this.space.pixels) {
      const share = Number(getComputedStyle(this.node).getPropertyValue("--share"));
      this.space = { pixels: this.node.clientWidth, share };
    }
    const source = network?.source === "a" ? (entries ? "" : "A") : this.side;
    const [beside, { pixels, share }] = [this.pictures[chosen ?? source], this.space];
    this.entries.node.hidden = !entries;
    this.picture.node.hidden = !beside;
    this.node.classList.toggle("single", !entries || !beside);
    const hint = data.isOffline ? "" : "Click an entry and type.";
    const room = beside ? share * pixels : pixels;
    const taken = entries ? this.entries.setMatrix(this.pictures.entries, room, hint) : 0;
    if (beside) this.picture.setMatrix(beside, share < 1 ? pixels - taken - GAP_PIXELS : pixels);
    return beside;
  }

  /**
   * @param {State} state
   * @param {boolean} follows
   */
  drawA(state, follows) {
    const { entries: view } = this;
    const { cell, isEntry } = attention(state);
    const isLit = cell && cell.kind !== "start" && (isEntry || state.from === "a" || !cell.s);
    if (follows && cell && !view.node.matches(":focus-within")) view.reveal(positionOf(cell));
    view.draw(isLit ? positionOf(cell) : undefined);
    const cursor = this.nodeAt(String(state.cursor)) ?? view.nodes[0][0];
    if (state.data.isOffline || cursor.tabIndex === 0) return;
    view.nodes.forEach((row, i) =>
      row.forEach((node, j) =>
        setAttributes(node, { "data-entry": `${i},${j}`, tabindex: node === cursor ? 0 : -1 }),
      ),
    );
  }

  /**
   * Enter and Tab lead to the next entry. Past the last one, Tab leaves the matrix.
   * @param {KeyboardEvent} event
   */
  onKey(event) {
    const [position, { key, shiftKey }] = [this.entries.positionOf(event), event];
    if (!position || event.ctrlKey || event.metaKey || event.altKey) return;
    const [[i, j], n] = [position, this.entries.nodes.length];
    const isTyping = event.target === this.field.input;
    const next = i * n + j + (shiftKey ? -1 : 1);
    const isCaretMove = isTyping && (key === "ArrowLeft" || key === "ArrowRight");
    if (key in MOVES && !isCaretMove) this.moveTo(position, [i + MOVES[key][0], j + MOVES[key][1]]);
    else if (key === "Enter" || (key === "Tab" && next >= 0 && next < n * n))
      this.moveTo(position, [Math.floor(next / n) % n, next % n]);
    else if (isTyping && key === "Escape") {
      this.dispatch(closed, null);
      this.moveTo(position, position);
    } else if (isTyping) return;
    else if (key === "Escape" && this.entries.entryAt(position).mark === "refused")
      this.dispatch(asked, "dismiss", String(position));
    else if (key === "Escape") this.entries.nodes[i][j].blur();
    else if (key === "F2") this.dispatch(opened, String(position));
    else if (key === "Delete" || key === "Backspace") this.dispatch(opened, String(position), "0");
    else if (/^\S$/.test(key)) this.dispatch(opened, String(position), key);
    else return;
    event.preventDefault();
  }

  /**
   * @param {Position} from
   * @param {Position} to
   */
  moveTo(from, to) {
    const cursor = this.nodeAt(String(to)) ? to : from;
    this.dispatch(closed, this.field.input.value);
    this.dispatch(set, { cursor });
    this.entries.reveal(cursor);
    this.nodeAt(String(cursor)).focus({ preventScroll: true });
  }
}

/**
 * @param {State} state
 * @returns {Record<string, Matrix>}
 */
function picturesOf(state) {
  const [{ network }, { entries }] = [state, state.data.content];
  const named = network ? [matrixA(network), ...factorsOf(network)] : [];
  return {
    ...Object.fromEntries(named.map((matrix) => [matrix.name, matrix])),
    ...(network && { lower: triangle(network), upper: triangle(network, "upper") }),
    ...(entries && { entries: editable(state, entries) }),
  };
}

/**
 * Return all of A, with what was typed into it and is not adopted.
 * @param {State} state
 * @param {Entries} entries
 * @returns {Matrix}
 */
function editable(state, { values, p, q }) {
  const changed = new Set(state.change.entries.map(({ i, j }) => `${i},${j}`));
  /** @type {Matrix["at"]} */
  const at = (i, j) => ({
    value: values[i][j],
    cell: cellOfA(state.network, i, j),
    mark: changed.has(`${i},${j}`) ? "changed" : "",
    ...unsettled(state, `${i},${j}`),
  });
  return { name: "A", colour: COLOUR_OF_A, n: values.length, p, q, at };
}

/**
 * @param {Cell} cell
 * @returns {Position}
 */
function placeInFactor({ m, s, side }) {
  if (!s) return [m - 1, m - 1];
  return side === "lower" ? [m, m - 1] : [m - 1, m];
}
