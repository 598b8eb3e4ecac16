// The `catch` stays, a skipped call resolves, and a later call runs.
class Feed {
  // Set while a page is on its way.
  private loading = false;
  items: string[] = [];
  async more(page: number) {
    if (this.loading) return;
    this.loading = true;
    try {
      const rows = await fetchPage(page);
      this.items.push(...rows);
    } catch (error) {
      console.log("failed", String(error));
    } finally {
      this.loading = false;
    }
  }
}
async function fetchPage(page: number) {
  await new Promise((resolve) => setTimeout(resolve, 1));
  if (page === 3) throw new Error("no such page");
  return [`row ${page}`];
}
(async () => {
  const feed = new Feed();
  await Promise.all([feed.more(1), feed.more(2)]);
  await feed.more(3);
  await feed.more(4);
  console.log(feed.items);
})();
