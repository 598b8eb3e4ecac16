import { type Node, T, isLoop, isRoutine, lastName, lineOf, unwrap } from "../syntax/ast";
import { type Exit, isFailure } from "./exit";
import type { Cause } from "./failures";

function nameOfCall(node: Node | null | undefined): string | undefined {
  const call = node && unwrap(node);
  const name = call && "callee" in call ? lastName(call.callee) : undefined;
  return name && `${call?.type === T.NewExpression ? "new " : ""}${name}()`;
}

function failureAt({ kind, node }: Exit): string {
  const line = lineOf(node);
  switch (kind) {
    case "await": {
      const work =
        node.type === T.AwaitExpression || node.type === T.YieldExpression
          ? nameOfCall(node.argument)
          : undefined;
      return `${work ?? (node.type === T.YieldExpression ? "the yield" : "the await")} on ${line} rejects`;
    }
    case "rejection":
      return `${nameOfCall(node) ?? "the promise"} on ${line} rejects`;
    case "error":
      return `the stream on ${line} fails`;
    case "yield":
      return `the generator is abandoned at the yield on ${line}`;
    default:
      return `${nameOfCall(node) ?? "the call"} on ${line} throws`;
  }
}

/** Completes "stays open ...": how an exit is taken, on which line, and where its failure comes from. */
export function describeExit(exit: Exit, cause?: Cause): string {
  const { kind, node, caughtBy } = exit;
  if (kind === "end") {
    const part = isLoop(node) ? "loop body" : isRoutine(node) ? "function" : "chain";
    return `on a path that reaches the end of the ${part} on line ${String(node.loc.end.line)}`;
  }
  if (kind === "throw" || !isFailure(exit)) return `after the ${kind} on ${lineOf(node)}`;
  if (caughtBy) {
    const handler = caughtBy.type === T.CatchClause ? "catch" : "error handler";
    return `if ${failureAt(exit)}, as the ${handler} on ${lineOf(caughtBy)} leaves it so`;
  }
  return withCause(`if ${failureAt(exit)}`, cause);
}

/** A call that is its own source needs no more words. */
export function withCause(failure: string, cause: Cause | undefined): string {
  return cause?.text ? `${failure}, which it does when ${cause.text}` : failure;
}
