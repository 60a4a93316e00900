// The pictures of the tour, each with its small task. All numbers come from the package.

import { entryOf } from "./captions.js";
import { el, setChildren, svg } from "./dom.js";
import { showEquation } from "./equation.js";
import { FormulaView, LEVELS } from "./formula.js";
import { factorsOf, triangle } from "./matrices.js";
import { cellAt, networkOf } from "./network.js";
import { usual } from "./numbers.js";
import { MatrixView } from "./picture.js";
import { PredictView } from "./predict.js";
import { NEW_QUIZ, guessed, settled } from "./quiz.js";
import { TableView } from "./table.js";
import { equals, nameOf, operand } from "./typeset.js";
import { ramp } from "./wires.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Matrix } from "./matrices.js"
 * @import { Quiz } from "./quiz.js"
 * @import { Cell, NetworkData, Part, Position, Tour } from "./types.js"
 */

/** The example's table beside a card and a matrix. */
class Scene {
  /** @type {(cell?: Cell) => void} */
  onPoint = () => {};
  /** @type {(cell?: Cell) => void} */
  onPick = () => {};

  /**
   * @param {NetworkData} data
   * @param {string} kind
   */
  constructor(data, kind) {
    this.table = new TableView(
      true,
      (cell) => this.onPoint(cell),
      (cell) => this.onPick(cell),
    );
    this.picture = new MatrixView(
      (entry) => this.onPoint(entry?.cell),
      (entry) => this.onPoint(entry.cell),
    );
    this.card = el("div", { class: "card" });
    const side = el("div", { class: "side-pane" }, this.card, this.picture.node);
    this.node = el("div", { class: `stage ${kind}` }, this.table.node, side);
    this.network = this.setNetwork(data);
  }

  /** @param {NetworkData} data */
  setNetwork(data) {
    this.table.setNetwork(networkOf(data));
    this.fill();
    return this.table.network;
  }

  /**
   * Show the values up to the current cell.
   * @param {Cell} [current]
   */
  fill(current, isAsked = false) {
    for (const cell of this.table.network.cells) {
      const isPending = current && cell.entry && cell.id > current.id;
      const state = cell === current ? "current" : isPending ? "pending" : "filled";
      const value = isPending ? [""] : cell === current && isAsked ? ["?"] : (cell.value ?? [""]);
      this.table.setLook(cell, { state, value });
    }
  }

  /**
   * @param {Matrix} matrix
   * @param {Position} [lit]
   */
  showMatrix(matrix, lit) {
    this.picture.setMatrix(matrix, 330); // The example's small numbers fit even a phone.
    this.picture.draw(lit);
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
export function rampsScene({ networks }) {
  const scene = new Scene(networks[0], "one-column");
  const { network, table } = scene;
  const [factor] = factorsOf(network);
  scene.onPoint = scene.onPick = (cell = cellAt(network, 3, 0)) => {
    if (cell?.x !== 0) return;
    const { m, value } = cell;
    table.light({ inspected: [cell] });
    table.wires.draw(svg("path", { class: "own", d: ramp(network, cell) }));
    scene.showMatrix(factor, [m, m - 1]);
    const entry = `Row ${m}, column ${m - 1} of ${factor.name} is ${usual(value)}. `;
    const worth = `So the ramp from wire ${m} up to wire ${m - 1} is worth `;
    setChildren(
      scene.card,
      sentence(entry, worth, nameOf(cell), `${equals(usual(value))}.`),
      task("Point at another ramp of this column."),
    );
  };
  scene.onPoint();
  return scene.node;
}

/**
 * The learner finds the paths between two wires, by clicking their ramps.
 * @param {Tour} tour
 */
export function pathsScene({ networks, traced }) {
  const scene = new Scene(networks[0], "tracing");
  const { network, table } = scene;
  const paths = traced.map(({ cells, text }) => ({
    cells: cells.map((id) => network.byId[id]),
    text,
  }));
  const [cell] = paths[paths.length - 1].cells;
  const [from, to] = cell.entry ?? [0, 0];
  const found = paths.slice(0, 1);
  /** @type {Cell[]} */
  let chosen = [];
  const status = el("p", { class: "caption task", role: "status" });
  const list = el("div", { class: "found" });
  const missing = () => paths.filter((path) => !found.includes(path));
  const showMe = el("button", { onclick: () => add(missing()[0]) }, "Show me one");

  /** @param {string} message */
  function draw(message) {
    table.wires.draw(found.map(({ cells }) => table.wires.path(cells, "other")));
    table.light({ read: found.flatMap(({ cells }) => cells) });
    table.trace(chosen, false);
    const isDone = missing().length === 0;
    setChildren(
      list,
      found.map(foundLine),
      isDone && el("p", {}, "They add up to ", entryOf(network, cell)),
    );
    status.textContent = isDone ? `✓ Those are all ${found.length} paths.` : message;
    showMe.hidden = isDone;
  }

  /** @param {typeof paths[number]} path */
  function add(path) {
    found.push(path);
    chosen = [];
    draw(`That makes two. Find the last one, again from wire ${from}.`);
  }

  /** @param {typeof paths[number]} path */
  function foundLine({ cells, text }) {
    const [on, off] = [() => table.trace(cells), () => table.trace(chosen, false)];
    const events = { onpointerenter: on, onpointerleave: off, onfocus: on, onblur: off };
    const factors = cells.map(({ value }) => operand(usual(value), cells.length));
    const product = el("span", { class: "term", tabindex: 0, ...events }, cells.map(nameOf));
    return el("p", {}, product, ` = ${factors.join("·")}${equals(text)}`);
  }

  scene.onPick = (picked) => {
    if (!picked || !missing().length) return;
    const begins = (/** @type {Cell[]} */ start) => (/** @type {{cells: Cell[]}} */ path) =>
      start.every((each, i) => path.cells[i] === each);
    const next = [[...chosen, picked], [picked]].find((start) => paths.some(begins(start)));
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
  table.wires.showEntry(network, cell);
  scene.showMatrix(triangle(network), cell.entry);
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
export function firstCellScene({ networks }) {
  const scene = new Scene(networks[0], "asking");
  const { network, table } = scene;
  const formula = new FormulaView((path) => table.trace(path));
  const [first, second] = network.order;
  const question = new PredictView(
    (text) => draw(guessed(NEW_QUIZ, text, network, first, usual)),
    () => draw(settled(NEW_QUIZ, first, "shown")),
  );

  /** @param {Quiz} quiz */
  function draw(quiz) {
    const isAsked = quiz.outcome !== "right" && quiz.outcome !== "shown";
    const cell = isAsked ? first : second;
    scene.fill(cell, isAsked);
    table.explain(cell);
    scene.showMatrix(triangle(network), cell.entry);
    formula.show(network, cell, { level: isAsked ? LEVELS.symbols : LEVELS.result });
    question.draw(quiz, isAsked ? cell : undefined);
    if (!isAsked) question.feedback.append(" The next entry of L now gives the next cell.");
  }

  setChildren(scene.card, question.node, formula.node);
  draw(NEW_QUIZ);
  return scene.node;
}

/**
 * The boxed cells' lines leave the top, and other values for them give the same L.
 * @param {Tour} tour
 */
export function cornerScene({ networks }) {
  const scene = new Scene(networks[0], "corner");
  const { network: original, table } = scene;
  const boxed = original.cells.filter((cell) => cell.kind === "start");
  const buttons = networks.map((data) =>
    el("button", { onclick: () => choose(data) }, usual(networkOf(data).byId[boxed[0].id].value)),
  );

  /** @param {NetworkData} data */
  function choose(data) {
    const network = scene.setNetwork(data);
    const read = network.cells.filter(
      ({ id, value }) => usual(value) !== usual(original.byId[id].value),
    );
    table.light({ read });
    scene.showMatrix(triangle(network));
    buttons.forEach((button, index) => (button.ariaPressed = String(networks[index] === data)));
  }

  table.wires.draw(boxed.map((cell) => table.wires.freeLine(cell)));
  const name = el("span", { class: "task" }, "Choose ", nameOf(boxed[0]), ":");
  setChildren(
    scene.card,
    el("div", { class: "ask" }, name, buttons),
    sentence(
      "The cells that change turn yellow, and L stays the same. In the full table you can drag a boxed cell to any value.",
    ),
  );
  choose(networks[0]);
  return scene.node;
}

/**
 * The finished table beside L. Pointing at either shows an entry's paths.
 * @param {Tour} tour
 */
export function networkScene({ networks, traced }) {
  const scene = new Scene(networks[0], "figure");
  const { network, table } = scene;
  const formula = new FormulaView((path) => table.trace(path));
  scene.onPoint = scene.onPick = (cell) => {
    if (!cell) return;
    table.explain(cell, { isInspected: true });
    scene.showMatrix(triangle(network), cell.entry);
    formula.show(network, cell);
  };
  setChildren(scene.card, formula.node);
  scene.onPoint(network.byId[traced[traced.length - 1].cells[0]]);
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
