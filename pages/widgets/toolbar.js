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

  copy.title = "The link restores this problem, page and step";
  if (data.numbers && data.linkIsWhole) copy.title += ", so it holds the numbers of your A and b";
  copy.onclick = async () => {
    if (!data.linkIsWhole) return setTriggerValue("too_large", true);
    window.dispatchEvent(new Event("darboux-write-link"));
    const link = new URL((copy.dataset.address = location.href));
    link.searchParams.delete("private"); // Only here do an upload's numbers enter a link.
    for (const option of Object.entries(data.numbers ?? {})) link.searchParams.set(...option);
    const address = data.numbers ? link.href : location.href;
    try {
      await navigator.clipboard.writeText(address);
      setTriggerValue("shared", { address, isCopied: true });
    } catch {
      setTriggerValue("shared", { address, isCopied: false });
    }
  };
  // The click may have committed a field, whose value has only now reached the address.
  if (data.isSharing && copy.dataset.address !== location.href) copy.onclick();
}
