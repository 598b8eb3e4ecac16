// Each call aborts the one before it, whose rejection must not lower the flag under the new one.
const view = { loading: false };
let controller;
const get = (signal) => require("node:timers/promises").setTimeout(20, "rows", { signal });
exports.search = async function () {
  controller?.abort();
  controller = new AbortController();
  view.loading = true;
  view.rows = await get(controller.signal);
  view.loading = false;
};
exports.search().catch(() => console.log("first aborted, loading:", view.loading));
exports.search().then(() => console.log(view));
