// The flag is lowered only on success, and the `catch` gives a fallback that goes on down the chain.
const view = { busy: false };
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
const load = (id) => {
  view.busy = true
  return get(id)
    .then((item) => { view.item = item; view.busy = false }) // stored
    .catch(() => "fallback")
    .then((note) => console.log(note, id < 0 || view.busy))
}
load(1).then(() => load(-1));
module.exports = { get };
