import { parentPort } from "node:worker_threads";
import { holdProjectStill } from "../../rules/project/config-files";
import { type Task, runTask } from "./tasks";

holdProjectStill();
parentPort?.on("message", (task: Task) => {
  parentPort?.postMessage(runTask(task));
});
