// The wires, ramps and paths behind the cells. One unit is a column across and a row down. The
// upper side is drawn as the mirror image of a lower one.

import { el, setChildren, svg } from "./dom.js";
import { usual } from "./numbers.js";
import { givenOf, otherPaths, ownPath, readCells } from "./paths.js";
import { equals, symbol } from "./typeset.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Network } from "./network.js"
 * @import { Cell } from "./types.js"
 */

const MOST_PATHS = 35; // More paths than this are drawn together, as the lattice that they cover.
const OVERSHOOT = 0.42; // A line that leaves the top is drawn this far past wire 0.
const BEND = 0.2; // A given ramp passes between two pivots, and takes this far to get there.
const APART = 0.085; // Paths that are drawn apart lie this many rows from each other.

export class WiresView {
  /** @type {HTMLElement[]} */
  lit = [];

  /**
   * @param {Network} network Only its shape is drawn.
   * @param {string} prefix This begins the names of the data attributes.
   */
  constructor(network, prefix) {
    this.network = network;
    this.prefix = prefix;
    const { n, p, q, columns, isWhole } = network;
    this.wires = Array.from({ length: n }, (_, i) =>
      el("div", { class: "wire", [`${prefix}wire`]: i }, el("b", {}, i), " ", el("b", {}, i)),
    );
    const ramps = columns.map(({ colour }, x) => {
      const cells = network.cells.filter((cell) => cell.x === x && (x < p || isWhole));
      const d = cells.map((cell) => ramp(network, cell)).join("");
      return svg("path", { class: "ramps", stroke: colour, d });
    });
    const exits = (/** @type {number} */ width) => {
      const lines = Array.from({ length: width - 1 }, (_, x) => climb(x + 1, 0, OVERSHOOT));
      return n > 1 && svg("path", { class: "exits", d: lines.join("") });
    };
    this.paths = svg("g", { class: "paths" });
    this.traced = svg("path", { class: "traced" });
    this.tag = el("span", { class: "entry tag", hidden: "" });
    const frame = { viewBox: "0 0 1 1", preserveAspectRatio: "none" };
    this.node = el(
      "div",
      { class: "network", "aria-hidden": "true", hidden: span(network) === 0 && "" },
      this.wires,
      svg("svg", frame, ramps, exits(p), this.mirrored(exits(q))),
      svg("svg", frame, this.paths, this.traced),
      this.tag,
    );
  }

  /** @param {Child} shapes */
  mirrored(shapes) {
    return svg("g", { transform: `translate(${span(this.network)}) scale(-1 1)` }, shapes);
  }

  /**
   * Light the two wires of the cell's entry, and name that entry.
   * @param {Network} network
   * @param {Cell} [cell]
   */
  showEntry(network, cell) {
    for (const wire of this.lit) wire.className = "wire";
    this.lit = (cell?.entry ?? []).map((i) => this.wires[i]);
    this.lit.forEach((wire, end) => wire.classList.add("lit", end ? "to" : "from"));
    this.tag.hidden = !cell?.entry || network.isWhole;
    if (!cell?.entry) return;
    const { letter, value } = givenOf(network, cell);
    const short = usual(value).length <= 4 && el("div", {}, equals(usual(value)));
    this.tag.style.setProperty("--wire", String(cell.entry[1]));
    setChildren(this.tag, symbol(letter, String(cell.entry)), short);
  }

  /**
   * Draw a step's paths, a boxed cell's line, or nothing.
   * @param {Network} network
   * @param {Cell} [cell]
   * @param {boolean} isAsked Then no path hides another, and none betrays a breakdown.
   */
  showPaths(network, cell, isAsked = false) {
    if (!cell?.entry) return this.draw(cell?.kind === "start" && this.freeLine(cell));
    const others =
      (cell.paths ?? 1) <= MOST_PATHS
        ? otherPaths(network, cell).map((path) => this.path(path, "other"))
        : [svg("path", { class: "other lattice", d: lattice(network, cell) })];
    const isBroken = cell.kind === "breakdown" && !isAsked;
    this.draw([others, this.path(ownPath(network, cell), isBroken ? "own broken" : "own")]);
    this.paths.classList.toggle("apart", isAsked);
    if (!isAsked) return;
    const shift = Math.min(APART, 0.4 / others.length);
    others.forEach((path, i) => path.setAttribute("transform", `translate(0 ${-shift * (i + 1)})`));
  }

  /** @param {Child} shapes */
  draw(shapes) {
    setChildren(this.paths, shapes);
    this.trace([]);
  }

  /**
   * Pick out one path, or none.
   * @param {Cell[]} path
   * @param {boolean} isComplete Otherwise the path ends with its last ramp.
   */
  trace(path, isComplete = true) {
    this.traced.setAttribute("d", path.length ? route(this.network, path, isComplete) : "");
    this.paths.classList.toggle("dimmed", path.length > 0);
  }

  /**
   * @param {Cell[]} path
   * @param {string} kind
   */
  path(path, kind) {
    const gammas = path.filter((cell) => cell.kind !== "given");
    return svg("path", {
      class: kind,
      [`${this.prefix}path`]: gammas
        .map(({ side, k }) => (side === "upper" ? `u${k}` : k))
        .join(" "),
      d: route(this.network, path),
    });
  }

  /**
   * Draw the straight line through a boxed cell. It leaves the top before it reaches the pivots.
   * @param {Cell} cell
   */
  freeLine({ m, s, side }) {
    const exit = m + s - 1;
    const bottom = Math.min(exit, this.network.n - 1);
    const line = [
      svg("path", { class: "free", d: climb(exit - bottom, bottom, bottom) }),
      svg("path", { class: "free leaving", d: climb(exit, 0, OVERSHOOT) }),
    ];
    return side === "upper" ? this.mirrored(line) : line;
  }
}

/**
 * Return the network's width in columns. Given ramps share one with the pivots, as table.css knows.
 * @param {Network} network
 */
export function span({ p, q, isWhole }) {
  if (!isWhole) return p;
  return q === 1 ? p + 1 + 2 * BEND : p + 1 + q;
}

/**
 * @param {Network} network
 * @param {Cell} cell
 */
export function ramp(network, cell) {
  if (cell.x === network.p) return "";
  const [x, wire] = foot(network, cell);
  return `M${x} ${wire}${slope(cell)}`;
}

/**
 * A path runs level between its ramps. One of L ends at the pivots, and one of U begins there.
 * @param {Network} network
 * @param {Cell[]} path
 */
export function route(network, path, isComplete = true) {
  const ramps = path
    .filter((cell) => cell.s)
    .map((cell) => `H${foot(network, cell)[0]}${slope(cell)}`);
  const [left, right] = ends(network, path[path.length - 1]);
  return `M${left} ${foot(network, path[0])[1]}${ramps.join("")}${isComplete ? `H${right}` : ""}`;
}

/**
 * @param {Network} network
 * @param {Cell} cell
 */
function ends(network, { side }) {
  if (network.source === "a") return [0, span(network)];
  return side === "lower" ? [0, network.p] : [network.p, span(network)];
}

/**
 * Return the point at which a path enters a cell.
 * @param {Network} network
 * @param {Cell} cell
 */
function foot({ p }, { m, x, kind }) {
  return [kind === "given" ? p : x, x < p ? m : m - 1];
}

/** @param {Cell} cell */
function slope({ side, kind }) {
  if (kind === "given") return `l${BEND} 0.5h1l${BEND} 0.5`;
  return side === "lower" ? "l1 -1" : "l1 1";
}

/**
 * @param {number} x
 * @param {number} wire
 * @param {number} height
 */
function climb(x, wire, height) {
  return `M${x} ${wire}l${height} ${-height}`;
}

/**
 * Return the ramps of all of a cell's paths, and on each wire the stretch between them.
 * @param {Network} network
 * @param {Cell} cell
 */
function lattice(network, cell) {
  const ramps = [cell, ...readCells(network, cell)].filter(({ s }) => s);
  const [[from, to] = [0, 0], [left, right]] = [cell.entry, ends(network, cell)];
  /** @type {number[][]} */
  const stops = [];
  const stop = (/** @type {number} */ wire, /** @type {number} */ x) =>
    (stops[wire] ??= []).push(x);
  stop(from, left);
  stop(to, right);
  for (const each of ramps) {
    const [x, wire] = foot(network, each);
    stop(wire, x);
    stop(each.side === "lower" ? wire - 1 : wire + 1, each.kind === "given" ? right : x + 1);
  }
  const levels = stops.map((xs, wire) => `M${Math.min(...xs)} ${wire}H${Math.max(...xs)}`);
  return [...ramps.map((each) => ramp(network, each)), ...levels].join("");
}
