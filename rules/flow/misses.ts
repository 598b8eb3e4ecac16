import { type Node, T, contains, isInCatch, lastName, statementOf } from "../syntax/ast";
import { passesBookkeeping } from "./conditional-releases";
import { type Fact, absent, strong, weak } from "./evidence";
import { type Exit, isFailure } from "./exit";
import { describeExit } from "./exit-text";
import { type Duty, findLeaks, reachesRelease } from "./exits";
import type { Cause, Failures } from "./failures";
import { isOrdinaryJump } from "./jumps";
import { handlerAround } from "./promise-uses";
import { isRequest } from "./streams";
import { isForNoCase } from "./throw-statements";

/** The second fact: a way out that skips the release. */
export interface Miss {
  /** The clearest such exit. There is none where the fact is absent. */
  exit: Exit | undefined;
  /** Its text completes "stays open ...". */
  fact: Fact;
}

export interface MissOptions {
  /** Whether an exit breaks this duty at all. */
  counts?: (exit: Exit) => boolean;
  /** Whether the code shows that an exit which really happens may be meant to skip the release. */
  mayBeMeant?: (exit: Exit) => boolean;
  /** Whether a jump needs no sign that it is taken in ordinary use. */
  isPlain?: (exit: Exit) => boolean;
  /** Whether one miss does such harm that a rare way out is worth a report too. */
  isGrave?: () => boolean;
}

function causeOf({ kind, node }: Exit, failures: Failures): Cause | undefined {
  if (kind === "error") return isRequest(node) ? failures.causeOfRejection(node) : undefined;
  if (kind === "rejection") return failures.causeOfRejection(node);
  return kind === "await" || kind === "call" ? failures.causeOf(node) : undefined;
}

/** A jump, or a failure that a handler shows the authors to expect, wherever it comes from. */
function isWrittenOut(exit: Exit, duty: Duty, failures: Failures): boolean {
  const { kind, node, caughtBy, enteredBy } = exit;
  if (enteredBy && !isWrittenOut(enteredBy, duty, failures)) return false;
  if (kind === "throw" && !isInCatch(node) && isForNoCase(failures.source, node)) return false;
  if (!caughtBy) return kind === "throw" || !isFailure(exit);
  // A `catch` that is there for an await, or for other code too, does not show that this plain call throws.
  const block = kind === "call" && caughtBy.type === T.CatchClause && caughtBy.parent.block;
  const isAwait = ({ type }: Node): boolean => type === T.AwaitExpression;
  if (!block || failures.causeOf(node)) return true;
  const opensBlock = !contains(block, duty.start) || statementOf(duty.start) === block.body[0];
  return opensBlock && !failures.source.find(block, isAwait);
}

/** An exit that is written out comes first, then one that a handler forgets, then an await. */
function clarityOf({ kind, caughtBy }: Exit): number {
  if (kind === "return" || kind === "throw" || kind === "continue") return 0;
  if (caughtBy) return 1;
  return kind === "await" || kind === "rejection" || kind === "error" ? 2 : 3;
}

function isInHandler(release: Node): boolean {
  const isLink = release.type === T.CallExpression && lastName(release.callee) === "catch";
  return isLink || handlerAround(release) !== undefined;
}

/** A handler that releases shows that the authors expect the work to fail. */
function releasesOnFailure({ releases }: Duty): boolean {
  const inner = [...releases.followed.values()].flatMap((callback) => callback.releases.deliberate);
  return [...releases.deliberate, ...inner].some(isInHandler);
}

/** Whether a working program takes an exit, or it costs so much that once is too often. */
function isLikelyExit(exit: Exit, duty: Duty, failures: Failures, options: MissOptions): boolean {
  const { kind, caughtBy, enteredBy, within } = exit;
  const isJump = kind === "throw" || !isFailure(exit);
  // A callback's own returns are often for a call that has been superseded.
  const leavesCallback = isJump && !enteredBy && !!within && within.role !== "callee";
  if (!leavesCallback && options.isGrave?.()) return true;
  if (enteredBy) return isLikelyExit(enteredBy, duty, failures, options);
  if (isJump) {
    return !!options.isPlain?.(exit) || isOrdinaryJump(failures.source, duty, exit);
  }
  const cause = causeOf(exit, failures);
  if (!cause || kind === "call") return cause?.odds === "likely";
  if (cause.odds === "fair") return !!caughtBy || releasesOnFailure(duty);
  return cause.odds === "likely" || !!caughtBy;
}

export function missOf(duty: Duty, failures: Failures, options: MissOptions = {}): Miss {
  const { counts = () => true, mayBeMeant = () => false } = options;
  const leaks = findLeaks(duty, failures).filter(counts);
  const exits = leaks.length > 0 && reachesRelease(duty, failures) ? leaks : [];
  exits.sort((a, b) => clarityOf(a) - clarityOf(b));
  let rare: Miss | undefined;
  for (const exit of exits) {
    const isShown = isWrittenOut(exit, duty, failures);
    const cause = isShown ? undefined : causeOf(exit, failures);
    if (!(isShown || cause) || mayBeMeant(exit) || passesBookkeeping(failures.source, duty, exit)) {
      continue;
    }
    if (isLikelyExit(exit, duty, failures, options)) {
      return { exit, fact: strong(describeExit(exit, cause)) };
    }
    rare ??= { exit, fact: weak(describeExit(exit, cause)) };
  }
  const [exit] = exits;
  return (
    rare ?? { exit, fact: exit ? weak(describeExit(exit)) : absent("no way out skips the release") }
  );
}
