// Load the modules from their text, since neither Streamlit nor the offline file has addresses
// for them. This file cannot import: it is the one that makes imports work.

/**
 * @typedef {object} Bundle
 * @property {[string, string][]} modules Names and sources, each after those that it imports.
 * @property {string} css
 * @property {object} constants Data that never change.
 * @typedef {{parentElement: ParentNode, data: object}} Context
 * @typedef {(context: Context) => (() => void) | void} Draw It may return a cleanup.
 */

/**
 * Return the `draw` of the last module, with the bundle's style sheet and constants.
 * @param {Bundle} bundle
 * @returns {Promise<Draw>}
 */
export async function load({ modules, css, constants }) {
  const urls = new Map();
  for (const [name, source] of modules) {
    const linked = source.replace(
      / from "\.[\w/]*\/(\w+\.js)";/g,
      (_, file) => ` from "${urls.get(file)}";`,
    );
    urls.set(name, URL.createObjectURL(new Blob([linked], { type: "text/javascript" })));
  }
  // Asking for all at once saves waiting for each import in turn.
  const { draw } = (await Promise.all([...urls.values()].map((url) => import(url)))).at(-1);
  const style = Object.assign(document.createElement("style"), { textContent: css });
  return (context) => {
    if (style.parentNode !== context.parentElement) context.parentElement.append(style);
    return draw({ ...context, data: { ...constants, ...context.data } });
  };
}

// In the app, a player's code and its numbers arrive in separate components, in either order.
// Each has its own copy of this file, so they meet on the window.

/** @type {Window & {darbouxCode?: Record<string, Promise<Draw>>}} */
const shared = window;
const loaded = (shared.darbouxCode ??= {});

/**
 * @param {string} name
 * @param {Bundle} bundle
 */
export function offer(name, bundle) {
  loaded[name] ??= load(bundle);
  window.dispatchEvent(new Event(`darboux-${name}`));
}

/**
 * @param {string} name
 * @param {Context} context
 */
export function drawWhenOffered(name, context) {
  const offered = new Promise((resolve) => {
    if (name in loaded) resolve(null);
    else window.addEventListener(`darboux-${name}`, resolve, { once: true });
  });
  const drawn = offered.then(() => loaded[name]).then((draw) => draw(context));
  return () => drawn.then((unmount) => unmount?.());
}
