import { parentPort } from "node:worker_threads";
import { type Task, runTask } from "./tasks";

parentPort?.on("message", (task: Task) => {
  parentPort?.postMessage(runTask(task));
});
