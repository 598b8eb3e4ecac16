// `finalize()` runs after the observer, which has lowered the flag before it renders.
const { from } = require("rxjs");
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
class Page {
  loading = false;
  open(id) {
    this.loading = true;
    from(get(id)).subscribe((item) => {
      this.loading = false;
      console.log("render", item, this.loading);
    });
  }
  save(id) {
    this.loading = true;
    from(get(id)).subscribe({
      next: (item) => {
        console.log("saved", item, this.loading);
        this.loading = false;
      },
      error: (error) => console.log(error.message),
    });
  }
}
const page = new Page();
page.open(1);
setImmediate(() => page.save(2));
setTimeout(() => console.log(page.loading), 30);
