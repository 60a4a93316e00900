// The formula for one cell: the sum over all paths, solved for the unknown, and with its numbers.

const FACTORS_SHOWN = 12; // in a folded sum
const TERMS_UNFOLDED = 20; // by each click

class FormulaView {
  constructor(onTrace) {
    this.onTrace = onTrace;
    this.node = el("div", { class: "formula", tabindex: 0, role: "group", "aria-label": "The formula" });
  }

  say(text) {
    this.paths = [];
    this.node.replaceChildren(el("p", { class: "caption" }, text));
  }

  // `lines` is 0 for nothing, 1 for the symbols, 2 for the numbers too, and 3 for the result.
  show(table, cell, lines = 3, unfolded = 0) {
    this.paths = [];
    this.node.style.setProperty("--factor", table.columns[cell.s].colour);
    const column = table.columns[cell.s];
    const name = () => symbol(table.symbol, cell.k);
    const slots = { name, m: () => cell.m, diagonal: () => cell.diagonal, entry: () => `(${cell.entry.join(", ")})` };
    const complete = lines === 3;
    const caption = cell.entry && (cell.kind === "computed" || !complete) ? column.caption : table.captions[cell.kind];
    const alarm = complete && cell.kind === "breakdown";
    const parts = [lines > 0 && el("p", { class: alarm ? "caption alarm" : "caption" }, filled(caption, slots))];

    if (cell.entry) {
      const back = (offsets) => offsets.map((offset) => cell.k - offset);
      const room = Math.max(1, Math.floor(FACTORS_SHOWN / (column.divisor.length + 1))) + unfolded;
      const terms = column.terms.slice(0, room).map(back);
      const hidden = column.terms.length - terms.length;
      const unfold = () => {
        this.show(table, cell, lines, unfolded + TERMS_UNFOLDED);
        this.node.focus({ preventScroll: true });
      };
      const fold = (text) => hidden > 0 && [" − ", el("button", { class: "fold", onclick: unfold }, text)];
      const quotient = (l, write, more) =>
        fraction(
          [el("span", { class: "entry" }, l), terms.map((term) => [" − ", this.product(term, "term", write)]), fold(more)],
          column.divisor.length > 0 && this.product(back(column.divisor), "divisor", write),
        );
      // Use few nodes, since layout takes most of a step. A long product may break across lines.
      const inSymbols = (cells) => cells.map((k, i) => [symbol(table.symbol, k), i % 4 === 3 && el("wbr")]);
      const inNumbers = (cells) => cells.map((k) => operand(plain(table.cells[k - 1].text), cells.length)).join(cells.length > 3 ? "·\u200b" : "·");
      // A shortened fraction makes the whole line approximate, which one sign says.
      const isRounded = [cell.l, ...back(column.reads).map((k) => table.cells[k - 1].text)].some((text) => text?.startsWith("≈"));
      const plain = (text) => text?.replace("≈", "");
      const entry = symbol(table.entrySymbol, cell.entry.join(","));
      const unknown = el("span", { class: "unknown" }, name());
      const own = this.product([cell.k, ...back(column.divisor)], "own-path", (cells) => [unknown, cells.length > 1 && el("span", { class: "divisor" }, inSymbols(cells.slice(1)))]);
      const sum = [terms.map((term) => [this.product(term, "term", inSymbols), " + "]), hidden > 0 && `${hidden} more + `, own];
      if (lines > 0) {
        parts.push(line("Multiplied", el("span", { class: "entry" }, symbol(table.entrySymbol, cell.entry.join(","))), "=", el("span", {}, sum)));
        parts.push(line("Rearranged", name(), "=", quotient(entry, inSymbols, `${hidden} more`)));
      }
      if (lines > 1) {
        const division = complete && column.divisor.length > 0 && cell.numerator && terms.length > 0 && [el("span", {}, isRounded ? "≈" : "="), fraction(plain(cell.numerator), plain(cell.denominator))];
        const result = el("strong", { class: alarm ? "result alarm" : "result" }, plain(cell.text) ?? "no value");
        const sign = el("span", {}, !cell.text ? ":" : cell.text.startsWith("≈") ? "≈" : "=");
        parts.push(line("In numbers", "", isRounded ? "≈" : "=", quotient(plain(cell.l), inNumbers, `${hidden} more`), division, complete && [sign, result]));
      }
      this.paths = lines > 0 && column.divisor.length ? [...terms, [cell.k, ...back(column.divisor)]] : [];
    } else if (cell.text) {
      parts.push(line("Given", name(), cell.text.startsWith("≈") ? "≈" : "=", el("strong", { class: "result" }, cell.text.replace("≈", ""))));
    }
    if (complete && cell.full) parts.push(el("details", {}, el("summary", {}, "Full value"), el("code", {}, cell.full)));
    this.node.replaceChildren(...parts.filter(Boolean));
  }

  product(cells, kind, write) {
    const [on, off] = [() => this.onTrace(cells), () => this.onTrace([])];
    return el("span", { class: kind, tabindex: 0, onpointerenter: on, onpointerleave: off, onfocus: on, onblur: off }, write(cells));
  }
}

function line(label, left, sign, ...right) {
  return el("div", { class: "line" }, el("span", { class: "label" }, label), el("span", { class: "left" }, left), el("span", {}, sign), el("span", { class: "right" }, right));
}

function fraction(top, bottom) {
  if (!bottom) return el("span", {}, top);
  return el("span", { class: "fraction" }, el("span", {}, top), el("span", { class: "spoken" }, ", all over "), el("span", {}, bottom));
}

// Brackets keep a sign, a slash or a power of ten from running into its neighbours.
function operand(text, factors) {
  const bare = /^[\d.]+$/.test(text) || (factors === 1 && !/[−+]/.test(text));
  return bare ? text : `(${text})`;
}

// Return the text that a screen reader speaks for a cell.
function spoken(table, cell) {
  const name = `${table.side === "lower" ? "gamma" : "gamma prime"} ${cell.k}`;
  const place = `${name}, row ${cell.m} of ${table.columns[cell.s].name}`;
  if (!cell.text) return filled(table.captions[cell.kind], { name: () => name }).join("");
  if (!cell.entry) return `${place}, is ${cell.kind === "start" ? "a starting value" : "a pivot"}: ${cell.text}.`;
  const division = table.columns[cell.s].divisor.length && cell.numerator ? `${cell.numerator} over ${cell.denominator}, which is ` : "";
  return `${place}, on secondary diagonal ${cell.diagonal}, is ${division}${cell.text}.`;
}
