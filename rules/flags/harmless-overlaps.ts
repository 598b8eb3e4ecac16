import { type FlagWrite, readsFlag, undoes, writesAt, writesLike } from "../flow/flag-writes";
import { isLocal } from "../flow/handles";
import { namesActivity, namesCondition, namesFinding } from "../knowledge/flag-names";
import {
  type FunctionNode,
  type Node,
  T,
  ancestry,
  callOf,
  callTaking,
  contains,
  functionName,
  isBefore,
  isFunction,
  isLoop,
  isWritten,
  lastName,
  rootOf,
  routineOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { type Branch, atomOf, dominatingBranches } from "../syntax/conditions";
import { mentionsOf } from "../syntax/declarations";
import { wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { type FlagGuard, guardsOf } from "./flag-guards";

// Reasons why a second caller cannot get past a guard, or does no harm by it.

const SERIALISES = /exclusive|lock|mutex|queue|serial|acquire/i;

/** `this.ready ??= this.load()`, or the same behind a check, is the function's only caller. */
function isRunForStoredPromise(source: Source, fn: FunctionNode): boolean {
  const mentions = mentionsOf(source, fn);
  const isStoredOnce = (mention: Node): boolean => {
    const write = callOf(mention)?.parent;
    if (write?.type !== T.AssignmentExpression) return false;
    const asksForIt = ({ test }: Branch): boolean =>
      source.keyOf(atomOf(test).subject) === source.keyOf(write.left);
    return write.operator !== "=" || dominatingBranches(write).some(asksForIt);
  };
  return mentions.length > 0 && mentions.every(isStoredOnce);
}

/** Whether a lock, or another flag that is raised in time, already lets in one caller only. */
export function isSerialised(
  source: Source,
  raise: FlagWrite,
  guard: FlagGuard,
  gap: Node,
): boolean {
  const routine = routineOf(raise.node);
  // Callers that all await one stored promise share its work.
  const awaited = gap.type === T.AwaitExpression ? unwrap(gap.argument) : gap;
  const stored = awaited.type === T.AssignmentExpression ? awaited.left : awaited;
  const isShared =
    stored.type === T.MemberExpression ||
    (stored.type === T.Identifier && !isLocal(source, stored, gap));
  if (
    isShared &&
    source.occurrences(stored).some((use) => contains(routine, use) && isWritten(use))
  ) {
    return true;
  }
  if (isFunction(routine) && isRunForStoredPromise(source, routine)) return true;
  const runner = callTaking(routine);
  if (runner && SERIALISES.test(source.text(runner.callee))) return true;

  return [T.CallExpression, T.AssignmentExpression].some((type) =>
    source.within(type, routine).some((node) => {
      if (node.type === T.CallExpression && isBefore(node, guard.test)) {
        if (/^(acquire|lock)/i.test(lastName(node.callee) ?? "")) return true;
      }
      return (
        isBefore(node, gap) &&
        writesAt(source, node).some((write) => guardsOf(source, write).length > 0)
      );
    }),
  );
}

/** A cache or a setting that is written twice wastes work, but shuts nobody out. */
function isCache(source: Source, raise: FlagWrite, guard: FlagGuard): boolean {
  if (!raise.entry) return false;
  if (stringValue(raise.entry) !== undefined) return true;
  const handsBack =
    guard.outcome ||
    !!source.find(guard.holder.consequent, (node) => {
      return node.type === T.ReturnStatement
        ? node.argument !== null && node.argument.type !== T.Literal
        : readsFlag(source, node, raise);
    });
  return (
    /cache|memo/i.test(raise.name) ||
    (handsBack && raise.node.type === T.CallExpression && lastName(raise.node.callee) === "set")
  );
}

/**
 * A mark on each item of a loop, or under a key of an argument, keeps the books of one pass. A view's
 * state keeps callers out only if it says that work is going on, and an action goes to a store.
 */
function isBookkeeping(source: Source, { target, node, style, name }: FlagWrite): boolean {
  if (style === "setter") return callTaking(node) !== undefined || !namesActivity(name);
  if (target.type !== T.MemberExpression) return false;
  const declared = source.variableOf(rootOf(target))?.defs[0]?.node;
  if (declared === routineOf(node)) return target.computed || /cancel|abort/i.test(name);
  return (
    !!declared &&
    [...ancestry(node)].some(([parent]) => isLoop(parent) && contains(parent, declared))
  );
}

/** State that `start()` raises and `stop()` lowers is a lifecycle, which its owner drives one step at a time. */
function isLifecycleState(source: Source, raise: FlagWrite): boolean {
  const verbAround = ({ node }: FlagWrite): string | undefined =>
    wordsOf(functionName(routineOf(node)) ?? "")[0];
  return (
    verbAround(raise) === "start" &&
    writesLike(source, raise).some((write) => undoes(write, raise) && verbAround(write) === "stop")
  );
}

const ACCEPTS_OVERLAP = /\bracy\b|idempotent|safe to (call|run|repeat)|harmless/i;

/** The flag only spares a check or a look-up, or a comment accepts that the work may run twice. */
function onlySparesWork(source: Source, raise: FlagWrite, guard: FlagGuard): boolean {
  const routine = routineOf(raise.node);
  const comments = [guard.holder, routine.parent ?? routine].flatMap((node) =>
    source.code.getCommentsBefore(node),
  );
  return namesFinding(raise.name) || comments.some(({ value }) => ACCEPTS_OVERLAP.test(value));
}

/** `if (this.started) throw` catches a mistake in the order of calls, and is not there to take turns. */
function assertsState(
  source: Source,
  { name }: FlagWrite,
  { holder, outcome }: FlagGuard,
): boolean {
  const throws = source.find(holder.consequent, ({ type }) => type === T.ThrowStatement);
  return !outcome && !!throws && namesCondition(name);
}

const REPEATABLE =
  /^(mkdirp?|ensureDir|readFile|readdir|access|l?stat|pathExists)$|^set(?!Up)[A-Z]/;

/** Loading a module, reading a file, making a folder or setting a value does no harm when it happens twice. */
export function isRepeatable(promise: Node): boolean {
  const node = unwrap(promise);
  if (node.type === T.ArrayExpression) {
    return node.elements.every((item) => item && isRepeatable(item));
  }
  if (node.type !== T.CallExpression) return node.type === T.ImportExpression;
  const name = lastName(node.callee) ?? "";
  return name === "all" ? node.arguments.every(isRepeatable) : REPEATABLE.test(name);
}

/** `if (latest.current !== mine) return`, after `latest.current = mine`: overlapping calls are provided for. */
export function asksIfLatest(source: Source, test: Node): boolean {
  const isMark = (side: Node): boolean =>
    !isLocal(source, side, test) &&
    source
      .occurrences(side)
      .some((use) => isWritten(use) && routineOf(use) === routineOf(test) && isBefore(use, test));
  return (
    test.type === T.BinaryExpression &&
    test.operator.startsWith("!=") &&
    [test.left, test.right].some(isMark)
  );
}

/** Whether a flag is not there to keep a second caller out. */
export function allowsOverlap(source: Source, raise: FlagWrite, guard: FlagGuard): boolean {
  return (
    isLifecycleState(source, raise) ||
    isCache(source, raise, guard) ||
    isBookkeeping(source, raise) ||
    onlySparesWork(source, raise, guard) ||
    assertsState(source, raise, guard)
  );
}
