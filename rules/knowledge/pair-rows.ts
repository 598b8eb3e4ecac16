/**
 * Where the stop finds what it stops:
 * - `receiver`: `t.start()` and `t.stop()`, or two free functions.
 * - `label`: the same, and both are given the same first argument.
 * - `result`: `x.end()`, `close(x)` or `x()`, for the `x` that the start returned.
 */
export type PairShape = "receiver" | "label" | "result";

export interface PairSpec {
  stops: readonly string[];
  shapes: readonly PairShape[];
  /** Stops that publish work or announce success, and so never move onto a failed path. */
  publishing?: readonly string[];
  /** The stops that the library documents as right after a failure. Only these are moved by a fix. */
  afterFailure?: readonly string[];
  /** For a stop that publishes, the stop that takes its place after a failure. */
  rollbacks?: Readonly<Record<string, string>>;
  /** Calls on the receiver that end it along with something larger. They are no sign of a pair. */
  endedBy?: readonly string[];
  /** The result may be a function that releases. */
  releaser?: boolean;
  /** The two balance on every path, so even a branch that skips the stop is a leak. */
  strict?: boolean;
  /** A start with no stop at all is a leak, unless its handle is handed on. */
  scoped?: boolean;
  /** A start with no stop in its file is most likely a leak, though the result may be meant to last. */
  expectsStop?: boolean;
  /** The handle is the first parameter of the last argument. */
  lendsToCallback?: boolean;
  /** The result holds nothing until this method of it has succeeded. */
  opensBy?: string;
  /** The result is a task, and this property of it gives a second handle to the same thing. */
  yieldedBy?: string;
  /** What a missed stop leaves behind, as a clause. */
  leaves?: string;
  /** Later work waits for it, or inherits it, so that one miss is too many. */
  blocks?: boolean;
  /** When that costs little. */
  minor?: "always" | "after a failure";
}

/** A row with neither `module` nor `receiver` goes by the name of its start alone. */
export interface KnownPair extends PairSpec {
  /** The names of the calls. `new` stands for any class of the module. */
  starts: readonly string[];
  /** The callee is traced to a module that matches. */
  module?: RegExp;
  /** The module and the names on the way match too, joined by dots: `pg.Pool.connect`. */
  through?: RegExp;
  /** Where the library cannot be traced, the receiver's name matches. */
  receiver?: RegExp;
  /** The start returns its receiver, so the name that the result gets counts too. */
  returnsReceiver?: boolean;
  /** A match by the receiver's name counts only if the result is used for such a method. */
  usedFor?: RegExp;
}

export const handle = { shapes: ["result"], strict: true, scoped: true } as const;
export const result = { shapes: ["result"] } as const;
export const balanced = { shapes: ["receiver"], strict: true } as const;

/** Stops that only let go, and so are as right after a failure as after a success. */
export function lettingGo(...stops: string[]): Pick<PairSpec, "stops" | "afterFailure"> {
  return { stops, afterFailure: stops };
}
