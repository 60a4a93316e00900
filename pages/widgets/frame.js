// The button Copy link, and three habits of Streamlit's frame that the app corrects.

/**
 * @typedef {object} Data
 * @property {string[]} pages
 * @property {boolean} linkIsWhole Otherwise the problem is too large for a link.
 * @property {Record<string, string> | null} numbers These options hold an upload's A and b.
 * @property {Record<string, string>} decks Each is packed for a link, or empty if it is too long.
 * @property {boolean} isSharing The button was just clicked.
 * @typedef {object} Context
 * @property {ParentNode} parentElement
 * @property {Data} data
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

const PHONE = matchMedia("(max-width: 767.98px)");
const THEME = /^stActiveTheme-(.*)(-v\d+)$/;

/** @type {Window & {darbouxPages?: string[]}} */
const shared = window;

/** @param {MouseEvent} event On a phone the open menu covers the page that a choice leads to. */
function closeMenu({ target }) {
  if (!PHONE.matches || !(target instanceof Element)) return;
  const isChoice = target.closest("[data-testid=stSidebar] a[href], [role=option]");
  const open = "[data-testid=stSidebar][data-collapsed=false]";
  const close = document.querySelector(`${open} [data-testid=stSidebarCollapseButton] button`);
  if (isChoice && close instanceof HTMLElement) setTimeout(() => close.click());
}

/** Streamlit stores the theme under the path that the visit began on, so a deep link misses it. */
function shareTheme() {
  const { setItem } = Storage.prototype;
  const pages = shared.darbouxPages ?? [];
  const root = location.pathname.replace(/[^/]*$/, "");
  Storage.prototype.setItem = function (key, value) {
    const [, , version] = THEME.exec(key) ?? [];
    const others = version ? pages.map((page) => `stActiveTheme-${root}${page}${version}`) : [];
    for (const name of [key, ...others]) setItem.call(this, name, value);
  };
}

/** @param {TouchEvent} event Plotly would turn a swipe into a zoom, where the page should scroll. */
function scrollPastCharts(event) {
  if (event.target instanceof Element && event.target.closest(".js-plotly-plot"))
    event.stopPropagation();
}

/** @type {Context} */
let context;
let copied = { address: "", deck: "", link: "" };

/** @param {string} deck Return the link to this deck, or without one to the view on the screen. */
function linkTo(deck) {
  const { linkIsWhole, numbers, decks } = context.data;
  window.dispatchEvent(new Event("darboux-write-link"));
  const view = new URL(location.href);
  if (numbers) view.searchParams.delete("private"); // Only here do an upload's numbers enter a link.
  for (const option of Object.entries(numbers ?? {})) view.searchParams.set(...option);
  const address = view.href;
  if (!deck) return { address, deck, link: linkIsWhole ? address : "" };
  return { address, deck, link: decks[deck] && new URL(`./?deck=${decks[deck]}`, view).href };
}

/** @param {string} deck The clipboard is granted only to a click in the browser itself. */
async function copyLink(deck) {
  copied = linkTo(deck);
  let isCopied = true;
  try {
    if (copied.link) await navigator.clipboard.writeText(copied.link);
  } catch {
    isCopied = false;
  }
  context.setTriggerValue("shared", { ...copied, isCopied });
}

/** @param {Context} next */
export default function (next) {
  const { parentElement, data } = (context = next);
  const button = /** @type {HTMLElement} */ (parentElement.querySelector("button"));
  const deck = "playing" in data.decks ? "playing" : "";
  button.title = deck
    ? "The link plays all slides"
    : "The link restores this problem, page and step";
  if (data.numbers && data.linkIsWhole) button.title += ", so it holds the numbers of your A and b";
  button.onclick = () => copyLink(deck);
  // The click may have committed a field, whose value has only now reached the link.
  if (data.isSharing && copied.link !== linkTo(copied.deck).link) copyLink(copied.deck);

  if (shared.darbouxPages) return;
  shared.darbouxPages = data.pages;
  document.addEventListener("click", closeMenu, true);
  document.addEventListener("touchstart", scrollPastCharts, { capture: true, passive: true });
  window.addEventListener("darboux-copy-my-slides", () => copyLink("mine"));
  shareTheme();
}
