// Two habits of Streamlit's frame that the app corrects: its menu on a phone, and its theme.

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

/** @param {{data: {pages: string[]}}} context */
export default function ({ data }) {
  if (shared.darbouxPages) return;
  shared.darbouxPages = data.pages;
  document.addEventListener("click", closeMenu, true);
  shareTheme();
}
