// The opening lines assert that a field is set, and the body counts on that to compile.
import assert from "node:assert";
class Repo {
  db?: { run(sql: string): Promise<void> };
  busy = false;
  async add() {
    assert(this.db);
    this.busy = true;
    try {
      await this.db.run("add");
    } finally {
      this.busy = false;
    }
  }
  async drop() {
    assert(this.db);
    this.busy = true;
    try {
      await this.db.run("drop");
    } finally {
      this.busy = false;
    }
  }
  async list() {
    assert(this.db);
    this.busy = true;
    try {
      await this.db.run("list");
    } finally {
      this.busy = false;
    }
  }
}
const repo = new Repo();
repo.db = { run: async (sql) => console.log(sql, repo.busy) };
void repo.add();
