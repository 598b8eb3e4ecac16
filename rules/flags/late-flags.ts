import { type FlagWrite, allWrites, readsFlag } from "../flow/flag-writes";
import { isInTest } from "../flow/test-code";
import { namesAvailability, namesResult } from "../knowledge/flag-names";
import {
  type Node,
  T,
  isBefore,
  isFunction,
  isInAsyncFunction,
  isInCatch,
  routineOf,
} from "../syntax/ast";
import { atomOf, dominatingBranches, enclosingBranches, leadsTo } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { type FlagGuard, guardsOf, outlivesCall } from "./flag-guards";
import { allowsOverlap, asksIfLatest, isRepeatable, isSerialised } from "./harmless-overlaps";

export interface LateFlag {
  raise: FlagWrite;
  guard: FlagGuard;
  /** The await during which a second caller gets past the guard. */
  gap: Node;
}

/** `if (!agreed) return`, after `const agreed = await ask()`. */
function isAnswerOf(source: Source, test: Node, gap: Node): boolean {
  const { subject } = atomOf(test);
  return subject === gap || source.constantValue(subject) === gap;
}

function lateFlag(source: Source, raise: FlagWrite): LateFlag | undefined {
  const routine = routineOf(raise.node);
  const [guard] = guardsOf(source, raise);
  if (!guard || isInCatch(raise.node) || isInTest(raise.node)) return undefined;
  if (!outlivesCall(source, raise) || allowsOverlap(source, raise, guard)) return undefined;
  const between = (node: Node): boolean =>
    isBefore(guard.test, node) && isBefore(node, raise.node) && routineOf(node) === routine;
  const gaps = source
    .within(T.AwaitExpression, routine)
    .filter((node) => between(node) && leadsTo(node, raise.node));
  const [gap] = gaps;
  if (
    !gap ||
    gaps.every(({ argument }) => isRepeatable(argument)) ||
    isSerialised(source, raise, guard, gap)
  ) {
    return undefined;
  }
  // A raise that depends on what the await gave records an outcome, and cannot come earlier.
  const isOutcome =
    enclosingBranches(raise.node).some(({ test }) => test.range[1] >= gap.range[1]) ||
    dominatingBranches(raise.node).some(({ test }) => isAnswerOf(source, test, gap));
  const isRechecked = source.find(
    isFunction(routine) ? routine.body : routine,
    (node) => between(node) && isBefore(gap, node) && readsFlag(source, node, raise),
  );
  const yieldsToNewer = dominatingBranches(raise.node).some(
    ({ test }) => isBefore(gap, test) && asksIfLatest(source, test),
  );
  return isOutcome || isRechecked || yieldsToNewer ? undefined : { raise, guard, gap };
}

function isRaise({ level, name, style }: FlagWrite): boolean {
  const raises = level === "off" ? style === "value" && namesAvailability(name) : level === "on";
  return raises && !namesResult(name);
}

export function findLateFlags(source: Source): LateFlag[] {
  if (!source.code.text.includes("await")) return [];
  const late = allWrites(source)
    .filter((write) => write.style !== "counter" && isInAsyncFunction(write.node) && isRaise(write))
    .flatMap((raise) => lateFlag(source, raise) ?? []);
  // One `setState` can raise several flags.
  return [...new Map(late.map((flag) => [flag.raise.node, flag])).values()];
}
