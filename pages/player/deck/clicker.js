// Playing a deck. A clicker steps the page's player first, and then asks the server.

/**
 * @import { Data, DeckName, Target } from "./types.js"
 * @typedef {"next" | "back" | "skip" | "skipBack"} Press A skip passes over the slide's steps.
 */

/** @type {Map<string, Press>} */
const KEYS = new Map([
  ["PageDown", "next"],
  ["ArrowRight", "next"],
  ["ArrowDown", "skip"],
  ["PageUp", "back"],
  ["ArrowLeft", "back"],
  ["ArrowUp", "skipBack"],
]);
const PLAYERS = ".st-key-player, .st-key-cascade, .st-key-transformation";
const PATIENCE = 5000; // If the server is idle for so many milliseconds, the page will not come.
const RETRY = 50;
const ORIGIN = "darboux-before-deck"; // In the tab's storage, the way back outlives a reload.

/** @type {{data: Data, send: (target: Target) => void} | undefined} */
let context;
/** @type {Press[]} These wait for the page to catch up. */
let presses = [];
/** @type {Target | null} The server has been asked for this. */
let awaited = null;
let origin = stored();
let [shown, changedAt, hasTabbed] = ["", 0, false];
/** @type {number | undefined} */
let retry;

/**
 * Take in what the server shows, and return the function that forgets it.
 * @param {Data} data
 * @param {(target: Target) => void} send
 */
export function receive(data, send) {
  const place = [data.slide, data.isAway, data.step, data.opened].join();
  if (place !== shown) [shown, awaited, changedAt] = [place, null, Date.now()];
  context = { data, send };
  return () => {
    if (context?.data === data) context = undefined;
  };
}

export function present() {
  document.documentElement.requestFullscreen?.().catch(() => {});
  context?.send({ present: true });
}

/** @param {DeckName} deck */
export function play(deck, slide = 1) {
  document.documentElement.requestFullscreen?.().catch(() => {});
  window.dispatchEvent(new Event("darboux-write-link"));
  store({ page: context?.data.page ?? "", query: location.search.slice(1), deck });
  go({ deck, slide });
}

export function leave() {
  presses = [];
  if (isPlaying()) go({ slide: 0, origin });
  else context?.send({ present: false });
  store(null);
  if (document.fullscreenElement) document.exitFullscreen();
}

/** @param {Target["origin"]} link */
function store(link) {
  origin = link;
  try {
    sessionStorage.setItem(ORIGIN, JSON.stringify(link));
  } catch {
    // A browser may withhold its storage from a frame.
  }
}

/** @returns {Target["origin"]} */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(ORIGIN) ?? "null");
  } catch {
    return null;
  }
}

/** @param {Target} target */
export function go(target) {
  [awaited, changedAt] = [target, Date.now()];
  context?.send(target);
}

/** @param {Press} which */
export function press(which) {
  presses.push(which);
  catchUp();
}

function catchUp() {
  clearTimeout(retry);
  while (context && presses.length && step(context.data, presses[0])) presses.shift();
  if (presses.length) retry = setTimeout(catchUp, RETRY);
}

/**
 * Take one step, or return false if the last one has not arrived yet.
 * @param {Data} data
 * @param {Press} which
 */
function step({ slide, isAway, step, steps, stops, playerOption, captions, opened }, which) {
  const isRunning = document.querySelector("[data-test-script-state=running]");
  if (isRunning) changedAt = Date.now();
  const isLate = Date.now() - changedAt > PATIENCE;
  if (awaited && !isLate) return false;
  if (!slide) return true;
  const direction = which === "next" || which === "skip" ? 1 : -1;
  const isSkip = which === "skip" || which === "skipBack";
  if (stops.length && !isSkip) {
    // A player that shows this slide answers whether it has moved. A failure may stand in its place.
    const hasMoved = /** @type {boolean | null} */ (null);
    const detail = { stops, direction, option: playerOption, opened, hasMoved };
    window.dispatchEvent(new CustomEvent("darboux-clicker", { detail }));
    if (detail.hasMoved) return true;
    const mayCome = isRunning || document.querySelector(PLAYERS);
    if (detail.hasMoved === null && mayCome && !isLate) return false;
  }
  const hasStep = step + direction >= 0 && step + direction < steps;
  if (isAway && !isSkip) go({ slide, step });
  else if (hasStep && !isSkip) go({ slide, step: step + direction });
  else if (captions[slide + direction - 1])
    go({ slide: slide + direction, atEnd: which === "back" });
  return true;
}

/**
 * A widget keeps its arrows while it holds text, or if the keyboard has led to it.
 * @param {Element} target
 */
function wantsArrows(target) {
  if (target.closest("[role=grid]")) return true;
  const isText = target.matches("input:not([type=range], [type=checkbox], [type=radio]), textarea");
  if (isText) return Boolean(/** @type {HTMLInputElement} */ (target).value);
  return hasTabbed && target.closest("input, select, [role=slider], [role=radiogroup]") !== null;
}

const isPlaying = () => Boolean((awaited ?? context?.data)?.slide);
const hasDialog = () => document.querySelector("[role=dialog]") !== null;

/** @param {KeyboardEvent} event */
function onKey(event) {
  hasTabbed ||= event.key === "Tab";
  const [target] = event.composedPath();
  if (!isPlaying() || !(target instanceof Element)) return;
  if (hasDialog()) {
    // A clicker has no Esc, so its keys close the dialog.
    const close = document.querySelector("[role=dialog] [aria-label=Close]");
    if (event.key.startsWith("Page") && close instanceof HTMLElement) close.click();
    return;
  }
  if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
  if (!event.key.startsWith("Page") && wantsArrows(target)) return;
  const which = KEYS.get(event.key);
  if (!which && event.key !== "Escape") return;
  event.preventDefault();
  event.stopPropagation();
  if (!which) leave();
  else if (!event.repeat) press(which);
}

// On the window, this hears a key before the players do.
window.addEventListener("keydown", onKey, true);
window.addEventListener("pointerdown", () => (hasTabbed = false), true);
// Back and Forward ask the server too, so the next press waits. A jump to an anchor does not.
window.addEventListener("popstate", () => {
  const slide = Number(new URLSearchParams(location.search).get("slide"));
  if (!location.hash) [awaited, changedAt] = [{ slide }, Date.now()];
});
// In full screen the browser keeps Esc to itself.
document.addEventListener("fullscreenchange", () => {
  if (isPlaying() && !document.fullscreenElement && !hasDialog()) leave();
});
