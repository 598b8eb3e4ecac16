import {
  type FunctionNode,
  type Node,
  T,
  contains,
  isFunction,
  ownStatement,
  rootOf,
  routineOf,
  statementsIn,
} from "./ast";
import { memberOf } from "./declarations";
import { type FlagGuard, guardsOf, outlivesCall } from "./flag-guards";
import { type FlagWrite, flagWrites } from "./flag-writes";
import type { Source } from "./source";

/** A flag whose only job is to let a function's body run one time. */
export interface OnceFlag {
  fn: FunctionNode;
  guard: FlagGuard;
  raise: FlagWrite;
  /** The statements that the guard protects, the raise among them. */
  body: Node[];
}

export function isInConstructor(node: Node): boolean {
  const { parent } = routineOf(node);
  return parent?.type === T.MethodDefinition && parent.kind === "constructor";
}

function onceFlag(source: Source, writes: FlagWrite[]): OnceFlag | undefined {
  const [raise, ...others] = writes.filter(({ node }) => !isInConstructor(node));
  if (raise?.style !== "value" || raise.level !== "on" || others.length > 0) return undefined;
  const fn = routineOf(raise.node);
  const [guard] = guardsOf(source, raise);
  if (!isFunction(fn) || !guard || !outlivesCall(source, raise)) return undefined;
  const [first, ...rest] = statementsIn(fn.body);
  if (first !== guard.holder || guard.holder.alternate) return undefined;
  if (guard.outcome && rest.length > 0) return undefined;
  const body = guard.outcome ? statementsIn(guard.holder.consequent) : rest;
  const statement = ownStatement(raise.node);
  if (!statement || !body.includes(statement) || body.length < 2) return undefined;

  // A flag that anything else reads is state, such as `disposed`, and has to stay.
  const isAccountedFor = (use: Node): boolean =>
    contains(guard.operand, use) || writes.some(({ node }) => contains(node, use));
  const isOwn =
    raise.target.type === T.Identifier
      ? source.variableOf(raise.target) !== undefined
      : rootOf(raise.target).type === T.ThisExpression ||
        memberOf(source, raise.target) !== undefined;
  const uses =
    raise.target.type === T.Identifier
      ? source.occurrences(raise.target)
      : source.membersNamed(raise.name);
  return isOwn && uses.every(isAccountedFor) ? { fn, guard, raise, body } : undefined;
}

export function findOnceFlags(source: Source): OnceFlag[] {
  return [...flagWrites(source).byFlag.values()].flatMap(
    (writes) => onceFlag(source, writes) ?? [],
  );
}
