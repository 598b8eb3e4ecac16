// The error handler lowers the flag and tries again, and the first try's `finalize()` would lower it under the second.
import { defer, take } from "rxjs";
let tries = 0;
async function get() { await new Promise(setImmediate); if (++tries === 1) throw new Error("flaky"); console.log("second try", page.loading); }
export class Page {
  loading = false;
  open() {
    this.loading = true;
    defer(get).pipe(take(1)).subscribe({
      next: () => {
        console.log("opened");
        this.loading = false;
      },
      error: () => this.open(),
    });
  }
}
const page = new Page();
page.open();
