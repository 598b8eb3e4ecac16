import os from "node:os";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { type Task, type TaskResult, runTask } from "./tasks";

/** A thread needs about a second to load and warm up, which less source than this does not repay. */
const BYTES_PER_THREAD = 2_000_000;
const MAX_CORES = 4;

function threadsFor(tasks: Task[]): number {
  const bytes = tasks.reduce((sum, { job }) => sum + job.text.length, 0);
  return Math.min(os.availableParallelism(), MAX_CORES, Math.floor(bytes / BYTES_PER_THREAD));
}

/** Runs tasks on this thread and, when there is enough work, on the other cores too. */
export async function runTasks(tasks: Task[], onDone: () => void): Promise<TaskResult[]> {
  const results: TaskResult[] = [];
  const queue = tasks.map((task, index) => ({ task, index }));
  const threads = threadsFor(tasks);

  async function drain(run: (task: Task) => Promise<TaskResult>): Promise<void> {
    for (let next = queue.pop(); next; next = queue.pop()) {
      results[next.index] = await run(next.task);
      onDone();
    }
  }

  async function onWorker(): Promise<void> {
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
      await Promise.all(Array.from({ length: 8 }, () => drain(send)));
    } finally {
      await worker.terminate();
    }
  }

  const workers = Array.from({ length: Math.max(threads - 1, 0) }, onWorker);
  const here = drain(async (task) => {
    await setImmediate();
    return runTask(task);
  });
  await Promise.all([here, ...workers]);
  return results;
}
