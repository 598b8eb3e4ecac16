// A handler that only resets and returns its value becomes the `finally` itself.
const view = { loading: false };
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
exports.load = (id) => {
  view.loading = true;
  return get(id)
    .then(item => {
      view.loading = false;
      return item;
    })
    .then((item) => [item, view.loading]);
};
exports.load(1).then(console.log);
