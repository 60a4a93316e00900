// A = L⁽¹⁾ ⋯ U as a row of small pictures, and the numbers of one matrix at a time.
// Each matrix has a name, a colour, its bandwidths p and q, and `at(i, j)` for an entry of its band.

const WINDOW = 8; // This many rows are shown at a time.

function bandMatrix(band) {
  return { ...band, n: band.rows.length, at: (i, j) => ({ text: band.rows[i][j - i + band.p] }) };
}

function triangle(table) {
  const at = (i, j) => ({ text: table.L[i][i - j], stripe: i > j && stripe(j + 1) });
  return { name: table.matrixCaption, p: table.p, q: 0, n: table.L.length, at };
}

// An entry beside a factor's diagonal is a cell of a table, and is blank until that is computed.
function factorMatrix(factor, player) {
  const isLower = factor.side === "lower";
  const cell = (side, m, s) => {
    const table = player.tableOf(side);
    const found = table.cells[(m - 1) * (table.p + 1) + s];
    const text = player.isFilled(side, found.k) ? found.text : undefined;
    return { ...found, text, side, level: sizeLevel(table, found) };
  };
  function at(i, j) {
    if (i === j) return factor.hasPivots ? cell("lower", i + 1, 0) : { text: "1", isUnit: true };
    if (!factor.s) return { text: factor.off[i] };
    const found = cell(factor.side, Math.max(i, j), factor.s);
    // The first upper factor is its column times the pivots, which the frames of a drag do not hold.
    if (factor.hasPivots && found.text) found.text = player.tableOf("upper").isFrame ? "…" : factor.off[i];
    return found;
  }
  return { ...factor, p: Number(isLower), q: Number(!isLower && factor.off?.length !== 0), n: player.tableOf("lower").L.length, at };
}

// This is −1 for a γ that is tiny beside the usual ones, 0 for a usual one and 1 for a huge one.
function sizeLevel(table, cell) {
  return cell.s ? Math.max(-1, Math.min(Math.log10(cell.size / table.typicalSize) / 2 || 0, 1)) : 0;
}

function* bandPlaces(matrix, size) {
  for (let i = 0; i < size; i++) for (let j = Math.max(i - matrix.p, 0); j <= Math.min(i + matrix.q, size - 1); j++) yield [i, j];
}

class ProductView {
  constructor(matrices, { onPoint, onHold }) {
    this.size = Math.min(matrices[0].n, WINDOW);
    this.first = 0;
    this.pictures = matrices.map((matrix) => {
      const squares = [...bandPlaces(matrix, this.size)].map(([i, j]) => ({ i, j, node: svg("rect", { rx: 0.15 }) }));
      const onpointermove = (event) => {
        const box = event.currentTarget.querySelector("svg").getBoundingClientRect();
        const [i, j] = [(event.clientY - box.top) / box.height, (event.clientX - box.left) / box.width].map((x) => Math.floor(x * this.size));
        const isEntry = squares.some((square) => square.i === i && square.j === j);
        if (event.pointerType === "mouse") onPoint(matrix, isEntry ? matrix.at(this.first + i, this.first + j) : {});
      };
      const node = el(
        "button",
        { class: "thumbnail", style: `--factor: ${matrix.colour}`, "aria-label": `The numbers of ${matrix.name}`, onpointermove, onpointerleave: () => onPoint(null, {}), onclick: () => onHold(matrix) },
        svg("svg", { viewBox: `0 0 ${this.size} ${this.size}`, "aria-hidden": "true" }, squares.map((square) => square.node)),
        el("span", { class: matrix.q > matrix.p ? "below" : "above" }, matrix.name),
      );
      return { matrix, squares, node };
    });
    const [a, ...factors] = this.pictures.map((picture) => picture.node);
    this.node = el("div", { class: "product", role: "group", "aria-label": "A and its factors" }, a, el("span", { class: "sign" }, "="), factors);
  }

  // The window moves only when the cell lies outside it, so never under the pointer.
  show(side, cell, held) {
    const { size } = this;
    const row = !cell ? this.first : cell.s ? cell.m : cell.m - 1;
    const top = cell?.s ? row - 1 : row;
    this.first = Math.min(Math.max(this.first, row - size + 1), top);
    for (const { matrix, squares, node } of this.pictures) {
      if (node.getAttribute("aria-pressed") !== String(matrix === held)) node.setAttribute("aria-pressed", matrix === held);
      for (const square of squares) {
        const entry = matrix.at(this.first + square.i, this.first + square.j);
        const isLit = cell && entry.k === cell.k && (entry.side === side || !cell.s);
        const state = entry.kind === "breakdown" ? "broken" : !entry.text ? "pending" : entry.isUnit || entry.text === "0" ? "faint" : "";
        update(square.node, `${state} ${entry.kind === "start" ? "boxed" : ""} ${isLit ? "lit" : ""}`);
        const width = (0.84 + (entry.text ? 0.55 * (entry.level ?? 0) : 0)).toFixed(2);
        if (width === square.width) continue;
        square.width = width;
        populate(square.node, { x: square.j + 0.5 - width / 2, y: square.i + 0.5 - width / 2, width, height: width }, []);
      }
    }
  }
}

class MatrixView {
  constructor() {
    this.title = el("strong");
    this.range = el("span");
    this.reading = el("span", { class: "reading" });
    this.grid = el("div", { role: "img" });
    this.node = el("figure", { class: "picture" }, el("figcaption", {}, this.title, this.range, this.reading), this.grid);
  }

  // `last` is the lowest row that must show, `isLit` marks an entry, and `reading` goes beside it.
  show(matrix, { last = 0, isLit = () => false, reading = [], keepBand = false } = {}) {
    const window = (size) => {
      const first = Math.max(0, Math.min(last - size + 1, matrix.n - size));
      const entries = [...bandPlaces(matrix, size)].map(([i, j]) => [i, j, matrix.at(first + i, first + j)]);
      return { size, first, entries, fits: size <= WINDOW && size * Math.max(...entries.map(([, , entry]) => entry.text?.length ?? 0)) <= 64 };
    };
    // Long numbers get a smaller window, unless the whole band has to show.
    let shown = window(Math.min(matrix.n, keepBand ? Math.max(WINDOW, matrix.p + 1) : WINDOW));
    while (!keepBand && !shown.fits && shown.size > 3) shown = window(shown.size - 1);
    const { size, first, entries } = shown;
    const withNumbers = shown.fits || !keepBand;
    if (this.grid.children.length !== size ** 2) this.grid.replaceChildren(...Array.from({ length: size ** 2 }, () => el("span")));
    const byIndex = new Map(entries.map(([i, j, entry]) => [i * size + j, { ...entry, lit: isLit(first + i, first + j, entry) }]));
    [...this.grid.children].forEach((node, index) => {
      const entry = byIndex.get(index);
      const name = entry && `band ${entry.stripe || ""} ${entry.kind === "start" ? "boxed" : ""} ${entry.lit ? "lit" : ""}`;
      update(node, name ?? "", (withNumbers && entry?.text) || "");
    });
    update(this.grid, `entries ${withNumbers ? "" : "bare"} ${matrix.colour ? "tinted" : ""}`);
    const style = `--size: ${size}; --factor: ${matrix.colour ?? "gray"};`;
    if (this.grid.style.cssText !== style) this.grid.style.cssText = style;
    const lit = [...byIndex.values()].find((entry) => entry.lit);
    this.grid.setAttribute("aria-label", `${matrix.name}${lit ? `, with the entry ${lit.text} marked` : ""}`);
    update(this.title, "", matrix.name);
    update(this.range, "", [matrix.about, size < matrix.n ? `Rows ${first} to ${first + size - 1}` : !matrix.about && "Rows count from 0"].filter(Boolean).join(" "));
    this.reading.replaceChildren(...reading);
  }
}
