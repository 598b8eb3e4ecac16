// The flag is the id of the row in work, and is cleared before the list is shown.
const setDeletingId = (id) => console.log("deleting", id);
async function remove(id) { if (id < 0) throw new Error("gone"); }
exports.onDelete = async (id) => {
  setDeletingId(id);
  await remove(id);
  setDeletingId(null);
  console.log("refresh");
};
exports.onDelete(1);
