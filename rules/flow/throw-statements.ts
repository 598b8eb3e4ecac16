import { LOOKS_UP } from "../knowledge/calls";
import {
  type Node,
  T,
  ancestry,
  callTaking,
  isBefore,
  isFunction,
  isInCatch,
  lastName,
  rootOf,
  routineOf,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import { atomOf, dominatingBranches, enclosingBranches } from "../syntax/conditions";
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

/** It stands under `default:`, or under the last `else` of a chain that compares one value. */
export function isForNoCase(source: Source, statement: Node): boolean {
  const [nearest] =
    [...ancestry(statement)].find(
      ([{ type }]) => type === T.SwitchCase || type === T.IfStatement,
    ) ?? [];
  if (nearest?.type === T.SwitchCase) return !nearest.test;
  const compared = enclosingBranches(statement)
    .slice(0, 2)
    .flatMap(({ test, outcome }) =>
      !outcome && test.type === T.BinaryExpression && test.operator.startsWith("==")
        ? source.keyOf(test.left)
        : [],
    );
  return compared.length === 2 && compared[0] === compared[1];
}

/** No case is left for it, or it says that the program has not been set up. */
function guardsInvariant(source: Source, statement: Node): boolean {
  if (isForNoCase(source, statement)) return true;
  for (const [parent, child] of ancestry(statement)) {
    if (parent.type === T.SwitchCase) return false;
    if (parent.type !== T.IfStatement) continue;
    const { subject, truthy } = atomOf(parent.test, child === parent.consequent);
    return !truthy && isOwnState(source, subject, routineOf(statement));
  }
  return false;
}

/** It stands under a test of what the function was given, and not of what a look-up found. */
function testsArguments(source: Source, failure: Node): boolean {
  const isLookUp = (part: Node): boolean =>
    part.type === T.CallExpression
      ? LOOKS_UP.test(lastName(part.callee) ?? "")
      : part.type === T.MemberExpression && part.computed;
  const asksLookUp = (part: Node): boolean => isLookUp(unwrap(source.constantValue(part) ?? part));
  const [nearest] = dominatingBranches(failure);
  return !!nearest && !source.find(nearest.test, asksLookUp);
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
  return !followsWait && testsArguments(source, failure) ? "check" : "throw";
}
