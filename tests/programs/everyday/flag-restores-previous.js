// The old value is put back, which for a nested call is `true`.
let muted = false;
function quietly(work) {
  const was = muted;
  muted = true;
  const result = work();
  muted = was;
  return result;
}
console.log(quietly(() => [quietly(() => muted), muted]), muted);
module.exports = { quietly };
