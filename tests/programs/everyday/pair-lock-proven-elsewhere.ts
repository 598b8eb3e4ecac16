// The project releases the lock in a `finally` elsewhere, and waiters still run in their order.
class Mutex {
  private last = Promise.resolve();
  acquire(): Promise<() => void> {
    const before = this.last;
    let release = () => {};
    this.last = new Promise((resolve) => (release = resolve));
    return before.then(() => release);
  }
}
const mutex = new Mutex();
let balance = 0;
async function write(amount: number) { await new Promise(setImmediate); if (amount > 99) throw new Error("limit"); return (balance += amount); }
export async function deposit(amount: number) {
  const release = await mutex.acquire();
  try {
    console.log("deposit", await write(amount));
  } finally {
    release();
  }
}
export async function withdraw(amount: number) {
  const release = await mutex.acquire();
  const left = await write(-amount);
  release();
  console.log("withdraw", left);
}
void Promise.all([deposit(5), withdraw(2), deposit(1)]);
