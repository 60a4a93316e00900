// These helpers build DOM nodes. Text only ever enters the page as text nodes.

function el(tag, attributes = {}, ...children) {
  return populate(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return populate(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function populate(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

function symbol(letter, index) {
  return el("span", { class: "symbol" }, letter, el("sub", {}, index));
}

// Fill a caption's {slots} with strings or nodes.
function filled(template, slots) {
  return template.split(/\{(\w+)\}/).map((part, i) => (i % 2 ? slots[part]() : part));
}

function stripe(diagonal) {
  return `stripe-${(diagonal - 1) % 3}`;
}

// A shortened fraction starts with ≈, which replaces the equals sign.
function equals(text) {
  return ` = ${text}`.replace("= ≈", "≈ ");
}

// Writing an unchanged value would still make the browser lay the node out again.
function update(node, className, text) {
  if (node.getAttribute("class") !== className) node.setAttribute("class", className);
  if (text !== undefined && node.textContent !== text) node.textContent = text;
}
