// Two flags are lowered in an order that their setters show.
const setLoading = (on) => console.log("loading", on);
const setSaving = (on) => console.log("saving", on);
async function post(body) { if (!body) throw new Error("empty"); console.log("post"); }
async function submit(body) {
  setLoading(true);
  setSaving(true);
  await post(body);
  setLoading(false);
  setSaving(false);
  console.log("done");
}
submit("x");
module.exports = { post };
