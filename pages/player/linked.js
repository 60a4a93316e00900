// The entry point of a `LinkedPlayer`, which keeps its step in the link as `option`.

// This is kept on the window, so that the player's place survives a visit to another page.
const places = (window.darbouxPlaces ??= new Map());
const mounted = new WeakMap();

// Streamlit calls this again whenever the data or the theme change.
function draw({ parentElement, data }) {
  if (!mounted.has(parentElement)) mounted.set(parentElement, mount(parentElement, data));
  const { player, unmount } = mounted.get(parentElement);
  const id = JSON.stringify([data.opened, data.content]);
  if (player.id !== id) {
    const kept = places.get(data.option);
    Object.assign(player, { id, opened: data.opened });
    const resumed = LinkedPlayer.restarts && kept?.id !== id ? data.first : kept?.step;
    player.load(data.content, kept?.opened === data.opened ? resumed : data.step);
  }
  return unmount;
}

function mount(parentElement, { option, first }) {
  const host = parentElement.appendChild(el("div"));
  const path = location.pathname;
  // A player that was complete stays complete when its numbers change.
  const player = new LinkedPlayer(host, () => places.set(option, { id: player.id, step: player.step === player.total ? Infinity : player.step, opened: player.opened }));

  function writeLink() {
    if (location.pathname !== path) return;
    const url = new URL(location.href);
    if (player.step === first) url.searchParams.delete(option);
    else url.searchParams.set(option, player.step);
    if (url.searchParams.get(option) !== new URLSearchParams(location.search).get(option)) history.replaceState(history.state, "", url);
  }

  // Browsers limit how often the address may be replaced, and the server rewrites it unannounced.
  const watch = setInterval(writeLink, 400);
  window.addEventListener("darboux-write-link", writeLink);

  function unmount() {
    clearInterval(watch);
    window.removeEventListener("darboux-write-link", writeLink);
    player.destroy();
    host.remove();
    mounted.delete(parentElement);
  }
  return { player, unmount };
}
