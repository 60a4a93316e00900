// An equation is a row of small matrices and signs.

const LONGEST_EQUATION = 170; // With more characters across, only the matrices' shapes are drawn.

function columnWidths(parts) {
  return parts.flatMap(({ rows }) => (rows ? rows[0].map((_, j) => 1.6 + Math.max(1, ...rows.map((row) => row[j]?.[0].length ?? 0))) : [3]));
}

// Draw the parts in type that fits columns of these widths, and return whether the numbers fit.
function showEquation(node, parts, widths = columnWidths(parts)) {
  const characters = widths.reduce((sum, width) => sum + width, 2 * parts.length);
  const withNumbers = characters <= LONGEST_EQUATION;
  const rows = Math.max(...parts.map((part) => part.rows?.length ?? 1));
  node.style.cssText = `--characters: ${withNumbers ? characters : 2.4 * (widths.length + parts.length)}; --rows: ${rows}`;
  node.classList.toggle("bare", !withNumbers);
  node.replaceChildren(...parts.map((part) => equationPart(part, withNumbers)));
  return withNumbers;
}

function equationPart(part, withNumbers) {
  if (part.arrow) return el("span", { class: "sign arrow", style: `--factor: ${part.colour}` }, el("small", {}, part.arrow), "→");
  if (!part.rows) return el("span", { class: "sign" }, part);
  const cell = (entry) => el("span", entry && !entry[1] && withNumbers ? {} : entry ? { class: entry[2] ? "band boxed" : "band", style: `--factor: ${entry[1] || "gray"}` } : {}, withNumbers && entry?.[0]);
  const heads = withNumbers && part.heads?.map((head) => el("b", {}, head));
  const grid = el("div", { class: part.heads ? "numbers" : "numbers bracketed", style: `--size: ${part.rows[0].length}` }, heads, part.rows.flat().map(cell));
  return el("figure", {}, grid, el("figcaption", {}, part.name));
}
