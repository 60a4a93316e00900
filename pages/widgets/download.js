// Press the hidden button of a file that the server has just made.

const RETRY = 30; // Streamlit loads the button's code only when it first needs it.
const pressed = new Set();

/** @param {{data: {key: string}}} context */
export default function ({ data: { key } }) {
  const watch = setInterval(() => {
    const button = document.querySelector(`.st-key-${key} button`);
    if (!(button instanceof HTMLElement)) return;
    clearInterval(watch);
    if (!pressed.has(key)) button.click();
    pressed.add(key);
  }, RETRY);
  return () => clearInterval(watch);
}
