// A skipped call still takes its parameter apart, and so runs a getter and may throw.
let paused = true;
function move({ x }) {
  if (paused) return;
  console.log("move", x);
}
function drag({ x }) {
  if (paused) return;
  console.log("drag", x);
}
function drop({ x } = {}) {
  if (paused) return;
  console.log("drop", x);
}
move({ x: 1 });
paused = false;
drag({ x: 2 });
drop();
module.exports = { move };
