// A hoisted name shadows one of the module's, which the code above the start cannot see anyway.
const rows = "module";
let loading = false;
async function query() { return JSON.parse("[1]"); }
async function show(fresh) {
  if (fresh) {
    loading = true;
    const rows = await query(), count = rows.length;
    loading = false;
    console.log(rows, count);
  }
  console.log(rows, loading);
}
async function count() {
  loading = true;
  const rows = await fetchRows();
  loading = false;
  return () => rows.length;
}
async function fetchRows() { if (process.env.DOWN) throw new Error("down"); return query(); }
show(true).then(count).then((size) => console.log(size()));
module.exports = { query };
