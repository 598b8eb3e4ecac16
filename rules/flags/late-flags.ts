import { type Evidence, type Fact, absent, strong } from "../flow/evidence";
import { type FlagWrite, allWrites } from "../flow/flag-writes";
import { namesActivity, namesAvailability, namesResult } from "../knowledge/flag-names";
import { CALLED_OFF } from "../knowledge/stakes";
import {
  type Node,
  T,
  ancestry,
  callTaking,
  contains,
  isBefore,
  isInAsyncFunction,
  isInCatch,
  isLoop,
  lineOf,
  rootOf,
  routineOf,
  stringValue,
} from "../syntax/ast";
import { atomOf, dominatingBranches, enclosingBranches, leadsTo } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { type FlagGuard, anyGuardOf, outlivesCall } from "./flag-guards";
import { stakesOfOverlap } from "./overlap-stakes";
import { barrierOf } from "./second-callers";
import { storedValue, storesPromise } from "./stored-promises";

export interface LateFlag {
  raise: FlagWrite;
  guard: FlagGuard;
  /** The await during which a second caller gets past the guard. */
  gap: Node;
  evidence: Evidence;
}

/** A mark on each item of a loop, on an argument, or under a fixed key keeps the books of one pass. */
function isBookkeeping(
  source: Source,
  { target, node, style, entry, level, name }: FlagWrite,
): boolean {
  if (style === "setter") return callTaking(node) !== undefined;
  if (stringValue(entry) !== undefined || CALLED_OFF.test(name)) return true;
  const declared = source.variableOf(rootOf(target))?.defs[0]?.node;
  if (declared === routineOf(node)) {
    return (
      level === "other" ||
      style === "keyed" ||
      (target.type === T.MemberExpression && target.computed)
    );
  }
  return (
    !!declared &&
    [...ancestry(node)].some(([parent]) => isLoop(parent) && contains(parent, declared))
  );
}

/** A mark that depends on what the await gave cannot come earlier. A busy flag can, and so can a promise. */
function recordsOutcome(source: Source, raise: FlagWrite, gap: Node): boolean {
  if (raise.level === "other") return false;
  const isAnswer = (test: Node): boolean => {
    const { subject } = atomOf(test);
    return subject === gap || source.constantValue(subject) === gap;
  };
  const isMoreWorkAhead = source
    .within(T.AwaitExpression, routineOf(gap))
    .some((wait) => isBefore(raise.node, wait));
  if (isMoreWorkAhead && namesActivity(raise.name)) return false;
  return (
    enclosingBranches(raise.node).some(({ test }) => test.range[1] >= gap.range[1]) ||
    (!isMoreWorkAhead && dominatingBranches(raise.node).some(({ test }) => isAnswer(test)))
  );
}

function dutyOf(source: Source, raise: FlagWrite, guard: FlagGuard, gap: Node): Fact {
  if (isBookkeeping(source, raise)) return absent("it keeps the books of one pass");
  if (recordsOutcome(source, raise, gap)) return absent("it records what the await gave");
  return strong(`the guard on ${lineOf(guard.operand)} goes by it`);
}

function judge(source: Source, raise: FlagWrite): LateFlag | undefined {
  const routine = routineOf(raise.node);
  const guard = anyGuardOf(source, raise);
  if (!guard || isInCatch(raise.node) || !outlivesCall(source, raise)) return undefined;
  const gaps = source
    .within(T.AwaitExpression, routine)
    .filter((node) => routineOf(node) === routine && isBefore(guard.test, node))
    .filter(
      (node) =>
        contains(raise.node, node) || (isBefore(node, raise.node) && leadsTo(node, raise.node)),
    );
  const [gap] = gaps;
  if (!gap) return undefined;
  const barrier = barrierOf(source, raise, guard, gap);
  const evidence = {
    duty: dutyOf(source, raise, guard, gap),
    miss: barrier
      ? absent(barrier)
      : strong(`a second caller gets in during the await on ${lineOf(gap)}`),
    stakes: stakesOfOverlap(source, raise, guard, gaps),
  };
  return { raise, guard, gap, evidence };
}

function isRaise(source: Source, write: FlagWrite): boolean {
  const { level, name, style } = write;
  if (style === "counter" || level === "restore" || namesResult(name)) return false;
  if (level === "on") return true;
  if (style !== "value") return false;
  if (level === "off") return namesAvailability(name);
  const value = storedValue(source, write);
  return (
    /^(Await|New|Object|Call)Expression$/.test(value?.type ?? "") || storesPromise(source, write)
  );
}

export function findLateFlags(source: Source): LateFlag[] {
  if (!source.code.text.includes("await")) return [];
  return allWrites(source)
    .filter((write) => isInAsyncFunction(write.node) && isRaise(source, write))
    .flatMap((raise) => judge(source, raise) ?? []);
}
