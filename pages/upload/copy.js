// The buttons that copy x. Unlike navigator.clipboard, execCommand also works over plain HTTP.

const SHOWN_FOR = 2500;

/** @param {string} text */
function copy(text) {
  const area = Object.assign(document.createElement("textarea"), { value: text, readOnly: true });
  area.style.cssText = "position: fixed; top: 0; opacity: 0";
  document.body.append(area);
  area.select();
  const isCopied = document.execCommand("copy");
  area.remove();
  return isCopied;
}

/** @param {{parentElement: ShadowRoot, data: Record<string, string>}} context */
export default function ({ parentElement, data }) {
  for (const button of parentElement.querySelectorAll("button")) {
    const label = (button.dataset.label ??= button.textContent ?? "");
    button.hidden = !data[button.value];
    button.ariaLive = "polite";
    button.onclick = () => {
      button.style.minWidth = `${button.offsetWidth}px`;
      button.textContent = copy(data[button.value]) ? "Copied" : "The browser refused. Use a file.";
      button.focus();
      setTimeout(() => (button.textContent = label), SHOWN_FOR);
    };
  }
}
