// The value of the chain must get through a new `.finally()`.
let loading = false;
const get = async (id) => { if (id < 0) throw new Error("gone"); return { id }; };
function load(id) {
  loading = true;
  return get(id).then((item) => {
    console.log("got", item, loading);
    loading = false;
    return item.id;
  });
}
load(1).then((id) => console.log(id, loading));
module.exports = { load };
