// The γ table, laid over its network. A step touches only the cells that change.

import { classes, el } from "./dom.js";
import { NetworkView, U_WIDTH } from "./network.js";
import { cellAt, ownPath, readCells } from "./paths.js";

/** @import { Cell, Table } from "./types.js" */

// These widths are in rem. The margins hold the numbers of the rows and the wires.
const MARGINS = 8.6;
const BESIDE_FORMULA = 38;
const ABOVE_FORMULA = 62;
const LONGEST_IN_FRAME = 9;

// A registered length is computed once. Otherwise each cell would work out its formula again.
// The rules go into the page itself, since a shadow root ignores them.
const LENGTHS = ["row", "column", "pivots", "chip", "chip-height", "largest"];
const registered = LENGTHS.map(
  (name) => `@property --${name} { syntax: "<length>"; inherits: true; initial-value: 0px; }`,
);
document.head.append(el("style", {}, registered));

export class TableView {
  /** @type {Record<string, number[]>} These cells have each class. */
  lit = {};
  /** @type {string[]} */
  states = [];
  scrolling = 0;
  /** @type {HTMLElement | undefined} */
  notice;

  /**
   * @param {Table} table
   * @param {"lower" | "upper" | "example"} role Only the lower table carries `data-gamma`.
   * @param {(k: number | null) => void} onPoint
   * @param {(k: number | null) => void} onPick
   */
  constructor(table, role, onPoint, onPick) {
    this.table = table;
    this.prefix = role === "lower" ? "data-" : `data-${role}-`;
    const key = role === "lower" ? "data-gamma" : `data-${role}`;
    this.network = new NetworkView(table, this.prefix);
    this.values = table.cells.map(() => el("span", { class: "value" }));
    this.nodes = table.cells.map(({ k, s, kind }) =>
      el(
        "div",
        {
          role: "cell",
          class: `cell ${kind}`,
          style: `--factor: ${table.columns[s].colour}; --s: ${s}`,
          [key]: k,
        },
        el("span", { class: "name" }, table.symbol, el("sub", {}, k)),
        " ",
        this.values[k - 1],
      ),
    );
    const rows = table.L.map((_, above) => {
      const cells = this.nodes.slice(above * (table.p + 1), (above + 1) * (table.p + 1));
      return el(
        "div",
        { role: "row", class: "row" },
        el("div", { role: "rowheader" }, above + 1),
        cells,
      );
    });
    this.head = headRow(table);
    /** @param {{target: Element}} event */
    const cellOf = (event) => Number(event.target.closest(".cell")?.getAttribute(key)) || null;
    this.grid = el(
      "div",
      {
        role: "table",
        class: "grid",
        "aria-label": `The ${table.symbol} table`,
        // A cell that scrolls under a resting mouse would also fire "over", so that is not used.
        onpointermove: (event) => event.pointerType === "mouse" && onPoint(cellOf(event)),
        onpointerleave: () => onPoint(null),
        onclick: (event) => event.target.closest(".draggable") || onPick(cellOf(event)),
      },
      this.head,
      rows,
    );
    const sheet = classes({ sheet: true, "from-a": table.isFromA });
    this.sheet = el("div", { class: sheet }, this.network.node, this.grid);
    this.scroller = el(
      "div",
      { class: "scroller", tabindex: 0, role: "group", "aria-label": "The table" },
      this.sheet,
    );

    this.longest = table.cells.reduce((most, cell) => Math.max(most, cell.text?.length ?? 0), 1);
    const columns = table.p + (table.isFromA ? U_WIDTH : 0.8);
    const { column, isStacked, isWide } = measure(columns, this.longest);
    this.isStacked = isStacked;
    this.isWide = isWide;
    const width = MARGINS + columns * column;
    this.node = el(
      "div",
      {
        class: "table-pane",
        style: `--p: ${table.p}; --rows: ${rows.length}; --width: ${width}rem`,
      },
      this.scroller,
    );
    this.node.style.setProperty("--narrowest", `${narrowest(this.longest)}rem`);
    this.setTable(table);
  }

  /**
   * Take a table of the same shape, such as a frame of a drag. The columns keep their places.
   * @param {Table} table
   */
  setTable(table) {
    this.table = table;
    const longest = table.isFrame ? Math.max(this.longest, LONGEST_IN_FRAME) : this.longest;
    this.sheet.style.setProperty("--longest", String(longest));
    this.sheet.classList.toggle("stacked", this.isStacked || longest > this.longest);
  }

  /**
   * @param {Cell} cell
   * @param {string} state
   * @param {string} text A pending cell holds no trace of its value.
   * @param {number} swelling This is 0 for a value of the usual size, and 1 for a huge one.
   * @param {string} [old] The last change took this value from the cell.
   */
  setState({ k, full, text: value }, state, text, swelling = 0, old = undefined) {
    const key = `${state} ${text} ${swelling} ${old}`;
    if (this.states[k] === key) return;
    this.states[k] = key;
    const node = this.nodes[k - 1];
    node.setAttribute(`${this.prefix}state`, state);
    for (const name of ["pending", "current", "breakdown"])
      node.classList.toggle(`is-${name}`, state === name);
    this.values[k - 1].textContent = text;
    // The style sheet sets the type by the length, so that no value outgrows its cell.
    node.style.setProperty("--length", String(text.length || 1));
    node.style.setProperty("--swelling", String(swelling));
    node.toggleAttribute(`${this.prefix}changed`, old !== undefined);
    const title = [text === value && full, old && `It was ${old}.`].filter(Boolean).join("\n");
    if (title) node.title = title;
    else node.removeAttribute("title");
  }

  /**
   * Show what fixes a cell: the entry of L with its two wires and, if asked, its paths.
   * @param {Cell | undefined} cell
   * @param {{withPaths?: boolean, isInspected?: boolean, isAsked?: boolean}} options
   */
  explain(cell, { withPaths = true, isInspected = false, isAsked = false } = {}) {
    const { table } = this;
    // A question must not betray that its cell breaks down.
    const shown = cell && isAsked ? { ...cell, kind: /** @type {const} */ ("computed") } : cell;
    const hasPaths = withPaths && shown?.entry;
    const divides = hasPaths ? ownPath(table, shown).slice(1) : [];
    this.light({
      read: hasPaths ? readCells(table, shown) : [],
      divides,
      zero:
        shown?.kind === "breakdown" ? divides.filter((k) => table.cells[k - 1].text === "0") : [],
      inspected: cell && isInspected ? [cell.k] : [],
    });
    this.network.showEntry(cell);
    this.network.showPaths(withPaths ? shown : undefined, isAsked);
    this.trace([]);
  }

  /**
   * Put a notice right below a cell, or take it away.
   * @param {Cell} [cell]
   * @param {HTMLElement} [notice]
   */
  showNotice(cell, notice) {
    if (notice !== this.notice) this.notice?.remove();
    this.notice = notice;
    if (!cell || !notice || notice.isConnected) return;
    notice.style.cssText = `--m: ${cell.m}; --s: ${cell.s}`;
    this.sheet.append(notice);
  }

  /**
   * Give each class to just these cells. A cell that keeps its class is not styled again.
   * @param {Record<string, number[]>} marks
   */
  light(marks) {
    for (const [name, cells] of Object.entries(marks)) {
      for (const k of [...(this.lit[name] ?? []), ...cells]) {
        this.nodes[k - 1].classList.toggle(name, cells.includes(k));
      }
      this.lit[name] = cells;
    }
  }

  /**
   * @param {number[]} cells
   * @param {boolean} isWhole Otherwise the path ends with its last ramp.
   */
  trace(cells, isWhole = true) {
    this.light({ "on-path": cells.filter((k) => k > 0) });
    this.network.trace(cells, isWhole);
  }

  /**
   * Scroll the table alone, never the page, to the cell and as much of its own path as fits.
   * @param {Cell} cell
   */
  reveal(cell) {
    // Measuring now would lay out a page that Streamlit may be about to change again.
    cancelAnimationFrame(this.scrolling);
    this.scrolling = requestAnimationFrame(() => this.scrollTo(cell));
  }

  /**
   * Scroll to this place, and not to a cell that was about to be revealed.
   * @param {number} left
   * @param {number} top
   */
  stayAt(left, top) {
    cancelAnimationFrame(this.scrolling);
    this.scroller.scrollTo(left, top);
  }

  /** @param {Cell} cell */
  scrollTo(cell) {
    const { scroller } = this;
    const last = this.table.isFromA ? 0 : this.table.p;
    const end = (cell.entry && cellAt(this.table, cell.entry[1] + 1, last)) || cell;
    const [frame, head, own, far] = [
      scroller,
      this.head,
      this.nodes[cell.k - 1],
      this.nodes[end.k - 1],
    ].map((node) => node.getBoundingClientRect());
    const margin = 0.85 * own.height; // The wires lie this far from the cells.
    const above = end.m === 1 ? -Infinity : far.top - margin - head.bottom;
    const bottom = this.notice?.isConnected ? this.notice.getBoundingClientRect().bottom : 0;
    const below = Math.max(own.bottom + margin, bottom) - frame.top - scroller.clientHeight;
    const right = own.right + own.width / 2 - frame.right;
    const left = own.left - own.width - frame.left;
    scroller.scrollBy(
      Math.max(right, Math.min(left, Math.max(far.right + margin - frame.right, 0))),
      Math.max(below, Math.min(above, 0), -scroller.scrollTop),
    );
  }
}

/** @param {number} longest */
function narrowest(longest) {
  return Math.max(3.5, 0.5 + 0.33 * longest);
}

/**
 * Choose a column's width. Where room is short, a cell's name is stacked on its value, and a
 * table that is still too wide stands above the formula.
 * @param {number} columns
 * @param {number} longest The longest value has so many characters.
 */
function measure(columns, longest) {
  const [roomy, tight] = [4.9 + 0.62 * longest, 1.2 + Math.max(3.2, 0.42 * longest)];
  const isWide = MARGINS + columns * tight > BESIDE_FORMULA;
  const room = ((isWide ? ABOVE_FORMULA : BESIDE_FORMULA) - MARGINS) / columns;
  return {
    column: Math.min(room, Math.max(roomy, 6.5), 2 * tight),
    isStacked: roomy > room,
    isWide,
  };
}

/** @param {Table} table */
function headRow({ columns, pivotSource }) {
  const notes = pivotSource ? [" pivots", ` of ${pivotSource}`] : [" pivots"];
  const heads = columns.map(({ name, colour }, s) =>
    el(
      "div",
      { role: "columnheader", style: `--factor: ${colour}; --s: ${s}` },
      name,
      s === 0 && el("small", {}, notes.map((note) => el("span", {}, note))),
    ),
  );
  return el(
    "div",
    { role: "row", class: "row head" },
    el("div", { role: "columnheader" }, "m"),
    heads,
  );
}
