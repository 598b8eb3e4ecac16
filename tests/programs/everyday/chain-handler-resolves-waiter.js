// The handler settles a waiter's promise before the reset, and the waiter reads the flag.
const view = { loading: false };
let markReady;
const ready = new Promise((resolve) => { markReady = resolve; });
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
function load(id) {
  view.loading = true;
  get(id).then((item) => {
    markReady(item);
    view.loading = false;
  });
}
ready.then(() => console.log(view.loading ? "spinner" : "content"));
load(1);
module.exports = { get };
