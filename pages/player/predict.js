// Predict mode: the learner types the next cell. The answer comes from the solver; this only compares.

const HINTS = ["Hint: the cells", "Hint: the formula", "Hint: the numbers"];

class PredictView {
  constructor(onHint, onSettled) {
    // This is kept on the window, so that it survives a visit to another page.
    this.tally = window.darbouxTally ??= { right: 0, wrong: 0, shown: 0 };
    this.hints = 0;
    this.label = el("label", { for: "prediction" });
    this.input = el("input", { id: "prediction", autocomplete: "off", spellcheck: "false", placeholder: "Your answer" });
    this.hint = el("button", { type: "button", onclick: () => onHint((this.hints = Math.min(this.hints + 1, HINTS.length))) });
    this.feedback = el("span", { role: "status" });
    this.score = el("span", { class: "tally" });
    const onsubmit = (event) => {
      event.preventDefault();
      if (this.check()) onSettled();
    };
    this.form = el("form", { onsubmit }, this.label, this.input, el("button", { class: "primary" }, "Check"), this.hint, el("button", { type: "button", onclick: () => onSettled(this.reveal()) }, "Show me"));
    this.node = el("div", { class: "predict" }, this.form, el("p", {}, this.feedback, this.score));
  }

  // `cell` is undefined when the table is complete.
  ask(table, cell) {
    if (cell !== this.cell) [this.hints, this.input.value] = [0, ""];
    [this.table, this.cell] = [table, cell];
    this.form.hidden = !cell;
    if (cell) this.label.replaceChildren("What is ", symbol(table.symbol, cell.k), "?");
    this.hint.textContent = HINTS[this.hints] ?? "No more hints";
    this.hint.setAttribute("aria-disabled", this.hints === HINTS.length);
    this.count();
  }

  check() {
    const verdict = judge(this.input.value, this.cell);
    if (verdict === "right") this.tell("✓ Right: ", "right");
    else if (verdict === "wrong") this.tally.wrong += 1;
    if (verdict !== "right") {
      this.feedback.textContent = {
        wrong: `✗ Not ${this.input.value.trim()}. Try again, or take a hint.`,
        rough: "Close. Give one more digit, or the fraction.",
        unreadable: "Type a number such as 7/3 or -0.5, or none if the cell has no value.",
      }[verdict];
      this.input.select();
    }
    this.count();
    return verdict === "right";
  }

  reveal() {
    this.tell("", "shown");
  }

  tell(opening, outcome) {
    this.tally[outcome] += 1;
    this.feedback.replaceChildren(opening, symbol(this.table.symbol, this.cell.k), this.cell.text ? `${equals(this.cell.text)}.` : " has no value.");
  }

  count() {
    const { right, wrong, shown } = this.tally;
    this.score.textContent = `${right} right · ${wrong} wrong · ${shown} shown`;
  }
}

function judge(typed, cell) {
  const text = typed.toLowerCase().replace(/[−–]/g, "-").replace(/\s*([-+/])\s*/g, "$1").trim().replace(/^(-?\d+),(\d+)$/, "$1.$2");
  if (/^(none|no value|breakdown|undefined)$/.test(text)) return cell.text ? "wrong" : "right";
  const guess = readNumber(text);
  if (!guess) return "unreadable";
  if (!cell.answer?.length) return cell.full === text ? "right" : "wrong";
  const size = Math.hypot(...cell.answer);
  const miss = Math.hypot(guess[0] - cell.answer[0], guess[1] - cell.answer[1]);
  if (miss <= size * Math.max(cell.tolerance, 1e-12)) return "right";
  // A decimal counts if it is the answer, rounded or cut off, to three digits or more.
  const decimal = /^[-+]?(\d*)\.(\d+)$/.exec(text);
  if (!decimal || miss >= 0.999 * 10 ** -decimal[2].length) return "wrong";
  return (decimal[1] + decimal[2]).replace(/^0+/, "").length >= 3 ? "right" : "rough";
}

// Return the real and imaginary parts, or null if the text is not a number.
function readNumber(text) {
  const unsigned = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
  const part = `${unsigned}(?:/-?${unsigned})?`;
  const match = new RegExp(`^([-+]?${part}(?=[-+]|$))?(?:([-+]?)(${part})?([ij]))?$`).exec(text);
  if (!match || !text) return null;
  const value = (piece) => piece.split("/").map(Number).reduce((top, bottom) => top / bottom);
  const parts = [value(match[1] ?? "0"), match[4] ? value(match[2] + (match[3] ?? "1")) : 0];
  return parts.every(Number.isFinite) ? parts : null;
}
