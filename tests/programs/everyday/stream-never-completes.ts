// The stream stays open after its first value, so `finalize()` would never lower the flag.
import { BehaviorSubject, map } from "rxjs";
const store = new BehaviorSubject(1);
export class Page {
  loading = false;
  item = 0;
  open() {
    this.loading = true;
    store.pipe(map((n) => n * 2)).subscribe({
      next: (item) => {
        this.item = item;
        this.loading = false;
      },
      error: (error) => console.log(error.message),
    });
  }
}
const page = new Page();
page.open();
console.log(page.item, page.loading);
