// The class gains a disposer, which has to call the `close()` of a subclass.
import { EOL } from "node:os";
class Session {
  protected lines: string[] = [];
  add(line: string) { this.lines.push(line); }
  async close() { await new Promise(setImmediate); console.log(this.lines.join(EOL)); }
}
class Loud extends Session {
  override async close() { console.log("loud"); await super.close(); }
}
async function one() {
  const session = new Session();
  try {
    session.add("one");
  } finally {
    await session.close();
  }
}
async function two() {
  const session = new Session();
  try {
    session.add("two");
    throw new Error("failed");
  } catch (error) {
    session.add(String(error));
  } finally {
    await session.close();
  }
}
async function three() {
  const session = new Loud();
  try {
    session.add("three");
  } finally {
    await session.close();
  }
}
void one().then(two).then(three).then(() => console.log("end"));
