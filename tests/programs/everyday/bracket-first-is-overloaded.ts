// The scope method could land between a method's overloads and its body.
class Store {
  private loading = false;
  get(id: number): Promise<string>;
  get(id: number[]): Promise<string[]>;
  async get(id: number | number[]): Promise<string | string[]> {
    this.loading = true;
    try {
      return await this.send(`get ${id}`);
    } finally {
      this.loading = false;
    }
  }
  async put(id: number) {
    this.loading = true;
    try {
      await this.send(`put ${id}`);
    } finally {
      this.loading = false;
    }
  }
  async drop(id: number) {
    this.loading = true;
    try {
      await this.send(`drop ${id}`);
    } finally {
      this.loading = false;
    }
  }
  private async send(line: string) { return `${line} ${this.loading}`; }
}
new Store().get(1).then(console.log);
