// The caller waits for the request itself, and must find the flag down when it is done.
const state = { loading: false };
async function get(id) { await new Promise(setImmediate); if (id < 0) throw new Error("gone"); return id; }
function load(id) {
  state.loading = true;
  const request = get(id);
  request.then((item) => {
    state.item = item;
    state.loading = false;
  });
  return request;
}
load(1).then(() => console.log(state));
module.exports = { get };
