// These helpers build DOM nodes. Text only ever enters the page as text nodes.

/**
 * @typedef {Node | string | number | false | null | undefined | Child[]} Child
 * @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes
 */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  setAttributes(node, attributes);
  node.append(...flattened(children));
  return node;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(node, attributes);
  node.append(...flattened(children));
  return node;
}

/**
 * A function listens for the event that its name gives, as in `onclick`.
 * @param {Element} node
 * @param {Attributes} attributes
 */
export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) node.setAttribute(name, String(value));
  }
}

/**
 * @param {Element} node
 * @param {Child[]} children
 */
export function setChildren(node, ...children) {
  node.replaceChildren(...flattened(children));
}

/**
 * Writing an unchanged value would still make the browser lay the node out again.
 * @param {Element} node
 * @param {string} className
 * @param {string} [text]
 */
export function update(node, className, text) {
  if (node.getAttribute("class") !== className) node.setAttribute("class", className);
  if (text !== undefined && node.textContent !== text) node.textContent = text;
}

/**
 * Give a component the style sheet of its player, once.
 * @param {ParentNode} parent
 * @param {string} css
 */
export function addStyle(parent, css) {
  if (!parent.querySelector("style.own")) parent.append(el("style", { class: "own" }, css));
}

/**
 * Join the names of the classes that apply.
 * @param {Record<string, unknown>} flags
 */
export function classes(flags) {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

/**
 * @param {Child[]} children
 * @returns {(Node | string)[]}
 */
function flattened(children) {
  return children.flatMap((child) => {
    if (Array.isArray(child)) return flattened(child);
    return typeof child === "number" ? String(child) : child || [];
  });
}
