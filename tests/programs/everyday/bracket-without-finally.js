// Only failures may change when a bracket without `finally` is written once.
let loading = false;
const get = async (path) => { await new Promise(setImmediate); console.log(path, loading); return JSON.parse("[1]"); };
async function users() {
  loading = true;
  const rows = await get("users");
  loading = false;
  return rows;
}
async function teams() {
  loading = true;
  const rows = await get("teams");
  loading = false;
  return rows;
}
async function roles() {
  loading = true;
  const rows = await get("roles");
  loading = false;
  return rows;
}
users().then(teams).then(roles).then((rows) => console.log(rows, loading));
module.exports = { users };
