// Read a number that a person typed or the package wrote. Only the package writes numbers.

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const PART = `${UNSIGNED}(?:/-?${UNSIGNED})?`;
const NUMBER = new RegExp(`^([-+]?${PART}(?=[-+]|$))?(?:([-+]?)(${PART})?([ij]))?$`);

/**
 * Rewrite a number in ASCII, with a decimal point and without spaces around its signs.
 * @param {string} text
 */
export function normalised(text) {
  return text
    .trim()
    .toLowerCase()
    .replace(/[−–⁻]/g, "-")
    .replace(/(·?)10(?=-?[⁰¹²³⁴-⁹])/g, (_, dot) => (dot ? "e" : "1e"))
    .replace(/[⁰¹²³⁴-⁹]/g, (digit) => String(RAISED.indexOf(digit)))
    .replace(/\s*([-+/])\s*/g, "$1")
    .replace(/^(-?\d+),(\d+)$/, "$1.$2");
}

/**
 * Return the real and imaginary parts, or null if the text is not a number.
 * @param {string} text
 */
export function readNumber(text) {
  const match = NUMBER.exec(normalised(text));
  if (!match?.[0]) return null;
  const [, real = "0", sign, imaginary = "1", unit] = match;
  const parts = [quotient(real), unit ? quotient(sign + imaginary) : 0];
  return parts.every(Number.isFinite) ? parts : null;
}

/** @param {string} text */
function quotient(text) {
  const [top, bottom = 1] = text.split("/").map(Number);
  return top / bottom;
}
