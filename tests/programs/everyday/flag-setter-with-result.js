// The reset is one call with the result, which a `finally` cannot see.
const state = {};
const setState = (patch) => { Object.assign(state, patch); console.log(patch); };
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
async function load(id) {
  setState({ loading: true });
  const item = await get(id);
  setState({ loading: false, item });
}
async function refresh(id) {
  setState({ loading: true, error: null });
  await get(id);
  setState({ loading: false });
}
load(1).then(() => refresh(2));
module.exports = { get };
