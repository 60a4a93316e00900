// Only this script writes the browser's history. Streamlit sends a page's path and its query apart,
// in either order, so its own writes are dropped. The server gives both at once, and a player gives
// its place, so that a step costs the server nothing.

/**
 * @typedef {object} PlayerPlace
 * @property {string} page The player is on this page.
 * @property {number} opened It shows the link that has this number.
 * @property {Record<string, string | null>} options Null leaves an option out.
 * @typedef {object} Address
 * @property {string} page
 * @property {string} query
 * @property {number} opened This counts the links and slides that were opened.
 * @property {number} arrivals These count the first visit, and each press of Back or Forward.
 * @property {number} serial This makes Streamlit call again for an address that it had before.
 */

/** @type {Window & {darbouxPlace?: PlayerPlace}} */
const shared = window;
const ROOT = new URL(".", location.href);
const DELAY = 120; // Browsers limit how often the address may be replaced.
const HOST_OPTIONS = ["embed", "embed_options"]; // The server is not told of these.
/** @type {number | undefined} */
let pending;
let arrivals = 0;

/** @param {{data: Address}} context */
export default function ({ data }) {
  if (shared.darbouxPlace?.opened !== data.opened) delete shared.darbouxPlace;
  const now = new URL(location.href);
  const next = withPlace(new URL(`${data.page}?${data.query}`, ROOT));
  for (const [name, value] of now.searchParams)
    if (HOST_OPTIONS.includes(name)) next.searchParams.append(name, value);
  // Adding or dropping a page's options makes no entry, or Back would need several presses for it.
  const isAlike = now.pathname === next.pathname && (isWithin(now, next) || isWithin(next, now));
  // The link that the viewer arrived by gives way, and with it an upload's numbers.
  write(isAlike || data.arrivals !== arrivals ? "replaceState" : "pushState", next);
  arrivals = data.arrivals;
}

/**
 * @param {URL} part
 * @param {URL} whole
 */
function isWithin(part, whole) {
  return [...part.searchParams].every(([name, value]) => whole.searchParams.get(name) === value);
}

/** @param {URL} url */
function withPlace(url) {
  const place = shared.darbouxPlace;
  if (!place || ROOT.pathname + place.page !== url.pathname) return url;
  for (const [name, value] of Object.entries(place.options)) {
    if (value === null) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  return url;
}

/**
 * @param {"pushState" | "replaceState"} method
 * @param {URL} url
 */
function write(method, url) {
  if (url.href !== location.href) History.prototype[method].call(history, {}, "", url);
  tellHost();
}

function writePlace() {
  clearTimeout(pending);
  write("replaceState", withPlace(new URL(location.href)));
}

/** A page that shows the app in a frame, as Streamlit's hosting does, has the visible address. */
function tellHost() {
  if (window.parent === window) return;
  const message = { stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: location.search };
  window.parent.postMessage(message, "*");
}

// Streamlit tells the host its own query next, which lacks the place.
history.pushState = history.replaceState = () => queueMicrotask(tellHost);
window.addEventListener("darboux-write-link", writePlace);
window.addEventListener("darboux-place", () => {
  clearTimeout(pending);
  pending = setTimeout(writePlace, DELAY);
});
// After Back the address names the place, until the player has followed it.
window.addEventListener("popstate", () => delete shared.darbouxPlace);
