// The pane beside the table. It explains the cell that the user attends to, or the current one.

import { el, setAttributes, setChildren, update } from "./dom.js";
import { eliminationLines } from "./elimination.js";
import { FormulaView, LEVELS, spoken } from "./formula.js";
import { bandMatrix, cellOfEntry, sourceMatrix, triangle } from "./matrices.js";
import { MatrixView } from "./picture.js";
import { startPanel } from "./track.js";
import { symbol } from "./typeset.js";

/**
 * @import { Player } from "./player.js"
 * @import { Cell, Entry, Matrix } from "./types.js"
 */

export class Inspector {
  /** @type {number | null} */
  pointed = null;
  /** @type {number | null} */
  picked = null;
  /** @type {number | null} The user means this cell's entry of L or of A, and not the cell. */
  atEntry = null;
  /** @type {Matrix | null} */
  pointedMatrix = null;
  /** @type {Matrix | null} */
  heldMatrix = null;

  /**
   * @param {Player} player
   * @param {HTMLElement[]} nextPage This leads on once the table is complete.
   */
  constructor(player, nextPage) {
    this.player = player;
    this.nextPage = nextPage;
    this.formula = new FormulaView((cells) => player.view.trace(cells));
    this.picture = new MatrixView(
      (entry) => this.pointAtEntry(entry),
      (entry) => {
        this.atEntry = this.cellOf(entry);
        this.pick(this.atEntry);
      },
    );
    this.mistake = el("p", { class: "caption alarm", role: "alert" });
    this.startPanel = el("div", { class: "drag" });
    const card = el(
      "div",
      { class: "card" },
      this.mistake,
      player.quiz.node,
      this.formula.node,
      this.startPanel,
    );
    // A formula of another height would move the matrices away under the pointer.
    for (const grid of [this.picture.grid, player.entries.grid]) {
      setAttributes(grid, {
        onpointerenter: () => (card.style.height = `${card.offsetHeight}px`),
        onpointerleave: () => (card.style.height = ""),
      });
    }
    const matrices = el("div", { class: "matrices" }, player.entries.node, this.picture.node);
    this.node = el("div", { class: "side-pane" }, card, matrices);
  }

  forgetCells() {
    this.pointed = this.picked = this.atEntry = null;
  }

  forgetMatrices() {
    this.pointedMatrix = this.heldMatrix = null;
  }

  /** @param {Entry} entry */
  cellOf({ k, side }) {
    return k && side === this.player.table.side ? k : null;
  }

  /**
   * @param {number | null} k
   * @param {Matrix | null} matrix
   */
  point(k, matrix = null) {
    if (k === this.pointed && matrix === this.pointedMatrix) return;
    this.pointed = k;
    this.pointedMatrix = matrix;
    this.explain();
  }

  /**
   * @param {Matrix | null} matrix
   * @param {Entry} entry
   */
  pointAtMatrix(matrix, entry) {
    this.point(this.cellOf(entry), matrix);
  }

  /** @param {Entry} entry */
  pointAtEntry(entry) {
    const k = this.cellOf(entry);
    if (k === this.pointed) return;
    this.atEntry = k;
    this.point(k);
    this.player.reveal(k ?? this.picked ?? this.player.current);
  }

  /** @param {[number, number] | null} position From L, only the diagonal of A leads to cells. */
  pointAtA(position) {
    const { table } = this.player;
    const [i, j] = position ?? [0, 1];
    const cell = cellOfEntry(table, i, j);
    const leads = table.side === "lower" && (table.isFromA || i === j);
    this.pointAtEntry({ k: leads ? cell?.k : undefined, side: "lower" });
  }

  /** @param {Matrix} matrix */
  hold(matrix) {
    this.heldMatrix = matrix === this.heldMatrix ? null : matrix;
    this.explain();
  }

  /** @param {number | null} k */
  pick(k) {
    const { player } = this;
    if (player.timer) player.jump(player.step);
    this.picked = k === this.picked ? null : k;
    this.explain();
    this.announce(this.picked ?? player.current, "");
    if (k) player.reveal(k);
  }

  /** @param {number} ahead The next cell lies so many places on. */
  inspect(ahead) {
    const k = (this.picked ?? this.player.current ?? 1) + ahead;
    if (!this.player.table.cells[k - 1]) return;
    this.pointed = null;
    this.pick(k);
  }

  letGo() {
    this.heldMatrix = null;
    if (this.player.focusedStart) this.player.node.focus({ preventScroll: true });
    this.pick(null);
  }

  explain() {
    const { player } = this;
    const { table, quiz, editor, asked, current } = player;
    quiz.node.hidden = !player.predict;
    quiz.ask(table, asked ? table.cells[asked - 1] : undefined);
    update(this.mistake, "caption alarm", editor.mistake);
    const attended = [
      editor.active?.k,
      editor.typing,
      this.pointed,
      player.focusedStart,
      this.picked,
    ];
    const chosen = attended.find((k) => k && !player.isSecret(k));
    const k = chosen ?? current;
    const cell = k ? table.cells[k - 1] : undefined;
    const isStart = cell?.kind === "start";
    const isAsked = Boolean(asked) && k === asked;
    const level = isAsked ? quiz.hints : LEVELS.result;
    this.formula.node.hidden = isStart;
    setChildren(
      this.startPanel,
      isStart && startPanel(table, cell, editor.sweep(cell.k), editor.index(cell.k)),
    );
    if (cell && !isStart) this.formula.show(table, cell, level);
    else this.formula.say(table.captions[player.total ? "intro" : "empty"]);
    if (cell && !isAsked) this.explainElimination(cell);
    const old = chosen && player.oldText(chosen);
    if (old) this.formula.preface(`It was ${old} before the change. `);
    if (chosen && !player.isFilled(table.side, chosen)) this.formula.preface("Looking ahead: ");
    player.view.explain(cell, {
      withPaths: level >= LEVELS.paths,
      isInspected: k !== current && !isStart,
      isAsked,
    });
    if (isAsked && quiz.missed.length) player.view.trace(quiz.missed);
    player.thumbnails.show(table.side, cell, this.heldMatrix);
    this.showMatrix(cell, Boolean(chosen) && !isStart);
  }

  /**
   * From L, the pivots and L itself are given. This says where they come from.
   * @param {Cell} cell
   */
  explainElimination({ k, m, s, entry }) {
    const { table, content } = this.player;
    if (table.isFromA || table.side !== "lower") return;
    const isOfL = entry && k === this.atEntry && !(this.pointedMatrix ?? this.heldMatrix);
    const name = () => (entry ? symbol("l", String(entry)) : symbol(table.symbol, k));
    const [i, j] = entry ?? [m - 1, m - 1];
    if (!s || isOfL) this.formula.addSource(eliminationLines(content, i, j, name));
  }

  /**
   * Beside A stands the matrix that is pointed at, or the product at the end, or L.
   * @param {Cell | undefined} cell
   * @param {boolean} isInspecting
   */
  showMatrix(cell, isInspecting) {
    const { table, content, entries, thumbnails, step, total, predict } = this.player;
    const matrix = this.pointedMatrix ?? this.heldMatrix;
    const isLit = (/** @type {Entry} */ entry) => this.cellOf(entry) === cell?.k;
    const fromA = table.isFromA ? cell?.entry : cell && !cell.s ? [cell.m - 1, cell.m - 1] : null;
    const lit = fromA ?? (cell?.k === this.atEntry ? cell?.entry : undefined);
    entries.light(table.side === "lower" && lit ? [lit[0], lit[1]] : undefined, !this.atEntry);
    this.picture.node.hidden = false;
    if (matrix) {
      const rows = cell
        ? [cell.m - 1, Math.min(cell.m, matrix.n - 1)]
        : [thumbnails.first, thumbnails.first];
      this.picture.show(matrix, { rows, isLit });
    } else if (step === total && content.product && !isInspecting && !table.isFrame) {
      const isCaptionOnly = Boolean(content.entries); // A itself stands beside it.
      this.picture.show(bandMatrix(content.product), { reading: this.nextPage, isCaptionOnly });
    } else if (table.isFromA && content.entries) {
      this.picture.node.hidden = true;
    } else {
      const rows = cell?.entry && [cell.entry[1], cell.entry[0]];
      const reading = total > 0 && !predict && "Point at it.";
      const source = table.isFromA ? sourceMatrix(table, content.A) : triangle(table);
      this.picture.show(source, { rows, isLit, reading, keepBand: true });
    }
  }

  /**
   * @param {number | undefined} k
   * @param {string} opening
   */
  announce(k, opening) {
    const { player } = this;
    let text = "";
    if (k)
      text = player.isSecret(k)
        ? `Gamma ${k} is not filled yet.`
        : spoken(player.table, player.table.cells[k - 1]);
    player.voice.textContent = `${opening} ${text}`;
  }
}
