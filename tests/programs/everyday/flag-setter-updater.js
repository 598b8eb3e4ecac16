// A counter that is set through an updater must go down once, whichever way the work ends.
let pending = 0;
const setPending = (update) => { pending = update(pending); console.log("pending", pending); };
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
async function load(id) {
  setPending((n) => n + 1);
  try {
    console.log(await get(id));
    setPending((n) => n - 1);
  } catch (error) {
    setPending((n) => n - 1);
    await get(0);
  }
}
async function save(id) {
  setPending((n) => n + 1);
  await get(id);
  setPending((n) => n - 1);
}
load(1).then(() => load(-1)).then(() => save(2));
module.exports = { get };
