// The wires, ramps and paths behind the table's cells. The ramp of cell (m, s) runs from the
// point (s − 1, m) to (s, m − 1), so one unit is a column across and a row down.

import { el, setChildren, svg } from "./dom.js";
import { countOtherPaths, otherPaths, ownPath } from "./paths.js";
import { equals, symbol } from "./typeset.js";

/** @import { Cell, Table } from "./types.js" */

const MOST_PATHS = 35; // More paths than this are drawn together, as the lattice that they cover.
const OVERSHOOT = 0.42; // A line that leaves the top is drawn this far past wire 0.
export const U_WIDTH = 1.3; // From A, U takes so many columns at the right end, as table.css knows.
const BEND = 0.22; // A ramp down passes between two pivots, and takes this far to get there.
const APART = 0.085; // Paths that are drawn apart lie this many rows from each other.

export class NetworkView {
  /**
   * @param {Table} table
   * @param {string} prefix This begins the names of the data attributes.
   */
  constructor(table, prefix) {
    this.table = table;
    this.prefix = prefix;
    const n = table.L.length;
    this.wires = table.L.map((_, i) =>
      el("div", { class: "wire", [`${prefix}wire`]: i }, el("b", {}, i), " ", el("b", {}, i)),
    );
    /** @type {HTMLElement[]} */
    this.litWires = [];
    this.ramps = table.columns.slice(1).map(({ colour }, x) => {
      const ramps = table.L.slice(1).map((_, top) => climb(x, top + 1, 1));
      return svg("path", { class: "ramps", stroke: colour, d: ramps.join("") });
    });
    const exits = table.columns.slice(2).map((_, x) => climb(x + 1, 0, OVERSHOOT));
    const above = table.above?.slice(0, n - 1).filter(Boolean) ?? [];
    const drops = above.map((_, top) => `M${table.p} ${top}${descent()}`).join("");
    const down = svg("path", { class: "ramps", stroke: table.columns[0].colour, d: drops });
    const values = above.map((text, top) =>
      el("span", { class: "above", style: `--wire: ${top}` }, text),
    );
    this.paths = svg("g", { class: "paths" });
    this.traced = svg("path", { class: "traced" });
    this.entry = el("span", { class: "entry tag", hidden: "" });
    const frame = { viewBox: "0 0 1 1", preserveAspectRatio: "none" };
    this.node = el(
      "div",
      { class: "network", "aria-hidden": "true", hidden: width(table) === 0 && "" },
      this.wires,
      svg("svg", frame, this.ramps, down, n > 1 && svg("path", { class: "exits", d: exits.join("") })),
      svg("svg", frame, this.paths, this.traced),
      values,
      this.entry,
    );
  }

  /**
   * Light the two wires of the cell's entry of L, and name that entry.
   * @param {Cell} [cell]
   */
  showEntry(cell) {
    for (const wire of this.litWires) wire.className = "wire";
    this.litWires = (cell?.entry ?? []).map((i) => this.wires[i]);
    this.litWires.forEach((wire, end) => wire.classList.add("lit", end ? "to" : "from"));
    this.entry.hidden = !cell?.entry;
    if (!cell?.entry || !cell.l) return;
    this.entry.style.setProperty("--wire", String(cell.entry[1]));
    const value = el("span", { class: "tag-value" }, equals(cell.l));
    setChildren(this.entry, symbol(this.table.entrySymbol, cell.entry.join(",")), value);
  }

  /**
   * Draw a computed cell's paths, a boxed cell's line, or nothing.
   * @param {Cell} [cell]
   * @param {boolean} areApart Then no path hides another where they run together.
   */
  showPaths(cell, areApart = false) {
    if (cell?.kind === "start") this.draw(this.freeLine(cell));
    else this.draw(cell?.entry ? this.pathsOf(cell) : []);
    const paths = areApart ? this.paths.querySelectorAll(".other:not(.lattice)") : [];
    this.paths.classList.toggle("apart", areApart);
    paths.forEach((path, i) => {
      const shift = Math.min(APART, 0.4 / paths.length) * (i + 1);
      path.setAttribute("transform", `translate(0 ${-shift})`);
    });
  }

  /** @param {SVGElement[]} shapes */
  draw(shapes) {
    this.paths.replaceChildren(...shapes);
    this.trace([]);
  }

  /**
   * Pick out one path, or none.
   * @param {number[]} cells
   * @param {boolean} isWhole Otherwise the path ends with its last ramp.
   */
  trace(cells, isWhole = true) {
    this.traced.setAttribute("d", cells.length ? route(this.table, cells, isWhole) : "");
    this.paths.classList.toggle("dimmed", cells.length > 0);
  }

  /**
   * @param {number[]} cells
   * @param {string} kind
   */
  path(cells, kind) {
    return svg("path", {
      class: kind,
      [`${this.prefix}path`]: cells.filter((k) => k > 0).join(" "),
      d: route(this.table, cells),
    });
  }

  /** @param {Cell} cell */
  ramp({ m, s }) {
    return svg("path", { class: "own", d: climb(s - 1, m, 1) });
  }

  /**
   * Draw the straight line through a boxed cell. It leaves the top before the right end.
   * @param {Cell} cell
   */
  freeLine({ m, s }) {
    const exit = m + s - 1;
    const bottom = Math.min(exit, this.table.L.length - 1);
    return [
      svg("path", { class: "free", d: climb(exit - bottom, bottom, bottom) }),
      svg("path", { class: "free leaving", d: climb(exit, 0, OVERSHOOT) }),
    ];
  }

  /** @param {Cell} cell */
  pathsOf(cell) {
    const { table } = this;
    const own = ownPath(table, cell);
    const [from, to] = cell.entry ?? [0, 0];
    const [height, level] = [from - to, table.p - (from - to)];
    const region = svg("path", {
      class: "region",
      d: table.isFromA ? "" : `M0 ${from}h${level}l${height} ${-height}h${-level}z`,
    });
    const grid = lattice(from, height, level);
    const down = `${lattice(from, height + 1, level - 1)}M${table.p} ${to - 1}${descent()}`;
    const hasDescents = to > 0 && table.columns[cell.s].descents?.length;
    const others =
      countOtherPaths(table, cell) < MOST_PATHS
        ? otherPaths(table, cell).map((cells) => this.path(cells, "other"))
        : [svg("path", { class: "other lattice", d: hasDescents ? grid + down : grid })];
    return [region, ...others, this.path(own, cell.kind === "breakdown" ? "own broken" : "own")];
  }
}

/** @param {Table} table */
export function width({ p, isFromA }) {
  return p + (isFromA ? U_WIDTH : 0);
}

/**
 * A path runs level between its ramps, from the left end to the right. A pivot lies on its wire.
 * @param {Table} table
 * @param {number[]} path
 */
export function route(table, path, isWhole = true) {
  const ramps = path.map((k) => {
    if (k < 0) return `H${table.p}${descent()}`;
    const { s } = table.cells[k - 1];
    return s ? `H${s - 1}l1 -1` : "";
  });
  const { m, s } = table.cells[path[0] - 1];
  return `M0 ${s ? m : m - 1}${ramps.join("")}${isWhole ? `H${width(table)}` : ""}`;
}

function descent() {
  return `l${BEND} 0.5h${U_WIDTH - 2 * BEND}l${BEND} 0.5`;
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
 * Return all paths from a wire that climb in `height` columns and stay level in `level`.
 * @param {number} wire
 * @param {number} height
 * @param {number} level
 */
function lattice(wire, height, level) {
  const climbs = Array.from({ length: level + 1 }, (_, x) => climb(x, wire, height));
  const levels = Array.from({ length: height + 1 }, (_, up) => `M${up} ${wire - up}h${level}`);
  return [...climbs, ...levels].join("");
}
