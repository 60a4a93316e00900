// The wires, ramps and paths behind the table's cells. The ramp of cell (m, s) runs from the
// point (s − 1, m) to (s, m − 1), so one unit is a column across and a row down.

import { el, setChildren, svg } from "./dom.js";
import { otherPaths, ownPath } from "./paths.js";
import { equals, symbol } from "./typeset.js";

/** @import { Cell, Table } from "./types.js" */

const MOST_PATHS = 35; // More paths than this are drawn together, as the lattice that they cover.
const OVERSHOOT = 0.42; // A line that leaves the top is drawn this far past wire 0.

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
    this.paths = svg("g", { class: "paths" });
    this.traced = svg("path", { class: "traced" });
    this.entry = el("span", { class: "entry tag", hidden: "" });
    const frame = { viewBox: "0 0 1 1", preserveAspectRatio: "none" };
    this.node = el(
      "div",
      { class: "network", "aria-hidden": "true", hidden: table.p === 0 && "" },
      this.wires,
      svg("svg", frame, this.ramps, n > 1 && svg("path", { class: "exits", d: exits.join("") })),
      svg("svg", frame, this.paths, this.traced),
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
   */
  showPaths(cell) {
    if (cell?.kind === "start") this.draw(this.freeLine(cell));
    else this.draw(cell?.entry ? this.pathsOf(cell) : []);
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
    this.traced.setAttribute("d", cells.length ? this.route(cells, isWhole) : "");
    this.paths.classList.toggle("dimmed", cells.length > 0);
  }

  /**
   * @param {number[]} cells
   * @param {string} kind
   */
  path(cells, kind) {
    return svg("path", {
      class: kind,
      [`${this.prefix}path`]: cells.join(" "),
      d: this.route(cells),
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
    const [height, level] = [own.length, cell.s - 1];
    const region = svg("path", {
      class: "region",
      d: `M0 ${cell.m}h${level}l${height} ${-height}h${-level}z`,
    });
    const others =
      table.columns[cell.s].terms.length < MOST_PATHS
        ? otherPaths(table, cell, MOST_PATHS).map((cells) => this.path(cells, "other"))
        : [svg("path", { class: "other lattice", d: lattice(cell.m, height, level) })];
    return [region, ...others, this.path(own, cell.kind === "breakdown" ? "own broken" : "own")];
  }

  /**
   * A path runs level between its ramps, from the left end to the right.
   * @param {number[]} path
   */
  route(path, isWhole = true) {
    const cells = path.map((k) => this.table.cells[k - 1]);
    const ramps = cells.map(({ s }) => `H${s - 1}l1 -1`);
    return `M0 ${cells[0].m}${ramps.join("")}${isWhole ? `H${this.table.p}` : ""}`;
  }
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
