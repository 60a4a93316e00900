// A player's code and its numbers arrive in separate components, in either order, and meet here.

function playerCode(name) {
  const all = (window.darbouxCode ??= {});
  if (!all[name]) {
    const code = (all[name] = {});
    code.loaded = new Promise((resolve) => (code.resolve = resolve));
  }
  return all[name];
}

function drawWhenLoaded(name, context) {
  const root = context.parentElement;
  const drawn = playerCode(name).loaded.then(({ draw, css }) => {
    root.playerStyle ??= root.appendChild(Object.assign(document.createElement("style"), { textContent: css }));
    return draw(context);
  });
  return () => drawn.then((unmount) => unmount());
}
