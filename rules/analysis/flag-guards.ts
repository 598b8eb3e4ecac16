import {
  type ES,
  type Node,
  type Routine,
  T,
  callOf,
  contains,
  isFunction,
  lastName,
  outermostAwait,
  receiverOf,
  rootOf,
  routineOf,
  statementOf,
  statementsIn,
  unwrap,
} from "./ast";
import { memoized } from "./collections";
import { type Branch, atomOf, atomsOf, dominatingBranches, operandsOf } from "./conditions";
import { memberOf, mentionsOf } from "./declarations";
import type { FlagWrite } from "./flag-writes";
import type { Source } from "./source";
import { runsAtOnce } from "./trusted-calls";

/** A test that keeps callers away from a raise while the flag is up. */
export interface FlagGuard extends Branch {
  holder: ES.IfStatement;
  /** The part of the test that reads the flag. */
  operand: Node;
}

/** Whether an expression reads the flag that a write writes. */
export function readsFlag(source: Source, expression: Node, write: FlagWrite): boolean {
  const node = unwrap(expression);
  if (write.style === "setter") return lastName(node)?.toLowerCase() === write.name.toLowerCase();
  if (write.entry) {
    const receiver = node.type === T.CallExpression && receiverOf(node);
    return (
      !!receiver &&
      /^(has|get)$/.test(lastName(node.callee) ?? "") &&
      source.keyOf(receiver) === source.keyOf(write.target) &&
      node.arguments.some((key) => source.keyOf(key) === source.keyOf(write.entry ?? node))
    );
  }
  const read = throughGetter(source, node);
  return (
    lastName(read) === lastName(write.target) && source.keyOf(read) === source.keyOf(write.target)
  );
}

/** `this._busy` for `this.busy`, given `get busy() { return this._busy; }`. */
function throughGetter(source: Source, node: Node): Node {
  const member = memberOf(source, node);
  const isGetter = member?.type === T.MethodDefinition && member.kind === "get";
  const [only] = (isGetter && member.value.body?.body) || [];
  return only?.type === T.ReturnStatement ? (only.argument ?? node) : node;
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
