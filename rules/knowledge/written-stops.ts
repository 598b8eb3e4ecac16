/** How to spell the stop of a known handle, in code that has none to copy. */
export interface WrittenStop {
  /** A method of the handle, a function beside the start that takes it, or the handle itself. */
  form: "method" | "function" | "call";
  name: string;
  isAsync?: boolean;
}

const method = (name: string): WrittenStop => ({ form: "method", name });
const awaited = (name: string): WrittenStop => ({ ...method(name), isAsync: true });

/** By the start's name, with `await` ahead of it where the start is awaited. */
export const WRITTEN_STOPS: Readonly<Record<string, WrittenStop>> = {
  "await open": awaited("close"),
  openSync: { form: "function", name: "closeSync" },
  startSpan: method("end"),
  startInactiveSpan: method("end"),
  "await connect": method("release"),
  "await getConnection": method("release"),
  "await createConnection": awaited("end"),
  Client: awaited("end"),
  Database: method("close"),
  PrismaClient: awaited("$disconnect"),
  startSession: awaited("endSession"),
  "await startSession": awaited("endSession"),
  createQueryRunner: awaited("release"),
  "await acquire": { form: "call", name: "release" },
  "await launch": awaited("close"),
  "await launchPersistentContext": awaited("close"),
};
