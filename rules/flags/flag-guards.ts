import { type FlagWrite, readsFlag } from "../flow/flag-writes";
import { runsAtOnce } from "../flow/trusted-calls";
import {
  type ES,
  type Node,
  type Routine,
  T,
  callOf,
  contains,
  isFunction,
  outermostAwait,
  rootOf,
  routineOf,
  statementOf,
  statementsIn,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { type Branch, atomOf, atomsOf, dominatingBranches, operandsOf } from "../syntax/conditions";
import { mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";

/** A test that keeps callers away from a raise while the flag is up. */
export interface FlagGuard extends Branch {
  holder: ES.IfStatement;
  /** The part of the test that reads the flag. */
  operand: Node;
}

/** The guards that a raise stands behind, nearest first. */
export function guardsOf(source: Source, raise: FlagWrite): FlagGuard[] {
  const guards: FlagGuard[] = [];
  for (const { test, outcome, holder } of dominatingBranches(raise.node)) {
    if (holder.type !== T.IfStatement) continue;
    const operand = operandsOf(test, outcome).find((candidate) => {
      const { subject, truthy } = atomOf(candidate, outcome);
      return truthy === (raise.level === "off") && readsFlag(source, subject, raise);
    });
    if (operand) guards.push({ test, outcome, holder, operand });
  }
  return guards.sort((a, b) => b.test.range[0] - a.test.range[0]);
}

/** Whether a guard ahead of a raise leaves the function while the flag is up. */
export function turnsCallersAway(source: Source, raise: FlagWrite): boolean {
  return guardsOf(source, raise).some(({ outcome }) => !outcome);
}

/** The functions that open by turning their callers away while one of these uses is truthy. */
const mutedBy = memoized((uses: Node[]) =>
  uses.flatMap((use) => {
    const [holder, routine] = [statementOf(use), routineOf(use)];
    const isGuard =
      holder.type === T.IfStatement &&
      isFunction(routine) &&
      statementsIn(routine.body)[0] === holder &&
      statementsIn(holder.consequent)[0]?.type === T.ReturnStatement &&
      atomsOf(holder.test, false).some(({ subject, truthy }) => subject === use && !truthy);
    return isGuard ? routine : [];
  }),
);

export function mutesAnother(source: Source, { target, node }: FlagWrite): boolean {
  return mutedBy(source.occurrences(target)).some((routine) => routine !== routineOf(node));
}

/** Whether all that becomes of an inner function is `return inner()`. */
function isTailOfItsParent(source: Source, routine: Routine): boolean {
  if (!isFunction(routine) || routine.parent.parent?.type === T.ClassBody) return false;
  const parent = routineOf(routine);
  const [mention, ...more] = isFunction(parent) ? mentionsOf(source, routine) : [];
  const call = mention && more.length === 0 && routineOf(mention) === parent && callOf(mention);
  return !!call && outermostAwait(call).parent?.type === T.ReturnStatement;
}

/** Whether a flag is still there after the call that wrote it has failed or returned. */
export function outlivesCall(source: Source, write: FlagWrite): boolean {
  let routine = routineOf(write.node);
  while (runsAtOnce(routine) || isTailOfItsParent(source, routine)) routine = routineOf(routine);
  if (!isFunction(routine)) return false;
  const root = rootOf(write.target);
  if (root.type === T.ThisExpression) {
    return routine.parent.type !== T.MethodDefinition || routine.parent.kind !== "constructor";
  }
  const definition = source.variableOf(root)?.defs[0];
  if (!definition || !contains(routine, definition.name)) return true;
  if (root === write.target && write.style !== "setter" && write.style !== "keyed") return false;
  const value = source.constantValue(root);
  return !value || !/^(Object|Array|New)Expression$/.test(value.type);
}
