// The reset names the handler's own parameter, which is not there outside it.
async function save(row) { if (!row.id) throw new Error("no id"); return row; }
function submit(row) {
  row.saving = true;
  return save(row).then((row) => {
    console.log("saved", row.id);
    row.saving = false;
  });
}
const row = { id: 1, saving: false };
submit(row).then(() => console.log(row.saving));
module.exports = { save };
