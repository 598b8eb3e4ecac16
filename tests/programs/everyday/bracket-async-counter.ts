// Overlapping calls count up and down, and each caller sees the count after its own stop.
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
class Client {
  #pending = 0;
  get pending() { return this.#pending; }
  /** Reads one. */
  async read() {
    this.#pending++;
    try {
      await sleep(1);
    } finally {
      this.#pending--;
    }
  }
  write = async () => {
    this.#pending++;
    try {
      await sleep(60);
    } finally {
      this.#pending--;
    }
  };
  async ping() {
    this.#pending++;
    try {
      return sleep(1);
    } finally {
      this.#pending--;
    }
  }
}
const client = new Client();
const { write } = client;
for (const call of [client.read(), write(), client.ping()]) void call.then(() => console.log(client.pending));
console.log(client.pending);
