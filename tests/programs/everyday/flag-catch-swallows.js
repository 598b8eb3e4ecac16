// The reset moves out of the `try`, and the `catch` still sets its message.
const view = { loading: false, error: "" };
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
async function open(id) {
  try {
    view.loading = true;
    view.item = await get(id); // may take a while
    view.loading = false;
  } catch (error) {
    view.error = error.message;
  }
  console.log(view.item, view.error);
}
open(1).then(() => console.log(view.loading)).then(() => open(-1));
module.exports = { get };
