// This shows the part of L around the entry in use. Column j has the colour of secondary diagonal j + 1.

const WINDOW = 8;

class PictureView {
  constructor(table) {
    this.table = table;
    this.size = Math.min(table.L.length, Math.max(WINDOW, table.p + 1));
    // Where the numbers would not fit, only the one in use is written, under the picture.
    const longest = table.L.reduce((most, row) => Math.max(most, ...row.map((text) => text.length)), 1);
    this.withNumbers = this.size <= WINDOW && longest * this.size <= 64;
    this.cells = Array.from({ length: this.size ** 2 }, () => el("span"));
    this.range = el("span");
    this.reading = el("span", { class: "reading" });
    this.grid = el("div", { role: "img", class: this.withNumbers ? "entries" : "entries bare", style: `--size: ${this.size}` }, this.cells);
    this.node = el("figure", { class: "picture" }, el("figcaption", {}, el("strong", {}, table.matrixCaption), this.range, this.reading), this.grid);
  }

  show(cell) {
    const { L, p, entrySymbol, matrix } = this.table;
    const [row, column] = cell?.entry ?? [];
    const first = Math.max(0, Math.min((cell?.m ?? 0) - this.size + 1, L.length - this.size));
    this.cells.forEach((node, index) => {
      const [i, j] = [first + Math.floor(index / this.size), first + (index % this.size)];
      const inBand = j <= i && i - j <= p;
      const name = !inBand ? "" : i === row && j === column ? "band lit" : i === j ? "band" : `band ${stripe(j + 1)}`;
      const text = inBand && this.withNumbers ? L[i][i - j] : "";
      if (node.className !== name) node.className = name;
      if (node.textContent !== text) node.textContent = text;
    });
    this.range.textContent = this.size < L.length ? `rows ${first} to ${first + this.size - 1}` : "rows count from 0";
    this.reading.replaceChildren(...(cell?.entry ? [el("span", { class: "entry" }, symbol(entrySymbol, cell.entry.join(",")), equals(cell.l))] : []));
    this.grid.setAttribute("aria-label", cell?.entry ? `${matrix}, with entry ${row}, ${column} marked: ${cell.l}` : matrix);
  }
}
