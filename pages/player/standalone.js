// The entry point of the handout.
const handout = JSON.parse(document.getElementById("data").textContent);
document.getElementById("description").textContent = handout.description;
new Player(document.getElementById("player"), () => {}).load(handout.content, {});
