// The sheet of a file. Selecting cells writes their range into the field, and a role sends it.

/**
 * @typedef {{html: string, prefix: string, whole: string, sheet: string}} Data
 * @typedef {{line?: number, column?: number}} Corner A heading has only one of the two.
 */

// The sheet is mounted anew when a refusal turns into an answer, so this outlives its elements.
const memory = { sheet: "", left: 0, top: 0, wantsFocus: false };

/** @param {EventTarget | null} target @returns {Corner | null} */
function cornerAt(target) {
  const cell = target instanceof Element ? target.closest("[data-line], [data-column]") : null;
  if (!(cell instanceof HTMLElement)) return null;
  const { line, column } = cell.dataset;
  return { line: line ? Number(line) : undefined, column: column ? Number(column) : undefined };
}

/** @param {number | undefined} a @param {number | undefined} b */
function span(a, b) {
  return a === undefined ? null : [Math.min(a, b ?? a), Math.max(a, b ?? a)];
}

/** @param {number | undefined} k @param {number[] | null} ends */
function isWithin(k, ends) {
  return k !== undefined && (!ends || (ends[0] <= k && k <= ends[1]));
}

/** Mark the cells between two corners, and return their range.
 * @param {HTMLElement} box @param {Corner} from @param {Corner} to
 */
function select(box, from, to) {
  const lines = span(from.line, to.line);
  const columns = span(from.column, to.column);
  for (const cell of box.querySelectorAll("tbody td")) {
    const at = cornerAt(cell);
    cell.classList.toggle("selected", isWithin(at?.line, lines) && isWithin(at?.column, columns));
  }
  /** @param {number} end */
  const name = (end) => {
    const heading = columns && box.querySelector(`th[data-column="${columns[end]}"]`);
    return `${heading?.textContent ?? ""}${lines?.[end] ?? ""}`;
  };
  return `${name(0)}:${name(1)}`;
}

/** @param {HTMLElement} box @param {(range: string) => void} write */
function listenForSelection(box, write) {
  /** @type {Corner | null} */
  let anchor = null;
  let awaitsSecondTap = false;
  let pointer = "mouse";
  /** @param {Event} event @param {boolean} goesOn */
  const reach = (event, goesOn) => {
    const corner = cornerAt(event.target);
    if (!corner) return;
    anchor = (goesOn && anchor) || corner;
    write(select(box, anchor, corner));
  };
  box.onpointerdown = (event) => {
    pointer = event.pointerType;
    if (pointer !== "touch") reach(event, event.shiftKey);
  };
  box.onpointerover = (event) => {
    if (event.pointerType !== "touch" && event.buttons === 1 && anchor) reach(event, true);
  };
  // A finger that drags must scroll, so it taps the two corners instead.
  box.onclick = (event) => {
    if (pointer !== "touch") return;
    reach(event, awaitsSecondTap);
    awaitsSecondTap = !awaitsSecondTap;
  };
}

/** @param {HTMLElement} box */
function scrollToFault(box) {
  const fault = box.querySelector("[aria-invalid]");
  if (!(fault instanceof HTMLElement)) return;
  const left = fault.offsetLeft + fault.offsetWidth > box.clientWidth ? fault.offsetLeft - 80 : 0;
  box.scrollTo(left, fault.offsetTop - box.clientHeight / 2);
}

/** @param {{parentElement: ShadowRoot, data: Data, setTriggerValue: Function}} context */
export default function ({ parentElement, data, setTriggerValue }) {
  const root = /** @type {HTMLElement} */ (parentElement.querySelector(".pointing"));
  if (root.dataset.html === data.html) return; // Only the theme has changed.
  root.innerHTML = root.dataset.html = data.html;

  const box = /** @type {HTMLElement} */ (root.querySelector(".cells"));
  const field = /** @type {HTMLInputElement} */ (root.querySelector("input"));
  field.value = data.whole;
  if (memory.sheet === data.sheet) box.scrollTo(memory.left, memory.top);
  else requestAnimationFrame(() => scrollToFault(box));
  if (memory.wantsFocus) field.focus({ preventScroll: true });
  memory.wantsFocus = false;

  listenForSelection(box, (range) => (field.value = data.prefix + range));
  field.oninput = () => select(box, { line: 0 }, { line: 0 });
  field.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault(); // The key would otherwise press the button that it leads to.
    root.querySelector("button")?.focus();
  };
  root.onkeydown = (event) => event.stopPropagation(); // Streamlit has shortcuts on r and c.
  for (const button of root.querySelectorAll("button")) {
    button.onclick = () => {
      const typed = field.value.trim();
      const isOnThisSheet = typed.includes(":") && !typed.includes("!");
      const place = isOnThisSheet ? data.prefix + typed : typed;
      if (!field.reportValidity()) return;
      // On a phone the focus would bring up the keyboard.
      const wantsFocus = matchMedia("(pointer: fine)").matches;
      Object.assign(memory, { sheet: data.sheet, left: box.scrollLeft, top: box.scrollTop, wantsFocus });
      setTriggerValue("part", { role: button.value, place });
    };
  }
}
