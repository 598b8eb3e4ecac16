// The flag goes up twice with a pause between, in which it has to be down.
let busy = false;
async function step(name) { if (!name) throw new Error("no step"); console.log(name, busy); }
async function run() {
  if (busy) return;
  busy = true;
  await step("one");
  busy = false;
  await step("pause");
  busy = true;
  await step("two");
  busy = false;
}
run().then(() => console.log(busy));
module.exports = { step };
