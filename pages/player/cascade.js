// The player of the solve. Each step fills one entry, and the last one checks Ax = b.

import { el, update } from "./modules/dom.js";
import { drawing } from "./modules/mount.js";
import { Stepper } from "./modules/stepper.js";
import { fraction, line, operand, symbol } from "./modules/typeset.js";

class CascadePlayer extends Stepper {
  constructor(host, onMove) {
    super(host, "The solve, step by step");
    this.onMove = onMove;
    this.formula = el("div", { class: "formula", tabindex: 0, role: "group", "aria-label": "The formula" });
    this.picture = el("figure", { class: "picture", "aria-hidden": "true" });
    this.stage = el("div", { class: "cascade" });
    this.node.append(this.stage);
  }

  get total() {
    return this.content.steps.length + 1;
  }

  load(content, step) {
    const { columns, b, steps, check, note } = (this.content = content);
    // A cell's `at` is the step that fills it.
    this.cells = [
      ...b.map((text, row) => ({ column: 0, row, text, at: 0 })),
      ...steps.map((cell, index) => ({ ...cell, at: index + 1 })),
      ...check.map((cell, row) => ({ ...cell, column: columns.length - 1, row, at: this.total })),
    ];
    this.grid = b.map(() => []);
    for (const cell of this.cells) {
      cell.node = el("td", {
        style: `--factor: ${columns[cell.column].colour}`,
        "data-entry": `${cell.column},${cell.row}`,
        // A cell that scrolls under a resting mouse would also fire "enter", so that is not used.
        onpointermove: (event) => event.pointerType === "mouse" && this.point(cell),
        onclick: () => this.jump(cell.at),
      });
      this.grid[cell.row][cell.column] = cell;
    }
    // A column is as wide as its numbers from the start, so that nothing moves as it fills.
    const longestIn = (column) => Math.max(...this.grid.map((cells) => cells[column].text.length));
    const heads = columns.map(({ name, colour, factor, isLower }, index) => {
      const above = factor ? `${factor} ${isLower ? "↓" : "↑"}` : index ? "check" : "given";
      return el("th", { scope: "col", style: `--factor: ${colour}; --characters: ${longestIn(index)}` }, el("small", {}, above), name);
    });
    const rows = this.grid.map((cells, row) => el("tr", {}, el("th", { scope: "row" }, row), cells.map((cell) => cell.node)));
    const table = el("table", { "aria-label": "From b to x", onpointerleave: () => this.point(null) }, el("tr", {}, el("th", { scope: "col" }, "Row"), heads), rows);
    this.scroller = el("div", { class: "passage", tabindex: 0, role: "group", "aria-label": "The table of the solve" }, table);
    const longest = Math.max(...columns.map((_, column) => longestIn(column)));
    this.stage.style.setProperty("--rows", b.length);
    this.stage.classList.toggle("long-numbers", longest > 5);
    this.stage.replaceChildren(
      el("div", { class: "vectors" }, this.scroller, el("p", { class: "note" }, note || "Point at an entry to see its formula, or click to go there.")),
      el("div", { class: "side-pane" }, el("div", { class: "card" }, this.formula), this.picture),
    );
    this.jump(step);
  }

  get current() {
    return this.step > 0 && this.step < this.total ? this.cells.find((cell) => cell.at === this.step) : null;
  }

  point(cell) {
    if (cell === this.pointed) return;
    this.pointed = cell;
    this.explain();
  }

  show() {
    const { current, scroller, step, total, content } = this;
    this.pointed = null;
    this.explain();
    // Only the table scrolls, never the page, and the column that is read stays in view.
    const { node } = current ?? this.cells.at(step ? -1 : 0);
    const [frame, box] = [scroller.getBoundingClientRect(), node.getBoundingClientRect()];
    scroller.scrollLeft += Math.max(box.right + 4 - frame.right, Math.min(node.previousSibling.getBoundingClientRect().left - 48 - frame.left, 0));
    const said = current ? `Row ${current.row} of ${content.columns[current.column].name} is ${current.text}.` : step ? content.closing : content.intro;
    if (this.isAudible) this.voice.textContent = `Step ${step} of ${total}. ${said}`;
    this.onMove();
  }

  explain() {
    const { grid, step, total, content } = this;
    const cell = this.pointed ?? this.current;
    const at = cell?.at ?? step;
    const isSolve = at > 0 && at < total;
    let read = [];
    if (isSolve) read = [grid[cell.row][cell.column - 1], grid[cell.neighbour?.row]?.[cell.column]];
    else if (at) read = (cell ? [grid[cell.row]] : grid).map((row) => row[0]);
    for (const other of this.cells) {
      const marks = { pending: other.at > step, current: step > 0 && other.at === step, read: read.includes(other), inspected: other === this.pointed };
      update(other.node, Object.keys(marks).filter((name) => marks[name]).join(" "), other.at > step ? "" : other.text);
    }
    this.formula.style.setProperty("--factor", content.columns.at(cell?.column ?? -1).colour);
    const caption = (text) => el("p", { class: "caption" }, text);
    if (isSolve) this.formula.replaceChildren(caption(this.describe(cell)), ...this.substitution(cell));
    else if (at) this.formula.replaceChildren(caption(content.closing), ...this.check(cell));
    else this.formula.replaceChildren(caption(content.intro));
    this.picture.replaceChildren(...(isSolve ? this.factorPicture(cell) : []));
  }

  describe({ column, row, neighbour, pivot }) {
    const { columns } = this.content;
    const { name, factor, isLower } = columns[column];
    const task = `Solve ${factor} ${name} = ${columns[column - 1].name}, ${isLower ? "down" : "up"} the rows.`;
    if (!neighbour) return `${task} Row ${row} of ${factor} holds only ${pivot ? "its pivot" : "a 1"}.`;
    const where = !this.grid[neighbour.row] ? "just below the rows shown" : isLower ? "above" : "below";
    return `${task} Row ${row} has two terms, and the entry ${where} is known.`;
  }

  substitution({ column, row, given, text, off, neighbour, pivot }) {
    const { columns } = this.content;
    const { name, isLower } = columns[column];
    const mark = (kind, content) => el("span", { class: kind }, content);
    const named = ({ names }) => names.map(([letter, index]) => symbol(letter, index));
    const own = () => symbol(name, row);
    const source = () => mark("term", symbol(columns[column - 1].name, row));
    const known = () => [mark("coefficient", named(off)), mark("term", symbol(name, neighbour.row))];
    const divisor = () => pivot && mark("divisor", named(pivot));
    const unknown = [divisor(), mark("unknown", own())];
    const sum = !off ? unknown : isLower ? [known(), " + ", unknown] : [unknown, " + ", known()];
    // A line with a shortened fraction in it gets one ≈, in front.
    const sign = (...texts) => (texts.some((text) => text?.startsWith("≈")) ? "≈" : "=");
    const numbers = [mark("term", plain(given)), off && [" − ", mark("coefficient", operand(plain(off.text), 2)), "·", mark("term", operand(plain(neighbour.text), 2))]];
    const working = (off || pivot) && [fraction(numbers, pivot && mark("divisor", plain(pivot.text))), el("span", {}, sign(text))];
    return [
      line(`Row ${row}`, source(), "=", el("span", {}, sum)),
      line("Rearranged", own(), "=", fraction([source(), off && [" − ", known()]], divisor())),
      line("In numbers", "", sign(given, off?.text, neighbour?.text, pivot?.text), working, result(text)),
    ];
  }

  check(cell) {
    const equation = (label, left, text, draw = result) => line(label, left, text.startsWith("≈") ? "≈" : "=", draw(text));
    if (!cell) return [equation("Largest", "|b − Ax|", this.content.largest)];
    const { row, text, residual } = cell;
    return [equation("Given", symbol("b", row), this.content.b[row], plain), equation("Multiplied", symbol("(Ax)", row), text, plain), equation("Residual", "|b − Ax|", residual)];
  }

  // Draw the factor with the row that is in use. Long numbers leave only its shape.
  factorPicture({ column, row }) {
    const { factor, colour } = this.content.columns[column];
    const cells = this.grid.map((line) => line[column]);
    const entry = (cell, j) => (j === cell.row ? (cell.pivot?.text ?? "1") : j === cell.neighbour?.row ? cell.off.text : "");
    const isBare = cells.length > 8 || cells.some(({ pivot, off }) => pivot?.text.length > 4 || off?.text.length > 4);
    const squares = cells.map((cell) =>
      cells.map((_, j) => {
        const text = entry(cell, j);
        const lit = j !== row ? "coefficient" : cell.pivot ? "divisor" : "unit";
        return el("span", { class: text && (cell.row === row ? lit : "band") }, !isBare && text);
      }),
    );
    return [
      el("figcaption", {}, el("strong", {}, factor), `Row ${row} is in use.`),
      el("div", { class: `entries tinted ${isBare ? "bare" : ""}`, style: `--size: ${cells.length}; --factor: ${colour}` }, squares),
    ];
  }
}

function result(text) {
  return el("strong", { class: "result" }, plain(text));
}

function plain(text) {
  return text.replace("≈", "");
}

export const draw = drawing(CascadePlayer);
