import { type FlagWrite, allWrites, writesLike } from "../flow/flag-writes";
import { LIFECYCLE_STATE } from "../knowledge/guard-names";
import {
  type FunctionNode,
  type Node,
  T,
  contains,
  isFunction,
  isInConstructor,
  lastName,
  ownStatement,
  rootOf,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { memberOf, usesOfField } from "../syntax/declarations";
import { isPrimitiveLiteral } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { type FlagGuard, guardsOf, outlivesCall } from "./flag-guards";

/** A flag whose only job is to let a function's body run one time. */
export interface OnceFlag {
  fn: FunctionNode;
  guard: FlagGuard;
  raise: FlagWrite;
  /** The statements that the guard protects, the raise among them. */
  body: Node[];
}

function onceFlag(source: Source, raise: FlagWrite): OnceFlag | undefined {
  const fn = routineOf(raise.node);
  if (!isFunction(fn) || statementsIn(fn.body)[0]?.type !== T.IfStatement) return undefined;
  const [first, ...rest] = statementsIn(fn.body);
  const [guard] = guardsOf(source, raise);
  if (!guard || first !== guard.holder || guard.holder.alternate) return undefined;
  const writes = writesLike(source, raise);
  const isOnlyWrite = writes.every(({ node }) => (node === raise.node) !== isInConstructor(node));
  if (!isOnlyWrite || !outlivesCall(source, raise)) return undefined;
  if (guard.outcome && rest.length > 0) return undefined;
  const body = guard.outcome ? statementsIn(guard.holder.consequent) : rest;
  const statement = ownStatement(raise.node);
  if (!statement || !body.includes(statement) || body.length < 2) return undefined;
  // A function that only tells whether it was called before is a test, and has no work to run once.
  const isAnswer = (step: Node): boolean =>
    step.type === T.ReturnStatement && !!step.argument && isPrimitiveLiteral(step.argument);
  if (body.every((step) => step === statement || isAnswer(step))) return undefined;

  // A flag that anything else reads is state, such as `disposed`, and has to stay.
  const isAccountedFor = (use: Node): boolean =>
    contains(guard.operand, use) || writes.some(({ node }) => contains(node, use));
  const { target } = raise;
  const uses =
    target.type === T.Identifier ? source.occurrences(target) : usesOfField(source, target);
  return isOwnFlag(source, fn, target, body) && uses.every(isAccountedFor)
    ? { fn, guard, raise, body }
    : undefined;
}

/** Whether all the work is a call of a function that was handed in, as in a project's own `once`. */
function onlyForwards(source: Source, fn: FunctionNode, body: Node[]): boolean {
  const calls = body.flatMap((statement) => source.within(T.CallExpression, statement));
  const [only] = calls;
  const declared = only && source.variableOf(rootOf(only.callee))?.defs[0];
  return (
    calls.length === 1 &&
    fn.parent.type === T.ReturnStatement &&
    declared?.node === routineOf(fn) &&
    (only?.callee.type === T.Identifier ||
      /^(call|apply)$/.test(lastName(only?.callee ?? fn) ?? ""))
  );
}

/** A public field that tells of an object's end is read elsewhere. */
function isOwnFlag(source: Source, fn: FunctionNode, target: Node, body: Node[]): boolean {
  if (target.type !== T.MemberExpression) {
    return !!source.variableOf(target) && !onlyForwards(source, fn, body);
  }
  if (fn.parent.parent?.type !== T.ClassBody) return false;
  const field = memberOf(source, target);
  const name = lastName(target) ?? "";
  const isHidden =
    /^[_#]/.test(name) ||
    (field?.type === T.PropertyDefinition && (field.accessibility ?? "public") !== "public");
  return (
    (field !== undefined || target.object.type === T.ThisExpression) &&
    (isHidden || !LIFECYCLE_STATE.test(name))
  );
}

export function findOnceFlags(source: Source): OnceFlag[] {
  return allWrites(source)
    .filter(({ style, level }) => style === "value" && level === "on")
    .flatMap((raise) => onceFlag(source, raise) ?? []);
}
