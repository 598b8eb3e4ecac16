// The returned snapshot is taken after the reset, and shows it.
const state = { loading: false, rows: [] };
async function get(id) { if (!id) throw new Error("no id"); return [id]; }
async function load(id) {
  const current = state;
  current.loading = true;
  const rows = await get(id);
  current.loading = false;
  return { ...current, rows };
}
async function describe(target, id) {
  target.loading = true;
  const rows = await get(id);
  target.loading = false;
  return `${rows.length} ${target.status}`;
}
const view = { loading: false, get status() { return this.loading ? "busy" : "idle"; } };
load(1).then(console.log).then(() => describe(view, 2)).then(console.log);
module.exports = { get };
