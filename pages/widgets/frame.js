// The button Copy link, and three habits of Streamlit's frame that the app corrects.

/**
 * @typedef {object} Data
 * @property {string[]} pages
 * @property {boolean} linkIsWhole Otherwise the problem is too large for a link.
 * @property {Record<string, string> | null} numbers These options hold an upload's A and b.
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

let copied = "";

/** @param {Context} context The clipboard is granted only to a click in the browser itself. */
async function copyLink({ data, setTriggerValue }) {
  if (!data.linkIsWhole) return setTriggerValue("too_large", true);
  window.dispatchEvent(new Event("darboux-write-link"));
  copied = location.href;
  const link = new URL(copied);
  link.searchParams.delete("private"); // Only here do an upload's numbers enter a link.
  for (const option of Object.entries(data.numbers ?? {})) link.searchParams.set(...option);
  const address = data.numbers ? link.href : copied;
  try {
    await navigator.clipboard.writeText(address);
    setTriggerValue("shared", { address, isCopied: true });
  } catch {
    setTriggerValue("shared", { address, isCopied: false });
  }
}

/** @param {Context} context */
export default function (context) {
  const { parentElement, data } = context;
  const button = /** @type {HTMLElement} */ (parentElement.querySelector("button"));
  button.title = "The link restores this problem, page and step";
  if (data.numbers && data.linkIsWhole) button.title += ", so it holds the numbers of your A and b";
  button.onclick = () => copyLink(context);
  // The click may have committed a field, whose value has only now reached the address.
  if (data.isSharing && copied !== location.href) copyLink(context);

  if (shared.darbouxPages) return;
  shared.darbouxPages = data.pages;
  document.addEventListener("click", closeMenu, true);
  document.addEventListener("touchstart", scrollPastCharts, { capture: true, passive: true });
  shareTheme();
}
