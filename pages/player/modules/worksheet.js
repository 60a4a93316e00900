// A worksheet and its key. The table and the working are drawn as the player draws them.

import { addStyle, classes, el, setChildren } from "./dom.js";
import { FormulaView } from "./formula.js";
import { networkOf } from "./network.js";
import { TableView } from "./table.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Network } from "./network.js"
 * @import { Cell, Forms, NetworkData } from "./types.js"
 * @typedef {object} Content
 * @property {string} about This names the matrix and the start.
 * @property {string[][]} system These are the rows of [A | b], never rounded.
 * @property {NetworkData} network
 * @property {Forms[][]} vectors These are the result of each lower factor's solve, and x.
 */

const WORKED = 2; // The first cell has no product and no division, so the second is worked too.
const CHARACTERS_ACROSS = 75; // The table's columns share so many. A longer number is rounded.
const RAISED = "⁰¹²³⁴";

const RULE =
  "The table is a network, with a level wire for each row of A. A cell is a ramp between two " +
  "wires: in row m and column L⁽ˢ⁾ it is that factor’s entry (m, m − 1). A path runs from left " +
  "to right, level or along a ramp, and is worth the product of its ramps. The entry l(i, j) of L " +
  "is the sum over all paths through L’s columns from wire i to wire j. For each cell, row by " +
  "row and from the left, follow its ramp straight on to L’s last wire j: the cell is then the " +
  "only unknown in the sum for l(m, j). ";
const UPPER_RULE =
  "The upper side is the mirror image, and is filled from the right: u(i, j) is the pivot of " +
  "wire i times the sum over all paths through U’s columns from wire i down to wire j. ";

/** @param {{parentElement: ParentNode, data: {content: Content, parts: string[], css: string}}} context */
export function draw({ parentElement, data: { content, parts, css } }) {
  addStyle(parentElement, css);
  const [{ p, q }, system] = [content.network, content.system];
  const exact = { ...withoutRounding(content, CHARACTERS_ACROSS / (p + q + 1)), system };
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
 * @param {Content} content
 * @param {number} longest
 * @returns {Content}
 */
function withoutRounding(content, longest) {
  return JSON.parse(JSON.stringify(content), (name, value) => {
    const isForms = name !== "totals" && Array.isArray(value) && typeof value[0] === "string";
    if (!isForms) return value;
    return value[0].length <= longest || value.length === 1 ? [value[0]] : value.slice(1);
  });
}

/**
 * @param {Content} content
 * @param {boolean} isKey
 */
function paper({ about, system, network: data, vectors }, isKey) {
  const network = networkOf(data);
  const { n, p, q, columns, order } = network;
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
    return value && (isKey || isGiven ? value[0] : el("span", { class: "blank" }));
  };
  const A = matrix("A =", n, n, (i, j) => -p <= j - i && j - i <= q && system[i][j]);
  const b = matrix("b =", n, 1, (i) => system[i][n]);
  const L = matrix("L =", n, n, (i, j) => (i === j ? "1" : asked(i, j, data.L[i][i - j])));
  const U = matrix("U =", n, n, (i, j) => asked(i, j, data.U[i][j - i]));
  const names = ["b", ...columns.slice(0, p).map((_, s) => `X⁽${RAISED[s + 1]}⁾`), "x"];
  const stages = matrix("", names.length, n + 1, (s, i) => {
    if (i === 0) return el("b", {}, names[s]);
    if (s === 0) return system[i - 1][n];
    return isKey ? vectors[s - 1][i - 1][0] : el("span", { class: "blank" });
  });
  stages.classList.add("vectors");
  const product = columns.flatMap(({ name }, x) => (x === p ? [] : name)).join("") + (q ? "" : "U");
  const solves = names.slice(1, -1).map((name, s) => `${columns[s].name}${name} = ${names[s]}`);
  /** @type {(title: string, ...text: Child[]) => HTMLElement} */
  const task = (title, ...text) => el("p", {}, el("b", {}, `${title} `), !isKey && text);
  const beside = (/** @type {Child[]} */ ...parts) => el("div", { class: "beside" }, parts);
  const first = task(
    "1. Find A = LU",
    "by elimination, without row exchanges. L holds the multipliers, and the diagonal of U the " +
      "pivots, which also go into the table. Rows and columns count from 0. Work in fractions.",
  );
  const title = el("h2", {}, `Darboux factors: ${isKey ? "answer key" : "worksheet"}`);
  return el(
    "article",
    { class: classes({ player: true, paper: true, key: isKey }) },
    el("header", {}, title, !isKey && el("span", {}, "Name")),
    el("p", { class: "about" }, about),
    isKey ? [first, beside(A, L, U)] : [beside(first, A, b), beside(L, U)],
    task(
      `2. Write A = ${product}.`,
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
    task(
      "3. Solve Ax = b",
      `one factor at a time: ${solves.join(", ")}, each from its first entry on, and then ` +
        `Ux = ${names[p]} from its last entry back.`,
    ),
    stages,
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
  const longest = Math.max(...entries.map(({ textContent }) => textContent.length));
  const style = `--size: ${columns}; --characters: ${columns * (longest + 1)}`;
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
