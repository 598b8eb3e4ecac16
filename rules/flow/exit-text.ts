import { T, isLoop, lastName } from "../syntax/ast";
import type { Exit } from "./exits";

/** Completes "stays open ...": how an exit is taken, and on which line. */
export function describeExit({ kind, node }: Exit): string {
  const line = `line ${String(kind === "end" ? node.loc.end.line : node.loc.start.line)}`;
  switch (kind) {
    case "await":
      return `if the ${node.type === T.YieldExpression ? "yield" : "await"} on ${line} rejects`;
    case "rejection":
      return `if the promise on ${line} rejects`;
    case "yield":
      return `if the generator is abandoned at the yield on ${line}`;
    case "call": {
      const callee = "callee" in node ? lastName(node.callee) : undefined;
      const call =
        callee === undefined
          ? "the call"
          : `'${node.type === T.NewExpression ? "new " : ""}${callee}()'`;
      return `if ${call} on ${line} throws`;
    }
    case "end":
      return `on a path that reaches the end of the ${isLoop(node) ? "loop body" : "function"} on ${line}`;
    default:
      return `after the ${kind} on ${line}`;
  }
}
