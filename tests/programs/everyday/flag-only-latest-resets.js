// Only the latest request lowers the flag, and an earlier one must leave it up.
const view = { loading: false };
let latest = 0;
async function get(ms) { await new Promise((resolve) => setTimeout(resolve, ms)); if (ms === 1) throw new Error("aborted"); return ms; }
exports.search = async function (ms) {
  const id = ++latest;
  view.loading = true;
  const found = await get(ms);
  if (id === latest) view.loading = false;
  return found;
};
exports.search(1).catch(() => console.log(view.loading));
exports.search(80).then(() => console.log(view.loading));
