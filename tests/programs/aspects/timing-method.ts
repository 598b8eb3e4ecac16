// The report comes after the work and before the caller, with the call's `this` and arguments.
let now = 0;
Date.now = () => (now += 10);
export class Index {
  name = "main";
  async rebuild(why: string): Promise<number> {
    const start = Date.now();
    const count = await Promise.resolve(why.length);
    console.log(`${this.name} ${why} took ${Date.now() - start} ms`);
    return count;
  }
}
void new Index().rebuild("stale").then(console.log);
