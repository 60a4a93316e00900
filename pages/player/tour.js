// The tour's steps come from the package's numbers. This lays one of them out.

const LONGEST_EQUATION = 170; // With more characters across, only the matrices' shapes are drawn.

class TourView {
  constructor(player) {
    const button = (text, onclick, name = "") => el("button", { class: name, onclick }, text);
    this.back = button("Back", () => player.back());
    this.next = button("Next", () => player.advance(), "primary");
    this.counter = el("span", { class: "counter" });
    this.title = el("h2");
    this.text = el("p");
    this.equation = el("div", { class: "equation", tabindex: 0, role: "group", "aria-label": "The matrices" });
    this.footer = el("div", { class: "footer" });
    const bar = el("div", { class: "bar" }, this.title, this.counter, this.back, this.next, button("Leave the tour", () => player.setTour(0)));
    this.node = el("div", { class: "tour", role: "group", "aria-label": "Tour" }, bar, this.text, this.equation, this.footer);
  }

  show(steps, number, links) {
    const { title, text, parts, note } = steps[number - 1];
    const isLast = number === steps.length;
    this.title.textContent = title;
    this.text.textContent = text;
    this.counter.textContent = `${number} / ${steps.length}`;
    this.next.textContent = isLast ? "Fill the table" : "Next";
    const widths = parts.map(({ rows }) => (rows ? rows[0].map((_, j) => 1.6 + Math.max(1, ...rows.map((row) => row[j]?.[0].length ?? 0))) : [3]));
    const characters = widths.flat().reduce((sum, width) => sum + width, 2 * parts.length);
    const withNumbers = characters <= LONGEST_EQUATION;
    const columns = widths.flat().length + parts.length;
    const rows = Math.max(...parts.map((part) => part.rows?.length ?? 1));
    this.equation.style.cssText = `--characters: ${withNumbers ? characters : 2.4 * columns}; --rows: ${rows}`;
    this.equation.classList.toggle("bare", !withNumbers);
    this.equation.replaceChildren(...parts.map((part) => tourPart(part, withNumbers)));
    this.footer.replaceChildren(el("span", {}, `${note} ${withNumbers ? "" : "The numbers are too long to show here."}`), ...(isLast ? links : []));
  }
}

function tourPart(part, withNumbers) {
  if (part.arrow) return el("span", { class: "sign arrow", style: `--factor: ${part.colour}` }, el("small", {}, part.arrow), "→");
  if (!part.rows) return el("span", { class: "sign" }, part);
  const cell = (entry) => el("span", entry && !entry[1] && withNumbers ? {} : entry ? { class: entry[2] ? "band boxed" : "band", style: `--factor: ${entry[1] || "gray"}` } : {}, withNumbers && entry?.[0]);
  const heads = withNumbers && part.heads?.map((head) => el("b", {}, head));
  const grid = el("div", { class: part.heads ? "numbers" : "numbers bracketed", style: `--size: ${part.rows[0].length}` }, heads, part.rows.flat().map(cell));
  return el("figure", {}, grid, el("figcaption", {}, part.name));
}
