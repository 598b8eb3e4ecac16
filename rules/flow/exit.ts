import type { Node } from "../syntax/ast";
import type { Failure } from "./failures";
import type { Followed } from "./releases";

/** A `rejection` is that of a chain's promise, and an `error` that of a stream. */
export type ExitKind =
  Failure | "throw" | "rejection" | "error" | "return" | "break" | "continue" | "end";

/** A way out that leaves a duty open. */
export interface Exit {
  kind: ExitKind;
  node: Node;
  /** The `catch` or the error handler that takes the failure, and goes on without the release. */
  caughtBy?: Node | undefined;
  /** For an exit in a `catch`, or just after one: the clearest failure that leads there. */
  enteredBy?: Exit | undefined;
  /** The callback or helper that it leaves, if that is not the function of the start. */
  within?: Followed | undefined;
}

export function isFailure({ kind }: Exit): boolean {
  return kind !== "return" && kind !== "break" && kind !== "continue" && kind !== "end";
}
