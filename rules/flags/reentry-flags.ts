import { bracketsWork } from "../flow/duties";
import { reachesRelease } from "../flow/exits";
import { Failures } from "../flow/failures";
import { namesAvailability } from "../knowledge/flag-names";
import { type FunctionNode, T, isFunction, isInFinally, routineOf } from "../syntax/ast";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { type FlagGuard, guardsOf } from "./flag-guards";
import { type RaisedFlag, raisedFlags } from "./raised-flags";

/** A function that turns callers away while its flag is up, raises it, and lowers it again. */
export interface ReentryFlag extends RaisedFlag {
  fn: FunctionNode;
  guard: FlagGuard;
}

export const findReentryFlags = memoized((source: Source): ReentryFlag[] => {
  const failures = new Failures(source);
  const byGuard = new Map<object, ReentryFlag>();
  for (const flag of raisedFlags(source)) {
    const { raise, duty, stops } = flag;
    const fn = routineOf(raise.node);
    const isSwitch =
      raise.level === "on" ||
      (raise.level === "off" && (namesAvailability(raise.name) || stops.every(isInFinally)));
    if (raise.style !== "value" || !isSwitch || !isFunction(fn)) continue;
    const [guard] = guardsOf(source, raise);
    // A flag that a callback lowers later spans more than the call.
    const endsWithCall =
      stops.every((stop) => stop.type === T.AssignmentExpression) &&
      [...duty.releases.kinds.values()].every((kind) => kind !== "handler");
    if (!guard || !endsWithCall || byGuard.has(guard.operand)) continue;
    if (bracketsWork(duty, failures) && reachesRelease(duty, failures)) {
      byGuard.set(guard.operand, { ...flag, fn, guard });
    }
  }
  return [...byGuard.values()];
});
