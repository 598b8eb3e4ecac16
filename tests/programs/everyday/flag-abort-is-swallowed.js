// An aborted request leaves the flag to the one that has replaced it.
const view = { loading: false };
const get = (signal) => require("node:timers/promises").setTimeout(20, "rows", { signal });
exports.search = async function (signal) {
  view.loading = true;
  try {
    view.rows = await get(signal);
    view.loading = false;
  } catch (error) {
    if (error.name === "AbortError") return;
    throw error;
  }
};
const first = new AbortController();
exports.search(first.signal).then(() => console.log(view.loading));
first.abort();
exports.search(new AbortController().signal);
