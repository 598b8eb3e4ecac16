import { returnsOf } from "../edits/decorators";
import { refuse } from "../edits/rewrite";
import { Failures } from "../flow/failures";
import {
  type FunctionNode,
  type Node,
  T,
  ancestry,
  contains,
  isBefore,
  isLoop,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { isPrimitiveLiteral } from "../syntax/purity";
import type { Source } from "../syntax/source";

function isNeverPromise(source: Source, value: Node): boolean {
  const node = source.constantValue(value) ?? unwrap(value);
  return (
    isPrimitiveLiteral(node) ||
    /^(Await|Array|Object|Binary|Unary)Expression$|^TemplateLiteral$/.test(node.type)
  );
}

/**
 * A decorator lowers its flag when the method's promise has settled: a tick later than the method
 * did itself. This refuses the methods in which a call made during that tick matters.
 */
export function checkLaterReleaseIsHarmless(
  source: Source,
  fn: FunctionNode,
  ownGuard: Node,
): void {
  const own = (node: Node): boolean => routineOf(node) === fn;
  const awaits = source.within(T.AwaitExpression, fn.body).filter(own);
  const isCertain = (node: Node): boolean =>
    enclosingBranches(node).every(({ holder }) => holder === ownGuard) &&
    ![...ancestry(node)].some(
      ([parent]) =>
        isLoop(parent) ||
        /^(CatchClause|SwitchCase|ChainExpression|LabeledStatement)$/.test(parent.type),
    );
  const first = awaits.find(isCertain) ?? refuse("the method can finish without awaiting");

  const failures = new Failures(source);
  const leavesEarly = (node: Node): boolean =>
    isBefore(node, first) &&
    (node.type === T.ReturnStatement ||
      node.type === T.ThrowStatement ||
      failures.of(node) === "call");
  const isSkipOnly = (node: Node): boolean =>
    ownGuard.type === T.IfStatement && !contains(ownGuard, first) && contains(ownGuard, node);
  const failsInOperand = source.find(first.argument, (node) => failures.of(node) === "call");
  if (failsInOperand ?? source.find(fn.body, (node) => leavesEarly(node) && !isSkipOnly(node))) {
    refuse("the method can finish without awaiting");
  }
  const drains = source.find(
    fn.body,
    (node) => isLoop(node) && awaits.some((inner) => contains(node, inner)),
  );
  if (drains) refuse("the method drains a queue, and would miss what is added as it ends");
  if (
    returnsOf(source, fn).some(
      (node) => node.argument && !isSkipOnly(node) && !isNeverPromise(source, node.argument),
    )
  ) {
    refuse("the method may return a promise, which the flag does not wait for");
  }
}
