// `finalize()` runs after the observer, which has lowered the flag before it renders.
import { from, take } from "rxjs";
async function get(id: number) { if (id < 0) throw new Error("gone"); return id; }
export class Page {
  loading = false;
  open(id: number) {
    this.loading = true;
    from(get(id)).pipe(take(1)).subscribe((item) => {
      this.loading = false;
      console.log("render", item, this.loading);
    });
  }
  save(id: number) {
    this.loading = true;
    from(get(id)).pipe(take(1)).subscribe({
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
setImmediate(() => { page.save(2); setImmediate(() => console.log(page.loading)); });
