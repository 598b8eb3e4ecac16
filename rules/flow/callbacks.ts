import {
  ERROR_PARAMETER,
  KEEPS_CALLBACK,
  REPEATS_CALLBACK,
  RUNS_IN_SCOPE,
} from "../knowledge/callback-roles";
import { type FunctionNode, type Node, T, callTaking, lastName, outermost } from "../syntax/ast";
import { isOutcomeHandler } from "./outcome-handlers";
import { isChainLink } from "./promise-uses";
import { observesStream } from "./streams";

/**
 * - `link`: a handler of a promise chain.
 * - `observer`: a handler of a stream.
 * - `outcome`: one of a call's options, for its success, its failure or both.
 * - `reply`: called once, later, with an error or a result.
 * - `scope`: called once, as part of the call that is given it.
 */
export type CallbackRole = "link" | "observer" | "outcome" | "reply" | "scope";

export function isExecutor(fn: Node): boolean {
  const promise = callTaking(fn);
  return promise?.type === T.NewExpression && lastName(promise.callee) === "Promise";
}

/** When a function that is handed to a call runs. Nothing where it may run never, or many times. */
export function roleOf(
  given: Node,
  fn: FunctionNode,
  takesAnyReply: boolean,
): CallbackRole | undefined {
  if (observesStream(given)) return "observer";
  if (isOutcomeHandler(given)) return "outcome";
  const taker = callTaking(given);
  if (!taker || fn.generator) return undefined;
  if (isChainLink(taker)) return "link";
  const name = lastName(taker.callee) ?? "";
  if (isExecutor(given) || RUNS_IN_SCOPE.test(name)) return "scope";
  if (REPEATS_CALLBACK.test(name) || taker.arguments.at(-1) !== outermost(given)) return undefined;
  const [first] = fn.params;
  const isReply =
    first &&
    (ERROR_PARAMETER.test(lastName(first) ?? "") ||
      (takesAnyReply && given === fn && !KEEPS_CALLBACK.test(name)));
  return isReply ? "reply" : undefined;
}
