// A = L⁽¹⁾ ⋯ U as a row of small pictures.

import { classes, el, setAttributes, setChildren, svg, update } from "./dom.js";
import { picked, pointedAt } from "./events.js";
import { WINDOW, factorsOf, isInBand, matrixA, slide } from "./matrices.js";
import { sizeLevel } from "./network.js";
import { attention, isFilled } from "./state.js";

/**
 * @import { Matrix } from "./matrices.js"
 * @import { Network } from "./network.js"
 * @import { Dispatch, State } from "./state.js"
 */

export class Thumbnails {
  first = 0;
  shape = "";
  /** @type {Matrix[]} */
  matrices = [];
  /** @type {{node: HTMLElement, squares: {i: number, j: number, width: number, node: SVGElement}[]}[]} */
  pictures = [];

  /** @param {Dispatch} dispatch */
  constructor(dispatch) {
    this.dispatch = dispatch;
    this.node = el("div", { class: "product", role: "group", "aria-label": "A and its factors" });
  }

  /** @param {State} state */
  draw(state) {
    const { network } = state;
    if (!network) return;
    // A zero pivot cuts the network short, but not the matrix.
    const size = Math.min(state.data.content.entries?.values.length ?? network.n, WINDOW);
    if (network !== this.network) this.setNetwork(network, size);
    const { cell } = attention(state);
    if (cell)
      this.first = slide(slide(this.first, size, cell.m - 1), size, cell.s ? cell.m : cell.m - 1);
    this.pictures.forEach(({ node, squares }, index) => {
      const matrix = this.matrices[index];
      const isHeld = String(matrix.name === state.picked.matrix);
      if (matrix.isFactor && node.ariaPressed !== isHeld) node.ariaPressed = isHeld;
      for (const square of squares) {
        const entry = this.entryAt(index, square.i, square.j);
        const own = matrix.isFactor ? entry?.cell : undefined;
        const isShown = entry && (!own || isFilled(state, own));
        const flags = {
          broken: isShown && own?.kind === "breakdown",
          pending: !isShown,
          faint: isShown && (entry.isUnit || entry.value?.[0] === "0"),
          boxed: own?.kind === "start",
          lit: own && own === cell,
        };
        update(square.node, classes(flags));
        const width = Math.round(84 + (own && isShown ? 55 * sizeLevel(network, own) : 0)) / 100;
        if (width === square.width) continue;
        square.width = width;
        const [x, y] = [square.j + 0.5 - width / 2, square.i + 0.5 - width / 2];
        setAttributes(square.node, { x, y, width, height: width });
      }
    });
  }

  /**
   * @param {number} index
   * @param {number} i
   * @param {number} j
   */
  entryAt(index, i, j) {
    const matrix = this.matrices[index];
    return this.first + Math.max(i, j) < matrix.n
      ? matrix.at(this.first + i, this.first + j)
      : undefined;
  }

  /**
   * @param {Network} network
   * @param {number} size
   */
  setNetwork(network, size) {
    const shape = String([size, network.n, network.p, network.q]);
    /** @type {Network} */
    this.network = network;
    this.matrices = [matrixA(network), ...factorsOf(network)];
    if (shape === this.shape) return;
    [this.shape, this.first] = [shape, 0];
    this.pictures = this.matrices.map((matrix, index) => this.picture(matrix, index, size));
    const [a, ...factors] = this.pictures.map(({ node }) => node);
    setChildren(this.node, a, el("span", { class: "sign" }, "="), factors);
  }

  /**
   * @param {Matrix} matrix
   * @param {number} index
   * @param {number} size
   */
  picture(matrix, index, size) {
    const { name, colour, isFactor, p, q } = matrix;
    const places = Array.from({ length: size * size }, (_, k) => ({
      i: Math.floor(k / size),
      j: k % size,
    }));
    const squares = places
      .filter(({ i, j }) => isInBand(matrix, i, j))
      .map((place) => ({ ...place, width: 0, node: svg("rect", { rx: 0.15 }) }));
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
      const isEntry = isFactor && squares.some((square) => square.i === i && square.j === j);
      const entry = isEntry ? this.entryAt(index, i, j) : undefined;
      this.dispatch(pointedAt, { id: entry?.cell?.id, matrix: name });
    };
    const pointing = { onpointermove, onpointerleave: () => this.dispatch(pointedAt, {}) };
    const holding = {
      "aria-label": `The numbers of ${name}`,
      onclick: () => this.dispatch(picked, { matrix: name }),
    };
    // A has its own place beside the table, so only a factor can be held there.
    const node = el(
      isFactor ? "button" : "div",
      {
        class: "thumbnail",
        style: `--factor: ${colour}`,
        ...pointing,
        ...(isFactor ? holding : {}),
      },
      drawing,
      el("span", { class: q > p ? "below" : "above" }, name),
    );
    return { node, squares };
  }
}
