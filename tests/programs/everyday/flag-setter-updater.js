// A flag in a larger state is set through an updater, which has to run once for each change.
let state = { loading: false, rows: [] };
const setState = (update) => { state = update(state); console.log(state); };
async function get(id) { if (id < 0) throw new Error("gone"); return [id]; }
exports.load = async function (id) {
  setState((old) => ({ ...old, loading: true }));
  const rows = await get(id);
  setState((old) => ({ ...old, rows }));
  setState((old) => ({ ...old, loading: false }));
};
exports.load(1);
