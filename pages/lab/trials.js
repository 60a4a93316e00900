// The table of trials.

/**
 * @typedef {object} Row
 * @property {number} number
 * @property {string[]} cells The last cell of a short row stands for all results.
 * @property {string} colour
 * @property {string} matrix Only trials of one matrix can be compared.
 * @property {boolean} isPresent
 * @typedef {{removed: number[], compared: number[]}} Choice
 * @typedef {object} Data
 * @property {string[]} header
 * @property {Row[]} rows
 * @property {Choice} choice
 * @property {Record<string, string>} notes These are by the trials' numbers.
 * @property {number} longestNote
 * @typedef {object} Context
 * @property {ShadowRoot} parentElement
 * @property {Data} data
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

const TYPING_PAUSE = 500; // After so many milliseconds without a key, a note is kept.
const START = 5;
const TEXT_COLUMNS = [1, 4, START];

/** @param {Context} context */
export default function (context) {
  const { parentElement, data } = context;
  // A table that is drawn anew would lose a click or a note that is under way.
  const root = /** @type {HTMLElement} */ (parentElement.querySelector(".trials"));
  const shown = JSON.stringify([data.rows, data.choice]);
  if (root.dataset.shown !== shown) draw(context, data.choice);
  root.dataset.shown = shown;
  for (const field of root.querySelectorAll("textarea"))
    if (field !== parentElement.activeElement) field.value = data.notes[field.name];
}

/**
 * A note goes through the outbox, so that it outlives a click on a link.
 * @param {Context} context
 * @param {Row} row
 */
function noteField({ parentElement, data }, { number }) {
  const id = `note-${number}`;
  const before = /** @type {HTMLTextAreaElement | null} */ (parentElement.getElementById(id));
  /** @type {number | undefined} */
  let pause;
  /** @param {{target: HTMLTextAreaElement}} event */
  const oninput = ({ target }) => {
    clearTimeout(pause);
    pause = setTimeout(onchange, TYPING_PAUSE, { target });
  };
  /** @param {{target: HTMLTextAreaElement}} event */
  const onchange = ({ target }) => {
    clearTimeout(pause);
    const detail = { kind: "note", place: target.name, text: target.value };
    window.dispatchEvent(new CustomEvent("darboux-edit", { detail }));
  };
  /** @param {KeyboardEvent} event Streamlit has shortcuts on single letters. */
  const onkeydown = (event) => {
    event.stopPropagation();
    if (event.key === "Enter") /** @type {HTMLElement} */ (event.target).blur();
  };
  const names = {
    id,
    name: number,
    ariaLabel: `Note on trial ${number}`,
    placeholder: "Your note",
  };
  const value = data.notes[number];
  const options = { rows: 1, maxLength: data.longestNote, value, oninput, onchange, onkeydown };
  return before ?? element("textarea", { ...names, ...options });
}

/**
 * @param {string} tag
 * @param {object} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * @param {Context} context
 * @param {Choice} choice
 */
function draw(context, choice) {
  const { parentElement, data, setTriggerValue } = context;
  /** @param {Partial<Choice>} changes The whole choice is sent, since a quick click may replace another. */
  const choose = (changes) => {
    setTriggerValue("choice", { ...choice, ...changes });
    draw(context, { ...choice, ...changes });
  };
  const isRemoved = (/** @type {Row} */ row) => choice.removed.includes(row.number);
  const kept = data.rows.filter((row) => !isRemoved(row));
  const removed = data.rows.filter(isRemoved);
  const compared = kept.filter((row) => choice.compared.includes(row.number));

  /** @type {(verb: string, row: Row, onclick: () => void) => HTMLElement} */
  const button = (verb, { number }, onclick) => {
    const id = `${verb}-${number}`;
    return element("button", { id, ariaLabel: `${verb} trial ${number}`, onclick }, verb);
  };
  /** @param {Row} row */
  const actions = (row) => {
    const { number } = row;
    const restore = () => choose({ removed: choice.removed.filter((other) => other !== number) });
    if (isRemoved(row)) return [button("Restore", row, restore)];
    // A third trial replaces one of the two.
    const partner = compared.filter((other) => other !== row).at(-1);
    const disabled = Boolean(partner && partner.matrix !== row.matrix);
    const checked = compared.includes(row);
    const onchange = () =>
      choose({ compared: [...(partner ? [partner.number] : []), ...(checked ? [] : [number])] });
    const names = { id: `compare-${number}`, ariaLabel: `Compare trial ${number}` };
    const box = element("input", { type: "checkbox", checked, disabled, onchange, ...names });
    return [
      noteField(context, row),
      button("Open", row, () => setTriggerValue("opened", number)),
      button("Remove", row, () => choose({ removed: [...choice.removed, number] })),
      element(
        "label",
        { title: "Compare the γ tables of two trials of one matrix" },
        box,
        "Compare",
      ),
    ];
  };

  const [focused, wasOpen] = [
    parentElement.activeElement?.id,
    parentElement.querySelector("[open]"),
  ];
  const summary = element("summary", {}, `${removed.length} removed`);
  const folder = element("details", { open: Boolean(wasOpen) }, summary);
  folder.append(table(data.header, removed, actions));
  parentElement
    .querySelector(".trials")
    ?.replaceChildren(
      ...(kept.length ? [table(data.header, kept, actions)] : []),
      ...(removed.length ? [folder] : []),
    );
  if (focused) (parentElement.getElementById(focused) ?? summary).focus({ preventScroll: true });
}

/**
 * @param {string[]} header
 * @param {Row[]} rows
 * @param {(row: Row) => HTMLElement[]} actions
 */
function table(header, rows, actions) {
  const kind = (/** @type {number} */ column) => (TEXT_COLUMNS.includes(column) ? "text" : "");
  const heads = header.map((name, i) => element("th", { scope: "col", className: kind(i) }, name));
  const body = rows.map((row) => {
    // A line must not break between a γ and its value.
    const texts = row.cells.map((text, i) =>
      i === START ? text.replace(/ = /g, "\u00a0=\u00a0") : text,
    );
    const cells = texts.map((text, i) => element("td", { className: kind(i) }, text));
    cells.forEach((cell, i) => (cell.dataset.name = header[i]));
    const colSpan = header.length - cells.length + 1;
    if (colSpan > 1) Object.assign(cells[cells.length - 1], { colSpan, className: "text failure" });
    const last = element("td", { className: "actions" }, ...actions(row));
    const node = element("tr", { ariaCurrent: String(row.isPresent) }, ...cells, last);
    node.style.setProperty("--trial", row.colour);
    return node;
  });
  const head = element("thead", {}, element("tr", {}, ...heads, element("td", {})));
  const whole = element("table", { ariaLabel: "Trials" }, head, element("tbody", {}, ...body));
  return element("div", { className: "scroller" }, whole);
}
