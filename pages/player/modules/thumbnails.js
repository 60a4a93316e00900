// A = L⁽¹⁾ ⋯ U as a row of small pictures.

import { classes, el, setAttributes, svg, update } from "./dom.js";
import { WINDOW, bandPlaces, slide } from "./matrices.js";

/** @import { Cell, Entry, Matrix } from "./types.js" */

export class ThumbnailsView {
  first = 0;

  /**
   * @param {Matrix[]} matrices
   * @param {(matrix: Matrix | null, entry: Entry) => void} onPoint
   * @param {(matrix: Matrix) => void} onHold
   */
  constructor(matrices, onPoint, onHold) {
    const size = (this.size = Math.min(matrices[0].n, WINDOW));
    this.pictures = matrices.map((matrix) => {
      const squares = bandPlaces(matrix, size).map((place) => ({
        ...place,
        width: 0,
        node: svg("rect", { rx: 0.15 }),
      }));
      const drawing = svg(
        "svg",
        { viewBox: `0 0 ${size} ${size}`, "aria-hidden": "true" },
        squares.map(({ node }) => node),
      );
      /** @param {PointerEvent} event */
      const onpointermove = (event) => {
        if (event.pointerType !== "mouse") return;
        const box = drawing.getBoundingClientRect();
        const i = Math.floor((size * (event.clientY - box.top)) / box.height);
        const j = Math.floor((size * (event.clientX - box.left)) / box.width);
        const isEntry = squares.some((square) => square.i === i && square.j === j);
        onPoint(matrix, isEntry ? matrix.at(this.first + i, this.first + j) : {});
      };
      const node = el(
        "button",
        {
          class: "thumbnail",
          style: `--factor: ${matrix.colour}`,
          "aria-label": `The numbers of ${matrix.name}`,
          onpointermove,
          onpointerleave: () => onPoint(null, {}),
          onclick: () => onHold(matrix),
        },
        drawing,
        el("span", { class: matrix.q > matrix.p ? "below" : "above" }, matrix.name),
      );
      return { matrix, squares, node };
    });
    const [a, ...factors] = this.pictures.map((picture) => picture.node);
    const sign = el("span", { class: "sign" }, "=");
    this.node = el(
      "div",
      { class: "product", role: "group", "aria-label": "A and its factors" },
      a,
      sign,
      factors,
    );
  }

  /**
   * @param {string} side
   * @param {Cell | undefined} cell
   * @param {Matrix | null} held
   */
  show(side, cell, held) {
    if (cell) this.first = slide(this.first, this.size, cell.m - 1, cell.s ? cell.m : cell.m - 1);
    for (const { matrix, squares, node } of this.pictures) {
      if (node.ariaPressed !== String(matrix === held)) node.ariaPressed = String(matrix === held);
      for (const square of squares) {
        const {
          k,
          kind,
          text,
          isUnit,
          level = 0,
          side: entrySide,
        } = matrix.at(this.first + square.i, this.first + square.j);
        const flags = {
          broken: kind === "breakdown",
          pending: kind !== "breakdown" && !text,
          faint: isUnit || text === "0",
          boxed: kind === "start",
          lit: cell && k === cell.k && (entrySide === side || !cell.s),
        };
        update(square.node, classes(flags));
        const width = Math.round(84 + (text ? 55 * level : 0)) / 100;
        if (width === square.width) continue;
        square.width = width;
        setAttributes(square.node, {
          x: square.j + 0.5 - width / 2,
          y: square.i + 0.5 - width / 2,
          width,
          height: width,
        });
      }
    }
  }
}
