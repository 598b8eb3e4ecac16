// The class is removed on the way out, ahead of the next line.
const panel = { classList: { add: (name) => console.log("+", name), remove: (...names) => console.log("-", names) } };
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
exports.open = async function (id) {
  panel.classList.add("loading");
  const item = await get(id);
  panel.classList.remove("loading");
  console.log(item);
};
exports.open(1);
