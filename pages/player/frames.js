// The frames of a drag were computed by the package. This only unpacks them and writes them down.

function unpacked(packed) {
  const bytes = () => Uint8Array.from(atob(packed.bytes), (letter) => letter.charCodeAt(0)).buffer;
  return (packed.numbers ??= new (packed.width === 4 ? Float32Array : Float64Array)(bytes()));
}

// This writes a float as the package's `short` does.
function short(x, digits = 4) {
  if (!Number.isFinite(x)) return "∞";
  const [mantissa, power] = x.toExponential(digits - 1).split("e").map(Number);
  const raised = String(power).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻");
  const plain = power >= digits ? x.toFixed(0) : String(Number(`${mantissa}e${power}`));
  return (-3 <= power && power < digits + 2 ? plain : `${mantissa}·10${raised}`.replace(/^1·/, "")).replace("-", "−");
}

function shortComplex(real, imaginary) {
  if (!imaginary) return short(real);
  return `${real ? short(real, 3) : ""}${real && imaginary > 0 ? "+" : ""}${short(imaginary, 3)}i`;
}

// Return the table as it is at one value of the sweep of cell k.
function tableInFrame(table, k, sweep, index) {
  if (index === sweep.present) return table;
  const [reals, imaginaries] = [unpacked(sweep.real), sweep.imaginary && unpacked(sweep.imaginary)];
  const offset = (index * reals.length) / sweep.values.length;
  let broken = null;
  const cells = table.cells.map((cell) => {
    if (!cell.s || (cell.kind === "start" && cell.k !== k)) return cell;
    const { m, s, diagonal, entry, l } = cell;
    const place = offset + (m - 1) * table.p + s - 1;
    const answer = [reals[place], imaginaries ? imaginaries[place] : 0];
    const bare = { k: cell.k, m, s, diagonal, entry, l };
    if (cell.k === k) return { ...cell, full: undefined, typed: sweep.values[index], text: shortComplex(...readNumber(sweep.values[index])), size: Math.hypot(...readNumber(sweep.values[index])) };
    if (Number.isNaN(answer[0])) return { ...bare, kind: (broken ??= cell.k) === cell.k ? "breakdown" : "unknown" };
    return { ...bare, kind: "computed", text: shortComplex(...answer), size: Math.hypot(...answer), answer, tolerance: 0.01 };
  });
  return { ...table, cells, broken, zeros: [], isFrame: true, captions: { ...table.captions, breakdown: table.captions.dragged } };
}
