// A type that is declared between the two ends is used after them.
class Report {
  busy = false;
  async build() {
    this.busy = true;
    const raw = await read("[1]");
    type Row = number;
    this.busy = false;
    console.log((raw as Row[]).length, this.busy);
  }
  async check() {
    this.busy = true;
    const raw = await read("[2]");
    this.busy = false;
    const copy: typeof raw = raw;
    console.log(copy);
  }
}
async function read(text: string): Promise<unknown> { if (!text) throw new Error("empty"); return JSON.parse(text); }
const report = new Report();
void report.build().then(() => report.check());
