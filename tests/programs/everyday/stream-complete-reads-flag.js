// The `complete` handler runs before `finalize()`, and reads the flag that `next` has lowered.
const { of, first } = require("rxjs");
class Page {
  loading = false;
  open() {
    this.loading = true;
    of(1, 2).pipe(first()).subscribe({
      next: (item) => {
        this.item = item;
        this.loading = false;
      },
      error: (error) => console.log(error.message),
      complete: () => console.log("complete", this.loading),
    });
  }
}
new Page().open();
