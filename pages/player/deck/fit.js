// A clicker cannot scroll, so a slide that is too tall for the screen is scaled down to it.
// A transform leaves the layout alone, so the scale cannot change the height that it comes from.

const MARGIN = 4;
const observer = new ResizeObserver(scale);
/** @type {HTMLElement | null} */
let slide = null;
/** @type {number | undefined} */
let watch;

/** @param {boolean} isPlaying The page below the toolbar comes later, and anew with each page. */
export function fitSlide(isPlaying) {
  clearInterval(watch);
  if (isPlaying) watch = setInterval(findSlide, 40);
}

function findSlide() {
  const found = document.querySelector(".st-key-slide");
  if (found === slide || !(found instanceof HTMLElement)) return;
  observer.disconnect();
  observer.observe((slide = found));
}

function scale() {
  if (!slide?.offsetHeight) return;
  const room = innerHeight - slide.getBoundingClientRect().top - MARGIN;
  slide.style.setProperty("--fit", String(Math.min(room / slide.offsetHeight, 1)));
}

window.addEventListener("resize", scale);
