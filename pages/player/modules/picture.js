// The numbers of one matrix, with its rows and columns numbered like the wires.

import { classes, el, setChildren, update } from "./dom.js";
import { WINDOW, bandPlaces, slide } from "./matrices.js";

/**
 * @import { Child } from "./dom.js"
 * @import { Entry, Matrix } from "./types.js"
 */

const MOST_CHARACTERS = 48; // A row of numbers has room for this many.

export class MatrixView {
  first = 0;
  size = 0;
  /** @type {Map<Element, Entry>} */
  entries = new Map();
  /** @type {HTMLElement[][]} The first row and column hold the indices. */
  nodes = [];

  /**
   * @param {(entry: Entry) => void} onPoint
   * @param {(entry: Entry) => void} onPick
   */
  constructor(onPoint, onPick) {
    this.title = el("strong");
    this.about = el("span");
    this.reading = el("span", { class: "reading" });
    /** @type {HTMLElement} */
    this.grid = el("div", {
      role: "img",
      // The gaps between the entries change nothing, so that the paths do not flicker.
      onpointermove: (event) =>
        event.pointerType === "mouse" &&
        event.target !== this.grid &&
        onPoint(this.entries.get(event.target) ?? {}),
      onpointerleave: () => onPoint({}),
      onclick: (event) => onPick(this.entries.get(event.target) ?? {}),
    });
    this.node = el(
      "figure",
      { class: "picture" },
      el("figcaption", {}, this.title, this.about, this.reading),
      this.grid,
    );
  }

  /**
   * @param {Matrix} matrix
   * @param {object} options
   * @param {number[]} [options.rows] The highest and the lowest row that must show.
   * @param {(entry: Entry) => boolean} [options.isLit]
   * @param {Child} [options.reading] This stands beside the matrix.
   * @param {boolean} [options.keepBand] If the numbers are too long, show the band without them.
   * @param {boolean} [options.isCaptionOnly] The numbers stand elsewhere already.
   */
  show(matrix, { rows, isLit = () => false, reading, keepBand = false, isCaptionOnly } = {}) {
    this.grid.hidden = Boolean(isCaptionOnly);
    let shown = this.window(
      matrix,
      Math.min(matrix.n, keepBand ? Math.max(WINDOW, matrix.p + 1) : WINDOW),
      rows,
    );
    while (!keepBand && !shown.fits && shown.size > 3)
      shown = this.window(matrix, shown.size - 1, rows);
    const { size, first, places } = shown;
    const withNumbers = shown.fits || !keepBand;
    this.first = first;
    this.resize(size);
    this.entries = new Map(places.map(({ i, j, entry }) => [this.nodes[i + 1][j + 1], entry]));
    const lit = places.find(({ entry }) => isLit(entry));
    for (let i = 0; i < size; i++) {
      update(
        this.nodes[i + 1][0],
        classes({ index: true, marked: lit?.i === i }),
        String(first + i),
      );
      // Bare squares are too narrow for a number above each of them.
      update(
        this.nodes[0][i + 1],
        classes({ index: true, marked: lit?.j === i }),
        withNumbers || lit?.j === i ? String(first + i) : "",
      );
      for (const node of this.nodes[i + 1].slice(1)) {
        const entry = this.entries.get(node);
        const flags = {
          band: entry,
          linked: entry?.k,
          boxed: entry?.kind === "start",
          lit: entry && entry === lit?.entry,
        };
        update(node, classes(flags), (withNumbers && entry?.text) || "");
      }
    }
    update(
      this.grid,
      classes({ entries: true, indexed: true, bare: !withNumbers, tinted: matrix.colour }),
    );
    const style = `--size: ${size}; --factor: ${matrix.colour ?? "gray"};`;
    if (this.grid.style.cssText !== style) this.grid.style.cssText = style;
    this.grid.ariaLabel = lit
      ? `${matrix.name}, with the entry ${lit.entry.text} marked`
      : matrix.name;
    update(this.title, "", matrix.name);
    const isCut = size < matrix.n && !isCaptionOnly;
    const range = isCut ? `Rows ${first} to ${first + size - 1} only.` : "";
    update(this.about, "", `${matrix.about ?? ""} ${range}`.trim());
    setChildren(this.reading, reading);
  }

  /**
   * @param {Matrix} matrix
   * @param {number} size
   * @param {number[]} [rows]
   */
  window(matrix, size, rows) {
    const first = Math.min(rows ? slide(this.first, size, rows[0], rows[1]) : 0, matrix.n - size);
    const places = bandPlaces(matrix, size).map(({ i, j }) => ({
      i,
      j,
      entry: matrix.at(first + i, first + j),
    }));
    const longest = Math.max(...places.map(({ entry }) => entry.text?.length ?? 0));
    return { size, first, places, fits: size <= WINDOW && size * longest <= MOST_CHARACTERS };
  }

  /** @param {number} size */
  resize(size) {
    if (size === this.size) return;
    this.size = size;
    this.nodes = Array.from({ length: size + 1 }, () =>
      Array.from({ length: size + 1 }, () => el("span")),
    );
    setChildren(this.grid, this.nodes);
  }
}
