// The player's edits wait here until the server has adopted them. This component is on every page,
// and its value goes with every run, so an edit also outlives a click that leaves the player.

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
}

window.addEventListener("darboux-edit", (event) => {
  edits.push(/** @type {CustomEvent} */ (event).detail);
  send();
});
