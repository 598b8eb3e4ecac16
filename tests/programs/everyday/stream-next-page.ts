// The observer lowers the flag and starts the next request, which a late `finalize()` would unlock.
import { take, timer } from "rxjs";
export class Pager {
  loading = false;
  load(page: number): void {
    if (this.loading) return console.log("skipped", page);
    this.loading = true;
    timer(1).pipe(take(1)).subscribe({
      next: () => {
        console.log("page", page);
        this.loading = false;
        if (page === 1) { this.load(2); queueMicrotask(() => this.load(9)); }
      },
      error: (error) => console.log(error.message),
    });
  }
}
new Pager().load(1);
