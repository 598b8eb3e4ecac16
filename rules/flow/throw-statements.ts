import {
  type Node,
  T,
  ancestry,
  callTaking,
  isBefore,
  isFunction,
  isInCatch,
  rootOf,
  routineOf,
  unwrapAwait,
} from "../syntax/ast";
import { atomOf } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { isChainLink } from "./promise-uses";
import type { RiskKind } from "./risks";

/** A field, a name of the module, or what a call without arguments gives: no caller's input. */
export function isOwnState(source: Source, subject: Node, routine: Node): boolean {
  const root = rootOf(subject);
  const declared = source.variableOf(root)?.defs[0];
  if (!declared) return root.type === T.ThisExpression;
  if (declared.node.type !== T.VariableDeclarator) return !isFunction(declared.node);
  if (routineOf(declared.node) !== routine) return true;
  const init = declared.node.init && unwrapAwait(declared.node.init);
  if (!init || init.type === T.Identifier) return false;
  if (init.type !== T.CallExpression) return isOwnState(source, init, routine);
  return init.arguments.every(
    (argument) => source.variableOf(argument)?.scope.block.type === T.Program,
  );
}

/** It stands under `default:`, or says that the program has not been set up. */
function guardsInvariant(source: Source, statement: Node): boolean {
  for (const [parent, child] of ancestry(statement)) {
    if (parent.type === T.SwitchCase) return !parent.test;
    if (parent.type !== T.IfStatement) continue;
    const { subject, truthy } = atomOf(parent.test, child === parent.consequent);
    return !truthy && isOwnState(source, subject, routineOf(statement));
  }
  return false;
}

/** What a `throw` or a `Promise.reject()` tells of the failures that callers will meet. */
export function kindOfThrow(source: Source, failure: Node): RiskKind {
  const routine = routineOf(failure);
  const taker = callTaking(routine);
  if (isInCatch(failure) || (taker && isChainLink(taker))) return "throw";
  if (guardsInvariant(source, failure)) return "possible";
  const followsWait = source
    .within(T.AwaitExpression, routine)
    .some((wait) => routineOf(wait) === routine && isBefore(wait, failure));
  return followsWait ? "throw" : "check";
}
