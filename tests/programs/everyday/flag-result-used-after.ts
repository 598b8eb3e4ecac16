// A value that is declared under the flag is used after the reset, with its type.
class Page {
  loading = false;
  async open(id: number) {
    this.loading = true;
    const { title, tags = [] } = await load(id);
    const [first, ...others] = tags;
    this.loading = false;
    console.log(title.length, first, others, this.loading);
  }
}
async function load(id: number): Promise<{ title: string; tags?: string[] }> {
  if (id < 0) throw new Error("no such page");
  return { title: "t", tags: ["a", "b"] };
}
void new Page().open(1);
