// A worksheet and its key. The table and the working are drawn as the player draws them.

import { addStyle, classes, el, setChildren } from "./dom.js";
import { FormulaView } from "./formula.js";
import { networkOf } from "./network.js";
import { usual } from "./numbers.js";
import { TableView } from "./table.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Network } from "./network.js"
 * @import { Cell, Forms, NetworkData } from "./types.js"
 * @typedef {object} Content
 * @property {string} about This names the matrix and the start.
 * @property {string[][]} system These are the rows of [A | b], never rounded.
 * @property {NetworkData} network
 * @property {string[]} factors These are their names, in the order of the product.
 * @property {Forms[][]} vectors Each factor's solve gives one, and the last is x.
 */

const WORKED = 2; // The first cell has no product and no division, so the second is worked too.
// The columns of the table, and those of a matrix, share so many characters.
const [ACROSS_TABLE, ACROSS_MATRIX] = [70, 100];
const LONGEST_X = 80; // A longer fraction would not fit on a line.
const RAISED = "⁰¹²³⁴⁵⁶⁷";

const RULE =
  "The table is a network, with a level wire for each row of A. A cell is a ramp between two " +
  "wires: in row m and column L⁽ˢ⁾ it is that factor’s entry (m, m − 1). A path runs from left " +
  "to right, level or along a ramp, and is worth the product of its ramps. The entry l(i, j) of L " +
  "is the sum over all paths through L’s columns from wire i to wire j. For each cell, row by " +
  "row and from the left, follow its ramp straight on to L’s last wire j: the cell is then the " +
  "only unknown in the sum for l(m, j). ";
const UPPER_RULE =
  "The ramps right of the pivots lead down, and are filled from the right: u(i, j) is the pivot of " +
  "wire i times the sum over all paths through them from wire i to wire j. U⁽¹⁾ has the pivots on " +
  "its diagonal, and beside each one that pivot times the cell below its wire. The other upper " +
  "factors have ones, with their cells beside them. ";

/** @param {{parentElement: ParentNode, data: {content: Content, parts: string[], css: string}}} context */
export function draw({ parentElement, data: { content, parts, css } }) {
  addStyle(parentElement, css);
  const { n, p, q } = content.network;
  const longest = Math.min(ACROSS_TABLE / (p + q + 1), ACROSS_MATRIX / n);
  const exact = {
    ...content,
    network: withoutRounding(content.network, longest),
    vectors: withoutRounding(content.vectors, longest),
  };
  const papers = parts.map((part) => paper(exact, part === "key"));
  const sheets = el("div", { class: "sheets", "data-printed": "", tabindex: 0 }, papers);
  /** @type {(text: string, part: string) => HTMLElement} */
  const button = (text, part) => {
    const onclick = () => {
      sheets.dataset.printed = part;
      addEventListener("afterprint", () => (sheets.dataset.printed = ""), { once: true });
      print();
    };
    return el("button", { class: classes({ primary: !part }), onclick }, text);
  };
  const buttons = el(
    "div",
    { class: classes({ printing: true, "of-slide": parts.length === 1 }) },
    button("Print both, or save as PDF", ""),
    button("Only the worksheet", "sheet"),
    button("Only the key", "key"),
  );
  const host = parentElement.querySelector(".player") ?? el("div", { class: "player" });
  setChildren(host, buttons, sheets);
  parentElement.append(host);
}

/**
 * A key is checked against work in fractions, so a number that fits keeps only its exact form.
 * @template Numbers
 * @param {Numbers} numbers
 * @param {number} longest
 * @returns {Numbers}
 */
function withoutRounding(numbers, longest) {
  return JSON.parse(JSON.stringify(numbers), (name, value) => {
    const isForms = Array.isArray(value) && typeof value[0] === "string";
    const fits = isForms && name !== "totals" && value[0].length <= longest;
    return fits ? [value[0]] : value;
  });
}

/**
 * @param {Content} content
 * @param {boolean} isKey
 */
function paper({ about, system, network: data, factors, vectors }, isKey) {
  const network = networkOf(data);
  const { n, p, q, order } = network;
  const ofSide = (/** @type {string} */ side) => order.filter((cell) => cell.side === side);
  const worked = isKey
    ? order
    : ["lower", "upper"].flatMap((side) => ofSide(side).slice(0, WORKED));
  /** @type {(i: number, j: number, value?: Forms) => Child} A worked cell needs its entry. */
  const asked = (i, j, value) => {
    const isGiven = worked.some(({ entry, side }) =>
      side === "lower"
        ? entry?.[0] === i && entry[1] === j
        : entry?.[0] === i && (entry[1] === j || i === j),
    );
    return value && (isKey || isGiven ? usual(value) : el("span", { class: "blank" }));
  };
  const A = matrix("A =", n, n, (i, j) => -p <= j - i && j - i <= q && system[i][j]);
  const b = matrix("b =", n, 1, (i) => system[i][n]);
  const L = matrix("L =", n, n, (i, j) => (i === j ? "1" : asked(i, j, data.L[i][i - j])));
  const U = matrix("U =", n, n, (i, j) => asked(i, j, data.U[i][j - i]));
  const firstUpper = `Beside its pivots, U⁽¹⁾ has ${data.firstUpper.map((forms) => usual(forms)).join(", ")}.`;
  const names = ["b", ...factors.slice(1).map((_, s) => `X⁽${RAISED[s + 1]}⁾`), "x"];
  const x = vectors[vectors.length - 1];
  const isRounded = x.some((forms) => usual(forms).startsWith("≈"));
  const fullX = isKey && isRounded && x.every(([full]) => full.length <= LONGEST_X);
  const stages = matrix("", names.length, n + 1, (s, i) => {
    if (i === 0) return el("b", {}, names[s]);
    if (s === 0) return system[i - 1][n];
    return isKey ? usual(vectors[s - 1][i - 1]) : el("span", { class: "blank" });
  });
  stages.classList.add("vectors");
  const solves = factors.map((name, s) => `${name}${names[s + 1]} = ${names[s]}`);
  /** @type {(title: string, ...text: Child[]) => HTMLElement} */
  const task = (title, ...text) => el("p", {}, el("b", {}, `${title} `), !isKey && text);
  const beside = (/** @type {Child[]} */ ...parts) => el("div", { class: "beside" }, parts);
  const first = task(
    "1. Find A = LU",
    "by elimination, without row exchanges. L holds the multipliers, and the diagonal of U the " +
      "pivots, which also go into the table. Rows and columns count from 0. Work in fractions " +
      "while they are short.",
  );
  const title = el("h2", {}, `Darboux factors: ${isKey ? "answer key" : "worksheet"}`);
  return el(
    "article",
    { class: classes({ player: true, paper: true, key: isKey }) },
    el("header", {}, title, !isKey && el("span", {}, "Name")),
    el("p", { class: "about" }, about),
    isKey ? [first, beside(A, L, U)] : [beside(first, A, b), beside(L, U)],
    task(
      `2. Write A = ${factors.join("")}.`,
      RULE,
      q > 1 && UPPER_RULE,
      Math.max(p, q) > 1 && "The boxed cells are the starting data. ",
      "The first cells are worked:",
    ),
    el(
      "div",
      { class: "working" },
      worked.map((cell) => working(network, cell)),
    ),
    table(network, worked, isKey),
    isKey && q > 1 && el("p", {}, firstUpper),
    task(
      "3. Solve Ax = b",
      `one factor at a time: ${solves.join(", ")}. Begin at the first entry for a lower factor, ` +
        "and at the last for an upper one.",
    ),
    stages,
    fullX && el("p", {}, `Exactly, x = (${x.map(([full]) => full).join(", ")}).`),
  );
}

/**
 * @param {string} name
 * @param {number} rows
 * @param {number} columns
 * @param {(i: number, j: number) => Child} entry Outside the band it gives nothing.
 */
function matrix(name, rows, columns, entry) {
  const entries = Array.from({ length: rows * columns }, (_, k) => {
    const content = entry(Math.floor(k / columns), k % columns);
    return content instanceof Element ? content : el("span", {}, content);
  });
  const widths = Array(columns).fill(0);
  entries.forEach(({ textContent }, k) => {
    widths[k % columns] = Math.max(widths[k % columns], textContent.length + 1);
  });
  const style = `--size: ${columns}; --characters: ${widths.reduce((sum, width) => sum + width)}`;
  return el("figure", {}, name, el("div", { class: "numbers bracketed", style }, entries));
}

/**
 * @param {Network} network
 * @param {Cell} cell
 */
function working(network, cell) {
  const formula = new FormulaView(() => {});
  formula.show(network, cell);
  formula.node.inert = true;
  return formula.node;
}

/**
 * @param {Network} network
 * @param {Cell[]} worked
 * @param {boolean} isKey
 */
function table(network, worked, isKey) {
  const ignore = () => {};
  const view = new TableView(false, ignore, ignore);
  view.setNetwork(network);
  for (const cell of network.cells) {
    const state = cell.kind === "start" ? "start" : "filled";
    const isShown = isKey || cell.kind === "start" || worked.includes(cell);
    view.setLook(
      cell,
      isShown ? { state, value: cell.value ?? [""] } : { state: "pending", value: [""] },
    );
  }
  if (!isKey) view.explain(worked.findLast(({ side }) => side === "lower"));
  return view.node;
}
