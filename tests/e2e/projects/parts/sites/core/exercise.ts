import { Counter, Lock, locked, parse, start, upload, uploads } from "./jobs/sites";

function thrownBy(work: () => unknown): unknown {
  try {
    work();
  } catch (error) {
    return error;
  }
  return undefined;
}

/** Runs every planted site, and says what came of it. */
export async function exercise(): Promise<Record<string, unknown>> {
  const counter = new Counter();
  counter.notify(() => counter.notify(() => undefined));
  counter.notify(() => undefined);

  const log: string[] = [];
  start(log);
  start(log);

  const lock = new Lock();
  const held: boolean[] = [];
  thrownBy(() =>
    locked(lock, () => {
      held.push(lock.held);
      throw new Error("The work failed.");
    }),
  );
  held.push(lock.held);

  await upload(() => Promise.reject(new Error("Offline."))).catch(() => undefined);
  const { cause } = thrownBy(() => parse("{")) as { cause?: unknown };
  return {
    calls: counter.calls,
    starts: log.length,
    held,
    stuck: uploads.busy,
    hasCause: cause !== undefined,
  };
}
