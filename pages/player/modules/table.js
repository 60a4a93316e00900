// The γ's, laid over their network. The nodes outlive new numbers, and with them the focus.

import { classes, el, setChildren } from "./dom.js";
import { fit, useFontOf, usual, width } from "./numbers.js";
import { divisorOf, readCells, zerosOf } from "./paths.js";
import { WiresView, span } from "./wires.js";

/**
 * @import { Network } from "./network.js"
 * @import { Cell, Forms } from "./types.js"
 * @typedef {object} Look
 * @property {string} state
 * @property {Forms} value A pending cell holds no trace of its value.
 * @property {number} [swelling] This is 0 for a value of the usual size, and 1 for a huge one.
 * @property {string} [old] The last change took this value from the cell.
 * @property {string} [mark] What was typed here is "unconfirmed" or "refused".
 */

// These widths are in em. A table scrolls before it rounds a number of the first to fit.
const ALWAYS_ROOM = 4.1;
const WIDEST_IN_FRAME = 4.1;

// A registered length is computed once. Otherwise each cell would work out its formula again.
// The rules go into the page itself, since a shadow root ignores them.
const LENGTHS = ["row", "column", "chip", "chip-height", "largest", "smallest", "inner", "beside"];
const registered = LENGTHS.map(
  (name) => `@property --${name} { syntax: "<length>"; inherits: true; initial-value: 0px; }`,
);
document.head.append(el("style", {}, registered));

export class TableView {
  shape = "";
  scrolling = 0;
  /** A number has so many em at the largest size of type, and so many at the smallest. */
  rooms = [0, Infinity];
  /** @type {Record<string, Cell[]>} These cells have each class. */
  lit = {};
  /** @type {Look[]} */
  looks = [];
  /** @type {HTMLElement[]} */
  nodes = [];
  /** @type {HTMLElement[]} */
  heads = [];
  // These two are set by `setNetwork`, before anything is shown.
  /** @type {Network} */
  network;
  /** @type {WiresView} */
  wires;

  /**
   * @param {boolean} isExample Only the problem's own table carries `data-gamma`.
   * @param {(cell: Cell | undefined) => void} onPoint
   * @param {(cell: Cell | undefined) => void} onPick
   */
  constructor(isExample, onPoint, onPick) {
    this.prefix = isExample ? "data-example-" : "data-";
    this.keys = { lower: isExample ? "data-example" : "data-gamma", upper: "data-upper-gamma" };
    /** @type {HTMLElement} */
    this.grid = el("div", {
      role: "table",
      class: "grid",
      "aria-label": "The γ table",
      // A cell that scrolls under a resting mouse would also fire "over", so that is not used.
      onpointermove: (event) => event.pointerType === "mouse" && onPoint(this.cellOf(event)),
      onpointerleave: () => onPoint(undefined),
      onclick: (event) => event.target.closest(".draggable") || onPick(this.cellOf(event)),
    });
    this.sheet = el("div");
    const scroller = { class: "scroller", tabindex: 0, role: "group", "aria-label": "The table" };
    this.scroller = el("div", { ...scroller, onscroll: () => this.markCutColumns() }, this.sheet);
    this.node = el("div", { class: "table-pane" }, this.scroller);
    new ResizeObserver(() => requestAnimationFrame(() => this.measure())).observe(this.node);
  }

  /** @param {Event} event */
  cellOf({ target }) {
    const node = target instanceof Element ? target.closest(".cell") : null;
    return node ? this.network.byId[Number(node.getAttribute("data-id"))] : undefined;
  }

  /** @param {Network} network */
  setNetwork(network) {
    const isSameDrag = network.isFrame && this.network.isFrame;
    const shape = String([network.n, network.p, network.q, network.source]);
    this.network = network;
    if (shape !== this.shape) this.build(network);
    if (shape !== this.shape || !isSameDrag) this.measure();
    this.shape = shape;
  }

  /** @param {Network} network */
  build(network) {
    const { n, p, q, columns, isWhole } = network;
    const style = (/** @type {number} */ x) =>
      `--factor: ${columns[x].colour}; grid-column: ${x === p && !isWhole ? 2 : Math.min(x, q > 1 ? x : p) + 4}`;
    const rows = Array.from({ length: n }, (_, above) =>
      el("div", { role: "row", class: "row" }, el("div", { role: "rowheader" }, above + 1)),
    );
    [this.nodes, this.looks, this.lit] = [[], [], {}];
    for (const { id, m, x, k, s, side, kind } of network.cells) {
      if (kind === "given" && !isWhole) continue;
      const name = el("span", { class: "name" }, side === "lower" ? "γ" : "γ′", el("sub", {}, k));
      const shape = classes({ cell: true, start: kind === "start", pivot: !s });
      const own = kind === "given" ? { class: "given" } : { class: shape, [this.keys[side]]: k };
      const attributes = { role: "cell", style: style(x), "data-id": id, ...own };
      const value = el("span", { class: "value" });
      this.nodes[id] = el("div", attributes, kind !== "given" && [name, " "], value);
      rows[m - 1].append(this.nodes[id]);
    }
    this.heads = columns.slice(0, q > 1 ? undefined : p + 1).map(({ name }, x) => {
      const pivots = q > 1 ? name : ["U", el("small", {}, " pivots")];
      const attributes = { role: "columnheader", class: x === p && "pivot", style: style(x) };
      return el("div", attributes, x === p ? pivots : name);
    });
    const corner = el("div", { role: "columnheader" }, "m");
    setChildren(this.grid, el("div", { role: "row", class: "row head" }, corner, this.heads), rows);
    this.wires = new WiresView(network, this.prefix);
    this.sheet.className = classes({
      sheet: true,
      whole: isWhole,
      "with-given": isWhole && q === 1,
    });
    this.sheet.style.cssText = `--span: ${span(network)}; --rows: ${n}`;
    setChildren(this.sheet, this.wires.node, this.grid);
  }

  /** The columns share the pane. Where that is short, a cell's name is stacked on its value. */
  measure() {
    if (!this.node.clientWidth) return;
    useFontOf(this.node);
    const { sheet, network } = this;
    const widest = (/** @type {(forms: Forms) => string} */ form) =>
      network.cells.reduce((most, { value }) => Math.max(most, value ? width(form(value)) : 0), 0);
    // In a drag the columns keep their places.
    if (!network.isFrame)
      sheet.style.setProperty("--need", String(widest((forms) => fit(forms, ALWAYS_ROOM))));
    const length = (name = "") => parseFloat(getComputedStyle(sheet).getPropertyValue(name));
    const wanted = network.isFrame ? WIDEST_IN_FRAME : widest(usual);
    sheet.style.setProperty("--wanted", String(wanted));
    sheet.classList.toggle("stacked", 1.25 * wanted * length("--smallest") > length("--beside"));
    this.rooms = ["--largest", "--smallest"].map((size) => length("--inner") / length(size));
    this.looks.forEach((look, id) => this.writeValue(id, look));
    this.markCutColumns();
  }

  /**
   * Type shrinks to keep a number's usual form, but not for a longer one.
   * @param {Forms} forms
   */
  formOf(forms) {
    const [roomy, tight] = this.rooms;
    return fit(forms, Math.max(roomy, Math.min(width(usual(forms)), tight)));
  }

  /**
   * @param {Cell} cell
   * @param {Look} look
   */
  setLook({ id, kind }, look) {
    const node = this.nodes[id];
    if (!node || JSON.stringify(look) === JSON.stringify(this.looks[id])) return;
    this.looks[id] = look;
    this.writeValue(id, look);
    if (kind === "given") return;
    node.setAttribute(`${this.prefix}state`, look.state);
    for (const name of ["pending", "current", "breakdown"])
      node.classList.toggle(`is-${name}`, look.state === name);
    for (const name of ["unconfirmed", "refused"]) node.classList.toggle(name, look.mark === name);
    node.style.setProperty("--swelling", String(look.swelling ?? 0));
    node.toggleAttribute(`${this.prefix}changed`, look.old !== undefined);
  }

  /**
   * @param {number} id
   * @param {Look} look
   */
  writeValue(id, { value, old }) {
    const [node, text] = [this.nodes[id], this.formOf(value)];
    const shown = /** @type {HTMLElement} */ (node.querySelector(".value"));
    if (shown.textContent !== text) shown.textContent = text;
    node.style.setProperty("--length", String(width(text) || 1));
    const title = [text !== value[0] && value[0], old && `It was ${old}.`]
      .filter(Boolean)
      .join("\n");
    if (title) node.title = title;
    else node.removeAttribute("title");
  }

  /** A column that the pane's edge passes through shows no numbers, since they would be cut. */
  markCutColumns() {
    const left = this.scroller.getBoundingClientRect().left;
    this.heads.forEach((head, x) => {
      const box = head.getBoundingClientRect();
      // The wires' numbers stay at the edges, where they would cover a pivot.
      const insets =
        head.classList.contains("pivot") && this.network.isWhole ? [0, 0.7 * box.height] : [0];
      const edges = insets.flatMap((inset) => [
        left + inset,
        left + this.scroller.clientWidth - inset,
      ]);
      const isCut = edges.some((edge) => box.left + 2 < edge && edge < box.right - 2);
      if (isCut === head.classList.contains("cut")) return;
      const cells = this.network.cells.filter(
        (cell) => Math.min(cell.x, this.heads.length - 1) === x,
      );
      for (const node of [head, ...cells.map(({ id }) => this.nodes[id])])
        node?.classList.toggle("cut", isCut);
    });
  }

  /**
   * Show what fixes a cell: its entry with the two wires and, if asked, its paths.
   * @param {Cell | undefined} cell
   */
  explain(cell, { withPaths = true, isInspected = false, isAsked = false } = {}) {
    const { network } = this;
    const hasPaths = withPaths && cell?.entry;
    this.light({
      read: hasPaths ? readCells(network, cell) : [],
      divides: hasPaths ? divisorOf(network, cell) : [],
      zero: cell && !isAsked ? zerosOf(network, cell) : [],
      inspected: cell && isInspected ? [cell] : [],
    });
    this.wires.showEntry(network, cell);
    this.wires.showPaths(network, withPaths ? cell : undefined, isAsked);
  }

  /**
   * Give each class to just these cells. A cell that keeps its class is not styled again.
   * @param {Record<string, Cell[]>} marks
   */
  light(marks) {
    for (const [name, cells] of Object.entries(marks)) {
      const ids = new Set(cells.map(({ id }) => id));
      for (const { id } of [...(this.lit[name] ?? []), ...cells])
        this.nodes[id]?.classList.toggle(name, ids.has(id));
      this.lit[name] = cells;
    }
  }

  /**
   * @param {Cell[]} path
   * @param {boolean} isComplete Otherwise the path ends with its last ramp.
   */
  trace(path, isComplete = true) {
    this.light({ "on-path": path });
    this.wires.trace(path, isComplete);
  }

  /**
   * Scroll the table alone, never the page, to the cell and as much of its paths as fits.
   * @param {Cell} cell
   */
  reveal(cell) {
    // Measuring now would lay out a page that Streamlit may be about to change again.
    cancelAnimationFrame(this.scrolling);
    this.scrolling = requestAnimationFrame(() => {
      const { scroller, nodes } = this;
      if (!nodes[cell.id]) return;
      const [frame, head] = [scroller, this.heads[0]].map((node) => node.getBoundingClientRect());
      const own = nodes[cell.id].getBoundingClientRect();
      const read = (this.lit.read ?? []).map(({ id }) => nodes[id].getBoundingClientRect());
      const margin = 0.85 * own.height; // The wires lie this far from the cells.
      /** @type {(low: "left" | "top", high: "right" | "bottom", from: number, to: number) => number} */
      const shift = (low, high, from, to) => {
        const [first, last] = [Math.min, Math.max].map((end, i) =>
          end(...[own, ...read].map((box) => box[i ? high : low])),
        );
        const forAll = Math.max(last + margin - to, Math.min(first - margin - from, 0));
        return Math.max(own[high] + margin - to, Math.min(own[low] - margin - from, forAll));
      };
      scroller.scrollBy(
        shift("left", "right", frame.left, frame.left + scroller.clientWidth),
        shift("top", "bottom", head.bottom, frame.top + scroller.clientHeight),
      );
      this.markCutColumns();
    });
  }
}
