// The first fact: this start must be undone here.
import { bracketsWork } from "../flow/duties";
import { type Fact, absent, strong, weak } from "../flow/evidence";
import type { Failures } from "../flow/failures";
import { handleOf } from "../flow/handles";
import {
  CLOSERS,
  FREES_MEMORY,
  GIVES_BACK,
  LIFECYCLE,
  LISTENS,
  MAY_LOOK_UP,
} from "../knowledge/pair-words";
import { definitionOf } from "../project/definitions";
import { USING } from "../project/habit-index";
import {
  type Node,
  T,
  callTaking,
  contains,
  functionName,
  isAwaited,
  isBefore,
  isFunction,
  isInCatch,
  lastName,
  lineOf,
  rootOf,
  routineOf,
  unwrapAwait,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { returnedBy } from "../syntax/declarations";
import { wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { closedShare, habitOf, placeOf } from "./habits";
import { hasOwnConditions, staysLocal } from "./pair-duties";
import { callName } from "./pair-specs";
import { isCalledForEffect } from "./pair-stops";
import type { Habit, OpenPair } from "./starts";

/** The name of the stop itself, rather than of a helper that makes it. */
export function stopName({ stops, allStops, spec, handle }: OpenPair): string {
  const valid = [...spec.stops, ...(spec.handleStops ?? []), handle && lastName(handle)];
  const made = [...stops.toReversed(), ...allStops].flatMap((stop) =>
    stop.type === T.CallExpression ? callName(stop) : [],
  );
  const name =
    made.find((other) => valid.includes(other)) ?? spec.stops[0] ?? made[0] ?? valid[0] ?? "";
  return name === "" || name === USING ? "[Symbol.dispose]" : name;
}

/** Whether a function's name says that it begins something that lasts. */
export function beginsLifecycle(routine: Node): boolean {
  const runner = callTaking(routine);
  const name = functionName(routine) ?? (runner && lastName(runner.callee));
  return !isFunction(routine) || wordsOf(name ?? "").some((word) => LIFECYCLE.test(word));
}

/** Whether the call hands out what a field or an outer variable keeps, and so opens nothing. */
function handsOutShared(source: Source, { call }: OpenPair): boolean {
  const found =
    call.type === T.CallExpression && definitionOf(source, call.callee, source.readImport);
  if (!found) return false;
  return returnedBy(found.source, found.fn).some((returned) => {
    const value = unwrapAwait(returned);
    const declared = found.source.variableOf(value)?.identifiers[0];
    const isField = value.type === T.MemberExpression && value.object.type === T.ThisExpression;
    return (
      isField || value.type === T.ThisExpression || (!!declared && !contains(found.fn, declared))
    );
  });
}

/** Whether the call that a closed value came from may only have found it. */
function mayBeLookup(source: Source, pair: OpenPair): boolean {
  const { call, spec, handle } = pair;
  if (spec.origin !== "code" || !handle || GIVES_BACK.test(stopName(pair))) return false;
  // A record that was looked up is destroyed to delete it.
  const mayFind = !isAwaited(call) || FREES_MEMORY.test(stopName(pair));
  return (mayFind && MAY_LOOK_UP.test(callName(call))) || handsOutShared(source, pair);
}

/** An entry that is made and deleted with no wait in between may be data that each path has its own plan for. */
function isBookkeeping(source: Source, { spec, from, stops, duty }: OpenPair): boolean {
  const last = stops.at(-1);
  if (spec.origin !== "code" || !spec.stops.includes("delete") || !last) return false;
  const isWait = (node: Node): boolean =>
    node.type === T.AwaitExpression && isBefore(from, node) && isBefore(node, last);
  const routine = routineOf(from);
  return (
    duty.releases.kinds.get(last) !== "handler" &&
    isFunction(routine) &&
    !source.find(routine.body, isWait)
  );
}

/** The main path passes the handle on, or returns a builder on which it switched things off and on. */
function isHandedOnAtLast({ spec, stops, duty, handle }: OpenPair): boolean {
  const last = stops.at(-1);
  const isChoice = stops.every((stop) => isInCatch(stop) || enclosingBranches(stop).length > 0);
  return [...duty.releases.kinds].some(
    ([node, kind]) =>
      kind === "handover" &&
      last &&
      (handle
        ? isChoice || isBefore(last, node)
        : isChoice && !spec.strict && node.parent?.type === T.ReturnStatement),
  );
}

/** `dialog.confirmed.subscribe(() => dialog.close())` */
function awaitsOwnEvent(source: Source, { handle }: OpenPair, stop: Node): boolean {
  const taker = callTaking(stop) ?? callTaking(stop.parent?.parent ?? stop);
  if (!handle || !taker || !LISTENS.test(callName(taker))) return false;
  let sender = rootOf(taker.callee);
  while (sender.type === T.CallExpression) sender = rootOf(sender.callee);
  return source.keyOf(sender) === source.keyOf(handle);
}

/** `const elapsed = watch.stop()` only reads a clock. */
function isReading(stop: Node): boolean {
  return (
    stop.type === T.CallExpression &&
    stop.arguments.length === 0 &&
    !isCalledForEffect(stop) &&
    stop.parent.type !== T.ReturnStatement &&
    stop.parent.type !== T.ArrayExpression
  );
}

export function byHabit(source: Source, pair: OpenPair, habit: Habit): Fact {
  const share = habit.isOnResult ? closedShare(source, pair.call) : Number(pair.spec.strict);
  const isCloser = !habit.isOnResult || habit.stop === USING || CLOSERS.includes(habit.stop);
  if (habit.isOnResult && (share < 0.25 || handsOutShared(source, pair))) {
    return absent("the project's other callers mostly leave it open");
  }
  const how = habit.stop === USING ? "declares it with `using`" : "ends it in a finally block";
  return (share >= 0.5 && isCloser ? strong : weak)(`${placeOf(source, habit)} ${how}`);
}

export function byOrigin({ spec }: OpenPair): Fact {
  return strong(
    spec.origin === "configured"
      ? "the pair is configured"
      : "its API has to be ended on every path",
  );
}

/** The function's own stop shows the duty. */
export function byOwnStop(pair: OpenPair, strength: Fact["strength"] = "strong"): Fact {
  return {
    strength,
    text: `${stopName(pair)}() on ${lineOf(pair.stops.at(-1) ?? pair.from)} ends it`,
  };
}

/** The duty of a start that some path of its function stops. */
export function dutyOfStopped(pair: OpenPair, failures: Failures): Fact {
  const { source } = failures;
  const { spec, stops, duty, from } = pair;
  const isOwned = staysLocal(source, pair);
  if (isOwned && spec.scoped && !pair.habit) return byOrigin(pair);
  const isBracket = bracketsWork(duty, failures);
  if (spec.origin !== "configured") {
    if (stops.every((stop) => awaitsOwnEvent(source, pair, stop))) {
      return absent("it ends on an event of its own");
    }
    if (stops.every(isReading)) return absent("its stop only gives a reading");
    if (isHandedOnAtLast(pair)) {
      return isOwned && isBracket ? byOwnStop(pair, "weak") : absent("it is handed on");
    }
  }
  if (isBracket) {
    return byOwnStop(
      pair,
      spec.isGuessed || mayBeLookup(source, pair) || isBookkeeping(source, pair)
        ? "weak"
        : "strong",
    );
  }

  const isRolledBack = stops.every(isInCatch);
  if (isOwned) {
    if (!isRolledBack && hasOwnConditions(pair) && !mayBeLookup(source, pair)) {
      return byOwnStop(pair);
    }
    if (GIVES_BACK.test(stopName(pair)) && isRolledBack) return byOwnStop(pair);
    const habit = pair.habit ?? habitOf(source, pair.call, (stop) => stop === stopName(pair));
    if (habit && isRolledBack) return byHabit(source, pair, habit);
    if (isRolledBack && !mayBeLookup(source, pair)) return byOwnStop(pair, "weak");
  } else if (spec.strict && !beginsLifecycle(routineOf(from))) {
    const mayDecline = !pair.handle && handleOf(pair.call) !== undefined;
    if (!isRolledBack) {
      return byOwnStop(
        pair,
        spec.origin === "convention" && (mayDecline || hasOwnConditions(pair)) ? "weak" : "strong",
      );
    }
    const isOnlyStop = pair.allStops.every((stop) => contains(routineOf(from), stop));
    if (isOnlyStop) return byOwnStop(pair, "weak");
  }
  return absent("the main path leaves it open, so it is meant to last");
}
