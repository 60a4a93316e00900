// Put a player on the page, hand it new numbers, and keep its place in the link.

import { addStyle, el } from "./dom.js";

/**
 * @import { Stepper } from "./stepper.js"
 * @import { Place } from "./types.js"
 */

/**
 * @typedef {object} Data
 * @property {unknown} content
 * @property {string} css
 * @property {Place} place Where the link says that the player stands.
 * @property {Place} defaults A field that has its default is left out of the link.
 * @property {Record<string, string>} options The link's option for each field of the place.
 * @property {boolean} [isWanted] The link names a step, so the page opens on the player.
 * @property {string} page
 * @property {number} opened This counts the links that the viewer has opened.
 * @typedef {{parentElement: ParentNode, data: Data}} Context
 * @typedef {{restarts?: boolean} & (new (host: HTMLElement, onMove: () => void) => Stepper)} PlayerClass
 */

/** @type {Window & {darbouxPlace?: object}} `widgets/address.js` writes this into the link. */
const shared = window;

/**
 * Return the function that Streamlit calls, at first and whenever the data or the theme change.
 * @param {PlayerClass} Player
 */
export function drawing(Player) {
  /** @type {Mount | undefined} */
  let mount;
  return (/** @type {Context} */ context) => {
    // The last mount lives on, so that the place survives a visit to another page.
    if (mount?.host.parentNode !== context.parentElement)
      mount = new Mount(Player, context, mount?.kept);
    const current = mount;
    current.receive(context.data);
    // Streamlit also cleans up after a call that newer data overtook, while the player must stay.
    return () => {
      if (!current.host.isConnected) current.remove();
    };
  };
}

class Mount {
  /**
   * @param {PlayerClass} Player
   * @param {Context} context
   * @param {{place: Place, id: string, opened: number}} [kept]
   */
  constructor(Player, { parentElement, data }, kept) {
    this.data = data;
    this.kept = kept;
    /** The numbers that are on the screen, and the link that they came with. */
    this.shown = { id: "", opened: -1 };
    this.restarts = Player.restarts;
    addStyle(parentElement, data.css);
    this.host = parentElement.appendChild(el("div"));
    this.player = new Player(this.host, () => this.onMove());
    // A deck's clicker is answered only once the player shows the slide that it means.
    this.onClicker = (/** @type {Event} */ event) => {
      const { detail } = /** @type {CustomEvent} */ (event);
      if (detail.opened === this.shown.opened)
        detail.hasMoved = this.player.goToStop(detail.stops, detail.direction, detail.option);
    };
    window.addEventListener("darboux-clicker", this.onClicker);
  }

  /** @param {Data} data */
  receive(data) {
    const id = JSON.stringify(data.content);
    const isNew = id !== this.shown.id || data.opened !== this.shown.opened;
    const place = isNew ? this.placeFor(data, id) : null;
    const isOpened = data.opened !== this.kept?.opened;
    this.data = data;
    this.shown = { id, opened: data.opened };
    this.player.receive(data, place);
    if (isOpened && data.isWanted) this.host.scrollIntoView({ block: "center" });
  }

  /**
   * A link that was just opened names the place. Otherwise the player stays where it was.
   * @param {Data} data
   * @param {string} id
   */
  placeFor(data, id) {
    const { kept } = this;
    // A restarted server counts from the beginning, and the player then stays too.
    if (!kept || kept.opened < data.opened) return data.place;
    return this.restarts && kept.id !== id ? data.defaults : kept.place;
  }

  onMove() {
    const { place, keptPlace } = this.player;
    this.kept = { ...this.shown, place: keptPlace };
    const options = Object.entries(this.data.options).map(([field, option]) => [
      option,
      place[field] === this.data.defaults[field] ? null : String(place[field]),
    ]);
    const { page, opened } = this.data;
    this.reported = shared.darbouxPlace = { page, opened, options: Object.fromEntries(options) };
    window.dispatchEvent(new Event("darboux-place"));
  }

  remove() {
    if (shared.darbouxPlace === this.reported) delete shared.darbouxPlace;
    window.removeEventListener("darboux-clicker", this.onClicker);
    this.player.destroy();
    this.host.remove();
  }
}
