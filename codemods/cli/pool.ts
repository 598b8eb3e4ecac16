import os from "node:os";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { tuneForRules } from "./engine-tuning";
import { type Task, type TaskResult, runTask } from "./tasks";

/** A thread needs some seconds to load and warm up, which less source than this does not repay. */
const BYTES_PER_THREAD = 2_000_000;
const MAX_CORES = 4;
/** Less source than this is done before the engine would optimise much. */
const BYTES_FOR_TUNING = 200_000;

type Entry = [index: number, task: Task];

function threadsFor(bytes: number): number {
  return Math.min(os.availableParallelism(), MAX_CORES, Math.floor(bytes / BYTES_PER_THREAD));
}

/** Runs tasks on this thread and, when there is enough work, on the other cores too. */
export async function runTasks(tasks: Task[], onDone: () => void): Promise<TaskResult[]> {
  const results: TaskResult[] = [];
  const bytes = tasks.reduce((sum, { job }) => sum + job.text.length, 0);
  if (bytes > BYTES_FOR_TUNING) tuneForRules();
  const threads = Math.max(threadsFor(bytes), 1);
  // Neighbours import the same files, so each thread keeps to one stretch while that lasts.
  const size = Math.ceil(tasks.length / threads);
  const entries = [...tasks.entries()];
  const stretches = Array.from({ length: threads }, (_, n) =>
    entries.slice(n * size, (n + 1) * size),
  );

  async function drain(own: Entry[], run: (task: Task) => Promise<TaskResult>): Promise<void> {
    const take = (): Entry | undefined =>
      own.pop() ?? stretches.find(({ length }) => length > 0)?.shift();
    for (let next = take(); next; next = take()) {
      const [index, task] = next;
      results[index] = await run(task);
      onDone();
    }
  }

  async function onWorker(own: Entry[]): Promise<void> {
    const worker = new Worker(path.join(__dirname, "task-worker.js"));
    const waiting: { resolve: (result: TaskResult) => void; reject: (error: unknown) => void }[] =
      [];
    worker.on("message", (result: TaskResult) => waiting.shift()?.resolve(result));
    worker.on("error", (error) => {
      for (const { reject } of waiting) reject(error);
    });
    const send = (task: Task): Promise<TaskResult> =>
      new Promise((resolve, reject) => {
        waiting.push({ resolve, reject });
        worker.postMessage(task);
      });
    try {
      // Several tasks are under way at once, so that the worker is busy while this thread is.
      await Promise.all(Array.from({ length: 8 }, () => drain(own, send)));
    } finally {
      await worker.terminate();
    }
  }

  const [first = [], ...others] = stretches;
  const workers = others.map(onWorker);
  const here = drain(first, async (task) => {
    await setImmediate();
    return runTask(task);
  });
  await Promise.all([here, ...workers]);
  return results;
}
