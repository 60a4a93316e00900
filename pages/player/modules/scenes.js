// The pictures of the tour, each with its small task. All numbers come from the package.

import { el, setChildren } from "./dom.js";
import { showEquation } from "./equation.js";
import { FormulaView, LEVELS } from "./formula.js";
import { factorMatrix, triangle } from "./matrices.js";
import { cellAt } from "./paths.js";
import { MatrixView } from "./picture.js";
import { PredictView } from "./predict.js";
import { TableView } from "./table.js";
import { equals, operand, symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Cell, Matrix, Part, Table, Tour } from "./types.js"
 */

/** The example's table beside a card and a matrix. */
class Scene {
  /** @type {(k: number | null) => void} */
  onPoint = () => {};
  /** @type {(k: number | null) => void} */
  onPick = () => {};

  /**
   * @param {Table} table
   * @param {string} kind
   */
  constructor(table, kind) {
    this.table = table;
    this.view = new TableView(
      table,
      "example",
      (k) => this.onPoint(k),
      (k) => this.onPick(k),
    );
    this.picture = new MatrixView(
      ({ k }) => this.onPoint(k ?? null),
      ({ k }) => this.onPoint(k ?? null),
    );
    this.card = el("div", { class: "card" });
    const side = el("div", { class: "side-pane" }, this.card, this.picture.node);
    this.node = el("div", { class: `stage ${kind}` }, this.view.node, side);
    this.fill();
  }

  /**
   * Show the values before cell k, and ask for that one.
   * @param {number} asked
   */
  fill(asked = Infinity) {
    for (const cell of this.table.cells) {
      if (cell.k === asked) this.view.setState(cell, "current", "?");
      else if (cell.k > asked && cell.entry) this.view.setState(cell, "pending", "");
      else this.view.setState(cell, "filled", cell.text ?? "");
    }
  }

  /**
   * @param {Matrix} matrix
   * @param {number | null} [k] The entry of this cell is lit.
   */
  showMatrix(matrix, k) {
    this.picture.show(matrix, { isLit: (entry) => Boolean(k) && entry.k === k });
  }

  /** @param {number} k */
  name(k) {
    return symbol(this.table.symbol, k);
  }
}

/** @param {Part[]} parts */
export function equationScene(parts) {
  const node = el("div", {
    class: "equation",
    tabindex: 0,
    role: "group",
    "aria-label": "The matrices",
  });
  showEquation(node, parts);
  return node;
}

/**
 * One factor beside its column of ramps.
 * @param {Tour} tour
 */
export function rampsScene({ tables: [table] }) {
  const scene = new Scene(table, "one-column");
  const { name, colour } = table.columns[1];
  const factor = factorMatrix(
    { name, colour, side: "lower", s: 1 },
    () => table,
    () => true,
  );
  scene.onPoint = scene.onPick = (k) => {
    const cell = k ? table.cells[k - 1] : cellAt(table, 3, 1);
    if (cell?.s !== 1) return;
    scene.view.light({ inspected: [cell.k] });
    scene.view.network.draw([scene.view.network.ramp(cell)]);
    scene.showMatrix(factor, cell.k);
    const entry = `Row ${cell.m}, column ${cell.m - 1} of ${name} is ${cell.text}.`;
    const ramp = [
      `So the ramp from wire ${cell.m} up to wire ${cell.m - 1} is worth `,
      scene.name(cell.k),
      `${equals(cell.text ?? "")}.`,
    ];
    setChildren(
      scene.card,
      sentence(entry, " ", ramp),
      task("Point at another ramp of this column."),
    );
  };
  scene.onPoint(null);
  return scene.node;
}

/**
 * The learner finds the paths between two wires, by clicking their ramps.
 * @param {Tour} tour
 */
export function pathsScene({ tables: [table], traced }) {
  const scene = new Scene(table, "tracing");
  const { view } = scene;
  const cell = table.cells[traced.k - 1];
  const [from, to] = [cell.m, cell.m - traced.paths[0].cells.length];
  const found = traced.paths.slice(0, 1);
  /** @type {number[]} */
  let chosen = [];
  const status = el("p", { class: "caption task", role: "status" });
  const list = el("div", { class: "found" });
  const missing = () => traced.paths.filter((path) => !found.includes(path));
  const showMe = el("button", { onclick: () => add(missing()[0]) }, "Show me one");

  /** @param {string} message */
  function draw(message) {
    view.network.draw(found.map(({ cells }) => view.network.path(cells, "other")));
    view.light({ read: found.flatMap(({ cells }) => cells) });
    view.trace(chosen, false);
    const isDone = missing().length === 0;
    const total = el(
      "span",
      { class: "entry" },
      symbol(table.entrySymbol, `${from},${to}`),
      equals(cell.l ?? ""),
    );
    setChildren(list, found.map(foundLine), isDone && el("p", {}, "They add up to ", total));
    status.textContent = isDone ? `✓ Those are all ${found.length} paths.` : message;
    showMe.hidden = isDone;
  }

  /** @param {Tour["traced"]["paths"][number]} path */
  function add(path) {
    found.push(path);
    chosen = [];
    draw(`That makes two. Find the last one, again from wire ${from}.`);
  }

  /** @param {Tour["traced"]["paths"][number]} path */
  function foundLine({ cells, text }) {
    const [on, off] = [() => view.trace(cells), () => view.trace(chosen, false)];
    const events = { onpointerenter: on, onpointerleave: off, onfocus: on, onblur: off };
    const factors = cells.map((k) => operand(table.cells[k - 1].text ?? "", cells.length));
    const product = el(
      "span",
      { class: "term", tabindex: 0, ...events },
      cells.map((k) => scene.name(k)),
    );
    return el("p", {}, product, ` = ${factors.join("·")}${equals(text)}`);
  }

  scene.onPick = (k) => {
    if (!k || !missing().length) return;
    const begins = (/** @type {number[]} */ start) => (/** @type {{cells: number[]}} */ path) =>
      start.every((x, i) => path.cells[i] === x);
    const next = [[...chosen, k], [k]].find((start) => traced.paths.some(begins(start)));
    if (!next)
      return draw(
        `Not that one. You need two ramps: one up from wire ${from}, and then one further right, up to wire ${to}.`,
      );
    const path = missing().find(begins(next));
    chosen = path ? next : [];
    if (!path) return draw("That way is found already. Try another.");
    if (path.cells.length === next.length) return add(path);
    draw(`You are on wire ${from - next.length}. Click a ramp further right, up to wire ${to}.`);
  };
  view.network.showEntry(cell);
  scene.showMatrix(triangle(table), cell.k);
  setChildren(scene.card, list, el("div", { class: "ask" }, status, showMe));
  draw(
    `One path from wire ${from} to wire ${to} is drawn. Trace another: click its two ramps, from left to right.`,
  );
  return scene.node;
}

/**
 * The learner computes the first cell, and then sees that the next has one unknown too.
 * @param {Tour} tour
 */
export function firstCellScene({ tables: [table], asked }) {
  const scene = new Scene(table, "asking");
  const formula = new FormulaView((cells) => scene.view.trace(cells));
  const [first, second] = table.cells.slice(asked - 1).filter((cell) => cell.entry);

  /** @param {Cell} cell */
  function turnTo(cell) {
    scene.fill(cell.k);
    scene.view.explain(cell);
    scene.showMatrix(triangle(table), cell.k);
    formula.show(table, cell, cell === first ? LEVELS.symbols : LEVELS.result);
    if (cell === second) scene.view.setState(cell, "current", cell.text ?? "");
    quiz.ask(table, cell === first ? cell : undefined);
  }

  const quiz = new PredictView(null, null, () => {
    quiz.feedback.append(" The next entry of L now gives the next cell.");
    turnTo(second);
  });
  setChildren(scene.card, quiz.node, formula.node);
  turnTo(first);
  return scene.node;
}

/**
 * The boxed cells' lines leave the top, and other values for them give the same L.
 * @param {Tour} tour
 */
export function cornerScene({ tables }) {
  const scene = new Scene(tables[0], "corner");
  const boxed = tables[0].cells.filter((cell) => cell.kind === "start");
  const buttons = tables.map((table) =>
    el("button", { onclick: () => choose(table) }, table.cells[boxed[0].k - 1].text),
  );

  /** @param {Table} table */
  function choose(table) {
    scene.table = table;
    scene.view.setTable(table);
    scene.fill();
    const changed = table.cells.filter(({ k, text }) => text !== tables[0].cells[k - 1].text);
    scene.view.light({ read: changed.map(({ k }) => k) });
    scene.showMatrix(triangle(table));
    buttons.forEach((button, index) => (button.ariaPressed = String(tables[index] === table)));
  }

  scene.view.network.draw(boxed.flatMap((cell) => scene.view.network.freeLine(cell)));
  const choices = el(
    "div",
    { class: "ask" },
    el("span", { class: "task" }, "Choose ", scene.name(boxed[0].k), ":"),
    buttons,
  );
  setChildren(
    scene.card,
    choices,
    sentence(
      "The cells that change turn yellow, and L stays the same. In the full table you can drag a boxed cell to any value.",
    ),
  );
  choose(tables[0]);
  return scene.node;
}

/**
 * The finished table beside L. Pointing at either shows an entry's paths.
 * @param {Tour} tour
 */
export function networkScene({ tables: [table], traced }) {
  const scene = new Scene(table, "figure");
  const formula = new FormulaView((cells) => scene.view.trace(cells));
  scene.onPoint = scene.onPick = (k) => {
    if (!k) return;
    const cell = table.cells[k - 1];
    scene.view.explain(cell, { isInspected: true });
    scene.showMatrix(triangle(table), k);
    formula.show(table, cell);
  };
  setChildren(scene.card, formula.node);
  scene.onPoint(traced.k);
  return scene.node;
}

/** @param {Child[]} words */
function sentence(...words) {
  return el("p", { class: "caption" }, words);
}

/** @param {string} text */
function task(text) {
  return el("p", { class: "caption task" }, text);
}
