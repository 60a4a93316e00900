// The entry point inside the app. Streamlit calls it again whenever the data or the theme change.

// This is kept on the window, so that the player's place survives a visit to another page.
const places = (window.darbouxPlaces ??= new Map());
const mounted = new WeakMap();

function draw({ parentElement, data, setTriggerValue }) {
  if (!mounted.has(parentElement)) mounted.set(parentElement, mount(parentElement, data, setTriggerValue));
  const { player, unmount } = mounted.get(parentElement);
  const isNew = () => player.content?.id !== data.content.id || places.get(data.name)?.opened !== data.opened;
  // Frames that were asked for may arrive after the drag has begun, and it needs them at once.
  if (!isNew()) player.editor.frames = data.frames;
  player.whenIdle(() => {
    const kept = places.get(data.name);
    Object.assign(player.editor, { frames: data.frames, mistake: data.mistake });
    if (!isNew()) return;
    player.opened = data.opened;
    player.load(data.content, kept?.opened === data.opened ? kept : data.place);
  });
  return unmount;
}

function mount(parentElement, { name }, send) {
  const host = parentElement.appendChild(el("div"));
  const path = location.pathname;
  const server = {
    adopt: (side, k, text) => send("start", { side, k, text }),
    askForFrames: (cell) => send("frames", cell),
    open: (page) => send("page", page),
  };
  const onMove = (place) => {
    places.set(name, { ...place, opened: player.opened });
    document.body.toggleAttribute("data-predicting", place.predict);
    if (!player.timer) writeSoon();
  };
  const player = new Player(host, { onMove, server });

  // Browsers limit how often the address may be replaced, so it is updated after a delay.
  let pending;
  function writeSoon() {
    clearTimeout(pending);
    pending = setTimeout(writeLink, 120);
  }

  function writeLink() {
    if (location.pathname !== path || !places.has(name)) return;
    const { step, order, side, predict, tour } = places.get(name);
    const url = new URL(location.href);
    const options = { step, order: order !== "row" && order, side: side !== "lower" && side, predict: predict && 1, tour: tour || false };
    for (const [option, value] of Object.entries(options)) {
      if (value === false) url.searchParams.delete(option);
      else url.searchParams.set(option, value);
    }
    if (url.href !== location.href) history.replaceState(history.state, "", url);
  }

  // The server rewrites the address without the step, and gives no signal when it does.
  const watch = setInterval(writeLink, 500);
  window.addEventListener("darboux-write-link", writeLink);

  function unmount() {
    clearInterval(watch);
    clearTimeout(pending);
    window.removeEventListener("darboux-write-link", writeLink);
    document.body.removeAttribute("data-predicting");
    player.destroy();
    host.remove();
    mounted.delete(parentElement);
  }
  return { player, unmount };
}
