import {
  type FunctionNode,
  type Node,
  T,
  callTaking,
  isFunction,
  lastName,
  outermost,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";

const RUNNER = /^(flow|co|coroutine|__awaiter|_asyncToGenerator)$/;
const EFFECT = /^(flowResult|call|put)$/;

function isDriven(source: Source, fn: FunctionNode): boolean {
  const runner = callTaking(fn);
  if (runner && RUNNER.test(lastName(runner.callee) ?? "")) return true;
  return source.within(T.YieldExpression, fn).some((step) => {
    const value = step.argument && unwrap(step.argument);
    if (value?.type !== T.CallExpression || step.delegate || routineOf(step) !== fn) return false;
    const isResultUsed = outermost(step).parent?.type !== T.ExpressionStatement;
    return isResultUsed || (value.callee.type === T.Identifier && EFFECT.test(value.callee.name));
  });
}

const coroutines = memoized((source: Source) =>
  memoized((fn: FunctionNode) => !fn.async && isDriven(source, fn)),
);

/** Whether a node is an `await`, or a `yield` that stands for one, as in MobX flows and sagas. */
export function isWait(source: Source, node: Node): boolean {
  if (node.type !== T.YieldExpression) return node.type === T.AwaitExpression;
  const fn = routineOf(node);
  return isFunction(fn) && coroutines(source)(fn);
}
