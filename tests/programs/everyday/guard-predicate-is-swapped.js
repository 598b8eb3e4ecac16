// The guard calls a function that is replaced later, so it cannot be handed over by value.
function isMuted() { return true; }
function beep() {
  if (isMuted()) return;
  console.log("beep");
}
function ring() {
  if (isMuted()) return;
  console.log("ring");
}
function buzz() {
  if (isMuted()) return;
  console.log("buzz");
}
beep();
isMuted = () => false;
ring();
buzz();
module.exports = { isMuted };
