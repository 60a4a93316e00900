// Streamlit makes a history entry even for adding or dropping a page's options, as on the way in
// and out. Back would then need several presses for each page.
if (!Object.hasOwn(history, "pushState")) {
  const within = (a, b) => [...a.searchParams].every(([name, value]) => b.searchParams.get(name) === value);
  history.pushState = (state, title, url) => {
    const [now, next] = [new URL(location.href), new URL(url, location.href)];
    const samePlace = now.pathname === next.pathname && (within(now, next) || within(next, now));
    History.prototype[samePlace ? "replaceState" : "pushState"].call(history, state, title, url);
  };
}

// Plotly would turn a swipe into a zoom. Kept from it, a swipe scrolls, and a tap is still a click.
const scrollPast = (event) => event.target.closest?.(".js-plotly-plot") && event.stopPropagation();
document.addEventListener("touchstart", scrollPast, { capture: true, passive: true });

// Full screen and the clipboard are granted only to a click in the browser itself.
export default function ({ parentElement, data, setTriggerValue }) {
  const present = parentElement.querySelector("#present");
  const copy = parentElement.querySelector("#copy");

  present.hidden = data.inClass;
  present.setAttribute("aria-checked", data.presenting);
  present.onclick = () => {
    if (!data.presenting) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    setTriggerValue("present", data.presenting ? "0" : "1");
    present.blur(); // so that the space bar goes to the player
  };

  copy.onclick = async () => {
    if (!data.linkIsWhole) return setTriggerValue("too_large", true);
    window.dispatchEvent(new Event("darboux-write-link"));
    try {
      await navigator.clipboard.writeText(location.href);
      setTriggerValue("shared", { address: location.href, isCopied: true });
    } catch {
      setTriggerValue("shared", { address: location.href, isCopied: false });
    }
  };
}
