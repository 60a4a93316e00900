// Only this script writes the address. The server gives the problem and its own options, and a
// player gives its place, so that a step costs the server nothing.

/**
 * @typedef {object} PlayerPlace
 * @property {string} path The player is on this page.
 * @property {Record<string, string | null>} options Null leaves an option out.
 */

/** @type {Window & {darbouxPlace?: PlayerPlace}} */
const shared = window;
const DELAY = 120; // Browsers limit how often the address may be replaced.
/** @type {number | undefined} */
let pending;
/**
 * Streamlit may send the next page's query before its path. That entry is then "early".
 * @type {"settled" | "leaving" | "early"}
 */
let phase = "settled";

/** @param {string | URL} address */
function withPlace(address) {
  const url = new URL(address, location.href);
  if (shared.darbouxPlace?.path !== url.pathname) return url;
  for (const [name, value] of Object.entries(shared.darbouxPlace.options)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url;
}

/**
 * @param {URL} part
 * @param {URL} whole
 */
function isWithin(part, whole) {
  return [...part.searchParams].every(([name, value]) => whole.searchParams.get(name) === value);
}

/**
 * Streamlit would make a history entry even for adding or dropping a page's options.
 * Back would then need several presses for each page.
 * @param {unknown} state
 * @param {string} title
 * @param {string | URL | null} [address]
 */
function pushState(state, title, address) {
  const [now, asked] = [new URL(location.href), new URL(address ?? "", location.href)];
  const isSamePage = now.pathname === asked.pathname;
  // Streamlit empties the query before it leaves a page, but Back should find it there.
  if (isSamePage && !asked.searchParams.has("matrix")) {
    phase = "leaving";
    return;
  }
  const next = isSamePage ? withPlace(asked) : asked;
  // A link's numbers give way to a token, and so leave the history.
  const isHidden = next.searchParams.has("private") && !now.searchParams.has("private") && now.searchParams.get("matrix") === "upload";
  const isAlike = isHidden || isWithin(now, next) || isWithin(next, now);
  const isSamePlace = isSamePage ? isAlike : phase === "early";
  phase = phase === "leaving" && isSamePage && !isSamePlace ? "early" : "settled";
  History.prototype[isSamePlace ? "replaceState" : "pushState"].call(history, state, title, next);
  queueMicrotask(tellHost); // Streamlit first tells the host its own query, without the place.
}

function writePlace() {
  clearTimeout(pending);
  const url = withPlace(location.href);
  if (String(url.searchParams) === String(new URLSearchParams(location.search))) return;
  history.replaceState(history.state, "", url);
  tellHost();
}

/** A page that shows the app in a frame, as Streamlit's hosting does, has the visible address. */
function tellHost() {
  if (window.parent === window) return;
  const message = { stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: location.search };
  window.parent.postMessage(message, "*");
}

function writePlaceSoon() {
  clearTimeout(pending);
  pending = setTimeout(writePlace, DELAY);
}

if (!Object.hasOwn(history, "pushState")) {
  history.pushState = pushState;
  window.addEventListener("darboux-place", writePlaceSoon);
  window.addEventListener("darboux-write-link", writePlace);
  // After Back the address names the place, until the player has followed it.
  window.addEventListener("popstate", () => delete shared.darbouxPlace);
  writePlaceSoon();
}

export default function () {}
