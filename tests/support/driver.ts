import { setImmediate } from "node:timers/promises";
import { compile } from "./programs";

const GLOBALS = ["work", "wait", "request", "beginBatch", "endBatch", "lock"];

function describeError(error) {
  return error instanceof Error ? `${error.name}: ${error.message}` : JSON.stringify(error);
}

/**
 * Runs a script of calls against two instances of a module's class, and returns all that can be seen.
 * `work()`, `wait()` and `request()` are the module's unknown code. The one with the number `failAt` fails, and
 * those with a number in `reenterAt` first make the next call of the script themselves.
 */
export async function trace(load, className, { calls, failAt = -1, reenterAt = [] }) {
  const events = [];
  const results = [];
  const waiting = [];
  const queue = [...calls];
  let steps = 0;

  const callNext = () => {
    const { instance = 0, method, args = [] } = queue.shift();
    const slot = results.push("pending") - 1;
    try {
      const result = objects[instance][method](...args);
      if (!(result instanceof Promise)) results[slot] = ["returned", structuredClone(result)];
      else {
        result.then(
          (value) => (results[slot] = ["resolved", value]),
          (error) => (results[slot] = ["rejected", describeError(error)]),
        );
      }
      // A shared fallback would show this change in the next result.
      if (Array.isArray(result)) result.push("changed by the caller");
    } catch (error) {
      results[slot] = ["threw", describeError(error)];
    }
  };
  const step = (name, args) => {
    const number = steps++;
    events.push([name, ...args]);
    if (reenterAt.includes(number) && queue.length > 0) callNext();
    return number === failAt ? new Error(`failure ${number}`) : undefined;
  };
  const note =
    (name) =>
    (...args) =>
      void events.push([name, ...args]);
  const wait = (...args) => {
    const failure = step("wait", args);
    return new Promise((resolve, reject) =>
      waiting.push(() => (failure ? reject(failure) : resolve(7))),
    );
  };
  const module = load({
    work(...args) {
      const failure = step("work", args);
      if (failure) throw failure;
      return steps;
    },
    wait,
    request: wait,
    beginBatch: note("begin"),
    endBatch: note("end"),
    lock: { acquire: async () => note("acquire")(), release: async () => note("release")() },
  });
  const objects = [new module[className](), new module[className]()];

  while (queue.length > 0 || waiting.length > 0) {
    if (queue.length > 0 && !(queue[0].afterOthers && waiting.length > 0)) callNext();
    else waiting.shift()();
    await setImmediate();
  }
  return { events, results };
}

export function loader(text, compilerOptions) {
  return compile(text, GLOBALS, compilerOptions);
}

export const DECLARATIONS = `declare function work(...args: unknown[]): number;
declare function wait(...args: unknown[]): Promise<number>;
declare function request(...args: unknown[]): Promise<number>;
declare function beginBatch(): void;
declare function endBatch(): void;
declare const lock: { acquire(): Promise<void>; release(): Promise<void> };
`;
