// The result is worked out after the report, and includes it.
let now = 0;
Date.now = () => (now += 10);
const samples = [];
function measure(work) {
  const start = Date.now();
  work();
  samples.push(Date.now() - start);
  return samples.length;
}
module.exports = { measure };
console.log(measure(() => {}), samples);
