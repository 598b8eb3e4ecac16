import { type FlagWrite, readsFlag } from "../flow/flag-writes";
import { runsAtOnce } from "../flow/trusted-calls";
import {
  type ES,
  type Node,
  type Routine,
  T,
  alwaysJumps,
  callOf,
  contains,
  isFunction,
  lastName,
  outermostAwait,
  rootOf,
  routineOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { type Branch, atomOf, dominatingBranches, operandsOf } from "../syntax/conditions";
import { mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";

/** A test that keeps callers away from a raise while the flag is up. */
export interface FlagGuard extends Branch {
  holder: ES.IfStatement;
  /** The part of the test that reads the flag. */
  operand: Node;
}

function partsOf(test: Node): Node[] {
  const node = unwrap(test);
  return node.type === T.LogicalExpression ? [node.left, node.right].flatMap(partsOf) : [test];
}

/** A test may also ask a local that was read from the flag, or compare a status. */
function asksFor(source: Source, subject: Node, raise: FlagWrite): boolean {
  if (subject.type === T.BinaryExpression && subject.operator.startsWith("==")) {
    const word = stringValue(subject.right) ?? lastName(subject.right);
    return word !== undefined && word === raise.status && readsFlag(source, subject.left, raise);
  }
  const declarator = source.variableOf(subject)?.defs[0]?.node;
  const isLocal =
    declarator?.type === T.VariableDeclarator && routineOf(declarator) === routineOf(subject);
  const isCopy = isLocal && !!declarator.init && readsFlag(source, declarator.init, raise);
  return !raise.status && (isCopy || readsFlag(source, subject, raise));
}

function guardsAmong(
  source: Source,
  raise: FlagWrite,
  split: typeof operandsOf,
  reads: typeof readsFlag,
): FlagGuard[] {
  const guards: FlagGuard[] = [];
  for (const { test, outcome, holder } of dominatingBranches(raise.node)) {
    if (holder.type !== T.IfStatement) continue;
    const operand = split(test, outcome).find((candidate) => {
      const { subject, truthy } = atomOf(candidate, outcome);
      return truthy === (raise.level === "off") && reads(source, subject, raise);
    });
    if (operand) guards.push({ test, outcome, holder, operand });
  }
  return guards.sort((a, b) => b.test.range[0] - a.test.range[0]);
}

/** The guards that a raise stands behind, nearest first. */
export function guardsOf(source: Source, raise: FlagWrite): FlagGuard[] {
  return raise.status ? [] : guardsAmong(source, raise, operandsOf, readsFlag);
}

/** The nearest guard, though it may stop only some callers: `if (busy && !force) return`. */
export function anyGuardOf(source: Source, raise: FlagWrite): FlagGuard | undefined {
  return guardsAmong(source, raise, partsOf, asksFor)[0];
}

/** Whether a guard ahead of a raise leaves the function while the flag is up. */
export function turnsCallersAway(source: Source, raise: FlagWrite): boolean {
  return guardsOf(source, raise).some(({ outcome }) => !outcome);
}

/** `stored ??= make()` and `stored = stored || make()` are their own guards. */
export function guardsItself(source: Source, { node }: FlagWrite): boolean {
  if (node.type !== T.AssignmentExpression) return false;
  const value = unwrap(node.right);
  const isFallback = value.type === T.LogicalExpression && value.operator !== "&&";
  return (
    /^(\?\?|\|\|)=$/.test(node.operator) ||
    (isFallback && source.keyOf(value.left) === source.keyOf(node.left))
  );
}

/** The tests in a file at which a function leaves, with what each reads. */
const gatesIn = memoized((source: Source) =>
  source
    .all(T.IfStatement)
    .filter(({ consequent }) => alwaysJumps(consequent))
    .flatMap(({ test }) => partsOf(test).map((part) => atomOf(part))),
);

/** A test, anywhere in the file, that turns callers away while the flag is up. */
export function gateOf(source: Source, raise: FlagWrite): Node | undefined {
  return gatesIn(source).find(
    ({ subject, truthy }) =>
      truthy === (raise.level !== "off") && readsFlag(source, subject, raise),
  )?.subject;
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
