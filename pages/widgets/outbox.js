// The edits that scripts make wait here until the server has adopted them. This component is
// on every page, and its value goes with every run, so an edit outlives a change of page.

/**
 * @typedef {{serial: number, isRepeated?: boolean}} Edit
 * @typedef {object} Context
 * @property {{session: string, adopted: number}} data
 * @property {(name: string, value: unknown) => void} setStateValue
 */

/** @type {Edit[]} */
let edits = [];
/** @type {Context | undefined} */
let context;
/** @type {HTMLAnchorElement | null} This was clicked, and waits for the edits. */
let link = null;
let serial = 0;
const PATIENCE = 3000; // After so many milliseconds a link stops waiting.

function send() {
  context?.setStateValue("sent", { session: context.data.session, edits });
}

/** @param {Context} next */
export default function (next) {
  const isNewSession = next.data.session !== context?.data.session;
  edits = edits.filter((edit) => edit.serial > next.data.adopted);
  // A restarted server ignores what was sent to the old one, which may have adopted most of it.
  if (isNewSession && context) edits = edits.map((edit) => ({ ...edit, isRepeated: true }));
  context = next;
  if (isNewSession && edits.length) send();
  if (link && !edits.length) setTimeout(followLink);
}

/**
 * A click on a link may also commit a field. Streamlit sends that on a timer, as a run of the old
 * page, which would cancel the link. And Back should find the edit. So the link waits.
 * @param {MouseEvent} event
 */
function holdLink(event) {
  const clicked = event.target instanceof Element && event.target.closest("a");
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
  if (!clicked || clicked.origin !== location.origin || !event.isTrusted || opensElsewhere) return;
  event.preventDefault();
  event.stopPropagation();
  link = clicked;
  setTimeout(followLink, edits.length ? PATIENCE : 0);
}

function followLink() {
  window.dispatchEvent(new Event("darboux-write-link"));
  link?.click();
  link = null;
}

window.addEventListener("click", holdLink, true);
window.addEventListener("darboux-edit", (event) => {
  const edit = /** @type {CustomEvent} */ (event).detail;
  // Edits are numbered from the clock, so later ones are larger after a reload too.
  serial = edit.serial ??= Math.max(serial + 1, Date.now());
  edits.push(edit);
  send();
});
