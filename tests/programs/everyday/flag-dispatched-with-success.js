// The reset also announces success, and must not follow a failure.
const dispatch = (action) => console.log(action.type);
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
exports.load = async function (id) {
  dispatch({ type: "LOAD_START", loading: true });
  await get(id);
  dispatch({ type: "LOAD_SUCCESS", loading: false });
};
exports.load(1).then(() => exports.load(-1)).catch((error) => console.log(error.message));
