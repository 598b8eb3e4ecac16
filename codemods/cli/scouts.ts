import { fork } from "node:child_process";
import path from "node:path";
import type { Reliance } from "../../rules/project/reliance";
import type { Subject } from "../first-look";

/** Whether a file is clean. For a traced one that is, what that rests on. */
export type Sighting = boolean | Reliance;

const BATCH_SIZE = 40;

/**
 * Sorts out the files that need no full run. The scouts are processes, because their parser is native:
 * where it is not installed, or runs out of stack, a scout dies. Its files get no verdict, and so the full run.
 */
export async function findClean(
  subjects: Subject[],
  scouts: number,
): Promise<(Sighting | undefined)[]> {
  const verdicts = subjects.map((): Sighting | undefined => undefined);
  let taken = 0;

  function scout(): Promise<void> {
    const child = fork(path.join(__dirname, "scout-process.js"), {
      // Each tree is garbage at once. In a young generation this large, few of them are ever copied.
      execArgv: ["--max-semi-space-size=64", "--min-semi-space-size=64"],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    let first = 0;
    const sendBatch = (): void => {
      [first, taken] = [taken, taken + BATCH_SIZE];
      if (first < subjects.length) child.send(subjects.slice(first, taken));
      else child.kill();
    };
    child.on("spawn", sendBatch).on("message", (answers: Sighting[]) => {
      verdicts.splice(first, answers.length, ...answers);
      sendBatch();
    });
    return new Promise((resolve) => {
      child.on("exit", resolve).on("error", () => {
        child.kill();
        resolve();
      });
    });
  }

  await Promise.all(Array.from({ length: scouts }, scout));
  return verdicts;
}
