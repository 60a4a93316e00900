// The entry point of the handout.
const handout = JSON.parse(document.getElementById("data").textContent);
document.getElementById("description").textContent = handout.description;
const player = new Player(document.getElementById("player"), { onMove: () => {} });
player.editor.frames = handout.frames;
player.load(handout.content, {});
