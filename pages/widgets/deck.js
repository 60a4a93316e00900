// The menu Teach, and the controls of the class.
// A clicker steps the page's player first, and then asks the server.

/**
 * @typedef {object} Data
 * @property {number} slide This counts from 1, and is 0 outside the class.
 * @property {string} page
 * @property {boolean} isPresenting
 * @property {boolean} isAway A link on the slide has led to another page.
 * @property {number} step The server takes a slide through so many `steps`.
 * @property {number} steps
 * @property {number[]} stops The page's player goes through these steps of its own.
 * @property {string[]} names
 * @property {number} opened This counts the links and slides that were opened.
 * @property {boolean} offersOwn The class can be given with the present matrix.
 * @property {boolean} usesExample It is, but this slide has an example instead.
 * @typedef {object} Target
 * @property {number} slide
 * @property {number} [step] Without a step, the slide is opened afresh.
 * @property {boolean} [atEnd] It is then opened at its last step.
 * @property {boolean} [begins] A class begins.
 * @property {Origin | null} [before]
 * @typedef {object} Origin The class was begun from this link.
 * @property {string} page
 * @property {string} query
 * @property {boolean} isOwn It is given with that link's matrix.
 * @typedef {object} Context
 * @property {ParentNode} parentElement
 * @property {Data} data
 * @property {(name: string, value: Target | string) => void} setTriggerValue
 */

const DIRECTIONS = new Map([
  ["PageDown", 1],
  ["ArrowRight", 1],
  ["PageUp", -1],
  ["ArrowLeft", -1],
]);
const PATIENCE = 5000; // If the server is idle for so many milliseconds, the page will not come.
const RETRY = 50;
const BEFORE = "darboux-before-class"; // In the tab's storage, the way back outlives a reload.

/** @type {Context | undefined} */
let context;
/** @type {number[]} These presses wait for the page to catch up. */
let presses = [];
/** @type {Target | null} The server has been asked for this. */
let awaited = null;
let origin = stored();
let [shown, changedAt, hasTabbed] = ["", 0, false];
/** @type {number | undefined} */
let retry;

/** @param {Context} next */
export default function draw(next) {
  const { slide, isAway, step, opened } = next.data;
  const place = [slide, isAway, step, opened].join();
  if (place !== shown) [shown, awaited, changedAt] = [place, null, Date.now()];
  context = next;
  const node = next.parentElement.querySelector(".toolbar") ?? controls(next);
  node.classList.toggle("in-class", slide > 0);
  node.classList.toggle("presenting", next.data.isPresenting);
  node.querySelector(".own")?.toggleAttribute("hidden", !next.data.offersOwn);
  node.querySelector(".example")?.toggleAttribute("hidden", !next.data.usesExample);
  for (const list of node.querySelectorAll("select")) list.value = String(slide);
  return () => {
    if (context === next) context = undefined;
  };
}

/** @param {Context} context */
function controls({ parentElement, data }) {
  /** @type {(text: string, className: string, label: string, action: () => void) => HTMLButtonElement} */
  const button = (textContent, className, title, onclick) =>
    Object.assign(document.createElement("button"), { textContent, className, title, onclick });
  const back = button("‹", "back", "Page Up or ←", () => press(-1));
  const next = button("›", "next", "Page Down or →", () => press(1));
  [back.ariaLabel, next.ariaLabel] = ["Previous step or slide", "Next step or slide"];
  const list = Object.assign(document.createElement("select"), { ariaLabel: "Slide" });
  list.append(...data.names.map((name, i) => new Option(`${i + 1} · ${name}`, String(i + 1))));
  list.onchange = () => {
    list.blur();
    go({ slide: Number(list.value) });
  };
  const menu = Object.assign(document.createElement("div"), { className: "menu", popover: "auto" });
  menu.append(
    button("Give the class", "", "A 50-minute class, as slides", () => begin(false)),
    button("Give it with this matrix", "own", "The same class, on your matrix", () => begin(true)),
    button("Present", "", "This page in large type, on the full screen", present),
  );
  menu.onclick = () => menu.hidePopover();
  const teach = button("Teach", "teach", "Give a class, or present this page", () => {
    const { bottom, right } = teach.getBoundingClientRect();
    menu.style.inset = `${bottom + 4}px ${innerWidth - right}px auto auto`;
  });
  teach.popoverTargetElement = menu;
  const node = Object.assign(document.createElement("div"), { className: "toolbar deck" });
  node.append(
    teach,
    menu,
    Object.assign(document.createElement("span"), {
      className: "example",
      textContent: "An example",
      title: "This slide uses an example, and not your matrix",
    }),
    back,
    list,
    next,
    button("Leave", "leave", "Back to the ordinary pages", leave),
  );
  // A button that kept the focus would take the space bar from the player.
  node.onmousedown = (event) => event.target !== list && event.preventDefault();
  return parentElement.appendChild(node);
}

function present() {
  document.documentElement.requestFullscreen?.().catch(() => {});
  context?.setTriggerValue("present", "on");
}

/** @param {boolean} isOwn */
function begin(isOwn) {
  document.documentElement.requestFullscreen?.().catch(() => {});
  window.dispatchEvent(new Event("darboux-write-link"));
  store({ page: context?.data.page ?? "", query: location.search.slice(1), isOwn });
  go({ slide: 1, begins: true });
}

function leave() {
  presses = [];
  if (isInClass()) go({ slide: 0 });
  else context?.setTriggerValue("present", "off");
  store(null);
  if (document.fullscreenElement) document.exitFullscreen();
}

/** @param {Origin | null} link */
function store(link) {
  origin = link;
  try {
    sessionStorage.setItem(BEFORE, JSON.stringify(link));
  } catch {
    // A browser may withhold its storage from a frame.
  }
}

/** @returns {Origin | null} */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(BEFORE) ?? "null");
  } catch {
    return null;
  }
}

/** @param {Target} target */
function go(target) {
  [awaited, changedAt] = [target, Date.now()];
  context?.setTriggerValue("go", { ...target, before: origin });
}

/** @param {number} direction */
function press(direction) {
  presses.push(direction);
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
 * @param {number} direction
 */
function step({ slide, isAway, step, steps, stops, names, opened }, direction) {
  if (document.querySelector("[data-test-script-state=running]")) changedAt = Date.now();
  const isLate = Date.now() - changedAt > PATIENCE;
  if (awaited && !isLate) return false;
  if (!slide) return true;
  if (stops.length) {
    // A player that shows this slide answers whether it has moved.
    const detail = { stops, direction, opened, hasMoved: /** @type {boolean | null} */ (null) };
    window.dispatchEvent(new CustomEvent("darboux-clicker", { detail }));
    if (detail.hasMoved) return true;
    if (detail.hasMoved === null && !isLate) return false;
  }
  if (isAway) go({ slide, step });
  else if (step + direction >= 0 && step + direction < steps) go({ slide, step: step + direction });
  else if (names[slide + direction - 1]) go({ slide: slide + direction, atEnd: direction < 0 });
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

const isInClass = () => Boolean((awaited ?? context?.data)?.slide);
const hasDialog = () => document.querySelector("[role=dialog]") !== null;

/** @param {KeyboardEvent} event */
function onKey(event) {
  hasTabbed ||= event.key === "Tab";
  const [target] = event.composedPath();
  if (!isInClass() || !(target instanceof Element)) return;
  if (hasDialog()) {
    // A clicker has no Esc, so its keys close the dialog.
    const close = document.querySelector("[role=dialog] [aria-label=Close]");
    if (event.key.startsWith("Page") && close instanceof HTMLElement) close.click();
    return;
  }
  if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
  if (!event.key.startsWith("Page") && wantsArrows(target)) return;
  const direction = DIRECTIONS.get(event.key);
  if (!direction && event.key !== "Escape") return;
  event.preventDefault();
  event.stopPropagation();
  if (!direction) leave();
  else if (!event.repeat) press(direction);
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
  if (isInClass() && !document.fullscreenElement && !hasDialog()) leave();
});
