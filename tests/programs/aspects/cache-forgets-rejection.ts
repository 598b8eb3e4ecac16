// A rejected promise is dropped, so that the caller's retry connects anew.
export class Db {
  private connection: Promise<number> | undefined;
  private tries = 0;
  connect(): Promise<number> {
    this.connection ??= this.dial().catch((error) => {
      this.connection = undefined;
      throw error;
    });
    return this.connection;
  }
  private async dial() { if (++this.tries < 2) throw new Error("refused"); return this.tries; }
}
const db = new Db();
void db.connect().catch(() => db.connect()).then(async (n) => console.log(n, await db.connect()));
