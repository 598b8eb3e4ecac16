import os from "node:os";
import path from "node:path";
import { Worker } from "node:worker_threads";
import { type Task, type TaskResult, runTask } from "./tasks";

/** A thread needs about a second to load and warm up, which less source than this does not repay. */
const BYTES_PER_THREAD = 1_000_000;
const MAX_THREADS = 4;
/** Syntax trees die young, and a larger nursery spares copying them. */
const LIMITS = { maxYoungGenerationSizeMb: 96 };

/** Runs tasks on this thread or, when there is enough work, on several. */
export async function runTasks(tasks: Task[], onDone: () => void): Promise<TaskResult[]> {
  const results: TaskResult[] = [];
  const queue = tasks.map((task, index) => ({ task, index }));
  const bytes = tasks.reduce((sum, { job }) => sum + job.text.length, 0);
  const threads = Math.min(os.availableParallelism(), MAX_THREADS, bytes / BYTES_PER_THREAD);

  async function drain(run: (task: Task) => Promise<TaskResult>): Promise<void> {
    for (let next = queue.pop(); next; next = queue.pop()) {
      results[next.index] = await run(next.task);
      onDone();
    }
  }

  async function onWorker(): Promise<void> {
    const worker = new Worker(path.join(__dirname, "task-worker.js"), { resourceLimits: LIMITS });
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
      // Two tasks are under way at once, so that the worker never waits for a message.
      await Promise.all([drain(send), drain(send)]);
    } finally {
      await worker.terminate();
    }
  }

  if (threads >= 2) await Promise.all(Array.from({ length: Math.floor(threads) }, onWorker));
  else await drain((task) => Promise.resolve(runTask(task)));
  return results;
}
