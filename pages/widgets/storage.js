// The browser's storage. Each entry of the lasting work has a key of its own, since two tabs that
// rewrite one key at the same moment lose a write. Only changes are written, and reported.

/**
 * @typedef {Record<string, unknown>} Entries In a list of changes, null removes an entry.
 * @typedef {object} Data
 * @property {string} session With this key, the tab's next session finds this one's uploads.
 * @property {boolean} isWaiting The server waits for news, even if there is none.
 * @property {boolean} hasHeard It has had this tab's first news.
 * @property {string} prefix Each key of the lasting work begins with this.
 * @property {Entries} entries These are the session's trials, typed matrices and slides.
 * @property {string} fault
 * @property {number} resets
 * @property {boolean} hasUploads
 * @property {string} copy This is the latest upload, for when the server has lost it.
 * @property {string} deck The address has only a token for this deck.
 * @typedef {{data: Data, setTriggerValue: (name: string, value: unknown) => void}} Context
 */

const [SESSION, COPY, DECK] = ["darboux-session", "darboux-upload", "darboux-deck"];
const OLD_TRIALS = "darboux-trials";

/** @type {Context | undefined} */
let context;
/** @type {number | undefined} */
let pending;
/** The storage has taken in `written` from this session, and the session has been sent `told`. */
let known = { session: "", resets: 0, written: /** @type {Entries} */ ({}), told: "" };
/** These changes came from the storage. Written back, they could undo a later one. */
const reported = new Set();

/** @param {Context} next */
export default function (next) {
  context = next;
  const { session, resets } = next.data;
  if (session !== known.session) known = { session, resets, written: {}, told: "" };
  exchange();
}

function exchange() {
  if (!context) return;
  const { data, setTriggerValue } = context;
  const { changes, fault } = exchangeWork(data);
  const earlier = exchangeTab(data, fault);
  const news = { changes, fault, ...earlier };
  const text = JSON.stringify(news);
  const isNews = Object.keys({ ...changes, ...earlier }).length > 0 || fault !== data.fault;
  if ((isNews || data.isWaiting) && text !== known.told) setTriggerValue("news", news);
  known.told = text;
  if (!Object.keys(changes).length) reported.clear();
  for (const change of Object.entries(changes)) reported.add(JSON.stringify(change));
}

/** @param {Entries} from @param {Entries} to @returns {Entries} */
function difference(from, to) {
  const keys = Object.keys({ ...from, ...to });
  const changed = keys.filter((key) => JSON.stringify(from[key]) !== JSON.stringify(to[key]));
  return Object.fromEntries(changed.map((key) => [key, to[key] ?? null]));
}

/** @param {string | null} text @returns {any} */
function parsed(text) {
  try {
    return JSON.parse(text ?? "null");
  } catch {
    return null;
  }
}

/** @param {Data} data @returns {{changes: Entries, fault: string}} */
function exchangeWork({ entries, prefix, resets }) {
  const keys = () => Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  try {
    if (resets !== known.resets) {
      for (const key of keys()) localStorage.removeItem(key);
      Object.assign(known, { resets, written: {} });
      reported.clear();
    }
    for (const [key, entry] of Object.entries(difference(known.written, entries))) {
      if (reported.delete(JSON.stringify([key, entry]))) continue;
      if (entry === null) localStorage.removeItem(prefix + key);
      else localStorage.setItem(prefix + key, JSON.stringify(entry));
    }
    known.written = entries;
    const read = (/** @type {string} */ key) => parsed(localStorage.getItem(key)) ?? "damaged";
    const stored = keys().sort().map((key) => [key.slice(prefix.length), read(key)]);
    return { changes: difference(entries, Object.fromEntries(stored)), fault: "" };
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    return { changes: {}, fault: isFull ? "full" : "withheld" };
  }
}

/**
 * Return what the tab's earlier session left. That is overwritten only once the server has it.
 * @param {Data} data
 * @param {string} fault
 */
function exchangeTab({ session, hasHeard, hasUploads, copy, deck }, fault) {
  try {
    const earlier = sessionStorage.getItem(SESSION);
    const trials = parsed(sessionStorage.getItem(OLD_TRIALS))?.trials;
    if (!hasHeard && ((earlier && earlier !== session) || Array.isArray(trials))) {
      const kept = { copy: sessionStorage.getItem(COPY), deck: sessionStorage.getItem(DECK) };
      return { session: earlier, ...kept, trials: [trials ?? []].flat() };
    }
    if (!fault) sessionStorage.removeItem(OLD_TRIALS);
    for (const key of [SESSION, COPY, DECK]) sessionStorage.removeItem(key);
    if (hasUploads || deck || fault) sessionStorage.setItem(SESSION, session);
    if (copy) sessionStorage.setItem(COPY, copy);
    if (deck) sessionStorage.setItem(DECK, deck);
  } catch {
    // A browser withholds both kinds of storage or neither, and the page says so.
  }
  return {};
}

// One change may write many keys. A tab in the background catches up when it is shown.
function catchUp() {
  clearTimeout(pending);
  if (!document.hidden) pending = setTimeout(exchange, 100);
}
window.addEventListener("storage", catchUp);
document.addEventListener("visibilitychange", catchUp);
