// The `catch` lowers the flag before it reports, and the report shows it.
class Store {
  loading = false;
  report(what) { console.log(what, this.loading); }
  async load(id) {
    this.loading = true;
    const url = await resolve(id);
    try {
      await resolve(url - 1);
      this.loading = false;
      this.report("loaded");
    } catch {
      this.loading = false;
      this.report("failed");
    }
  }
}
async function resolve(id) { if (!id) throw new Error("no id"); return id; }
const store = new Store();
store.load(2).then(() => store.load(1));
module.exports = { Store };
