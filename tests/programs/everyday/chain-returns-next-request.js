// The handler lowers the flag and returns a request that it has started, which a `.finally()` would wait for.
let loading = false;
const get = async (id) => { await new Promise(setImmediate); if (id < 0) throw new Error("gone"); console.log("get", id, loading); return id; };
function load(id) {
  loading = true;
  return get(id).then((item) => {
    const details = get(item + 1);
    loading = false;
    return details;
  });
}
load(1);
module.exports = { load };
