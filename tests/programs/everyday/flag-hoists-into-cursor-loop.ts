// A value that feeds its own next call has no inferred type once it is a `let`.
class Pager {
  loading = false;
  async all() {
    let cursor = 0;
    do {
      this.loading = true;
      const page = await fetchPage(cursor);
      this.loading = false;
      console.log(page.rows, this.loading);
      cursor = page.next;
    } while (cursor > 0);
  }
}
async function fetchPage(cursor: number) {
  if (cursor > 5) throw new Error("too far");
  return { rows: [cursor], next: cursor < 1 ? 1 : 0 };
}
void new Pager().all();
