// The handler lowers the flag first and then loads the next page.
class List {
  loading = false;
  load(page) {
    if (this.loading) return;
    this.loading = true;
    get(page)
      .then((rows) => {
        this.loading = false;
        console.log(rows);
        if (page < 3) this.load(page + 1);
      })
      .catch((error) => console.log(error.message));
  }
}
async function get(page) { if (page === 3) throw new Error("no more"); return [page]; }
new List().load(1);
module.exports = { List };
