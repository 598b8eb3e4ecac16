// The second caller is turned away at once, while the first is still connecting.
export class Db {
  #connected = false;
  async connect(url: string) {
    if (!this.#connected) {
      this.#connected = true;
      await new Promise((resolve) => setTimeout(resolve, 1));
      console.log("connected", url);
    }
  }
}
const db = new Db();
void db.connect("a").then(() => console.log("first"));
void db.connect("b").then(() => console.log("second"));
