export class Counter {
  private notifying = false;
  calls = 0;

  notify(listener: () => void): void {
    if (this.notifying) return;
    this.notifying = true;
    try {
      this.calls += 1;
      listener();
    } finally {
      this.notifying = false;
    }
  }
}

let started = false;

export function start(log: string[]): void {
  if (started) return;
  started = true;
  log.push("started");
}

export class Lock {
  held = false;

  acquire(): void {
    this.held = true;
  }

  release(): void {
    this.held = false;
  }
}

export function locked(lock: Lock, work: () => void): void {
  lock.acquire();
  try {
    work();
  } finally {
    lock.release();
  }
}

export const uploads = { busy: false };

export async function upload(send: () => Promise<void>): Promise<void> {
  if (uploads.busy) return;
  uploads.busy = true;
  await send();
  uploads.busy = false;
}

export function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error("Cannot load the job.");
  }
}
