// Starts that may be meant to outlast their function, and still leak. Only strict mode reports them.
import { isExecutor } from "../flow/callbacks";
import { type Evidence, type Fact, strong, weak } from "../flow/evidence";
import { describeExit } from "../flow/exit-text";
import { findLeaks, isFailure } from "../flow/exits";
import type { Failures } from "../flow/failures";
import {
  type Creation,
  handleOf,
  handovers,
  isDeclaredByUsing,
  isLocal,
  viewsOf,
} from "../flow/handles";
import { Releases, releasesByRoutine } from "../flow/releases";
import { isTestCode } from "../flow/stakes";
import { ABORT_LISTENER, CONNECTS, RACE_TIMER } from "../knowledge/pair-words";
import {
  type ES,
  T,
  accessOn,
  callTaking,
  contains,
  isFunction,
  isInConstructor,
  lineOf,
  outermost,
  outermostAwait,
  ownStatement,
  receiverOf,
  rootOf,
  routineOf,
  stringValue,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { conventionFor } from "./conventions";
import { expectsStop, knownSpecOf } from "./known-starts";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";

export interface LastingStart {
  call: Creation;
  kind: "skipped" | "missing";
  stop: string;
  evidence: Evidence;
}

function callsBeside(source: Source, call: ES.CallExpression, name: string): ES.CallExpression[] {
  return source
    .callsNamed(name)
    .filter((other) => receiverKey(source, other) === receiverKey(source, call));
}

/** `await this.link.connect()`, then more set-up that can fail, where only another method disconnects. */
function halfSetUp(call: ES.CallExpression, failures: Failures): LastingStart | undefined {
  const { source } = failures;
  const receiver = receiverOf(call);
  const isOnField =
    receiver?.type === T.MemberExpression && rootOf(receiver).type === T.ThisExpression;
  if (!isOnField || !ownStatement(call) || outermostAwait(call) === call) return undefined;
  const routine = routineOf(call);
  const stops = (conventionFor(callName(call))?.stops ?? []).flatMap((name) =>
    callsBeside(source, call, name),
  );
  const [stop] = stops;
  if (!stop || stops.some((other) => contains(routine, other))) return undefined;
  const releases =
    releasesByRoutine(source, stops, new Set([routine])).get(routine) ?? new Releases();
  const duty = { start: call, releases, facts: () => new Map<string, boolean>() };
  const exit = failures.confirm((known) =>
    findLeaks(duty, known).find((leak) => isFailure(leak) && !leak.caughtBy),
  );
  if (!exit) return undefined;
  const evidence = {
    duty: weak(
      `only ${callName(stop)}() on ${lineOf(stop)} ends it, which a caller may skip after a failure`,
    ),
    miss: strong(describeExit(exit)),
    stakes: strong("it stays open while the program goes on"),
  };
  return { call, kind: "skipped", stop: callName(stop), evidence };
}

/** A listener on a signal that came from the caller, who may use that signal for many calls. */
function listenerOnGivenSignal(source: Source, call: ES.CallExpression): LastingStart | undefined {
  const { add, remove, event } = ABORT_LISTENER;
  const [type, , options] = call.arguments;
  const receiver = receiverOf(call);
  if (callName(call) !== add || stringValue(type) !== event || options || !receiver) {
    return undefined;
  }
  const isGiven = isFunction(source.variableOf(rootOf(receiver))?.defs[0]?.node);
  if (
    !isGiven ||
    isInConstructor(call) ||
    source.callsNamed(remove).some((other) => stringValue(other.arguments[0]) === event)
  ) {
    return undefined;
  }
  const stakes = strong("each call leaves a listener on the signal");
  return neverStopped(call, remove, "the caller's signal may outlive the call", stakes);
}

function neverStopped(call: Creation, stop: string, duty: string, stakes: Fact): LastingStart {
  const evidence = { duty: weak(duty), miss: strong("on every path, as nothing ends it"), stakes };
  return { call, kind: "missing", stop, evidence };
}

/** A local result of a known API, in a file that has no word of its stop. */
function forgottenResult(source: Source, call: Creation): LastingStart | undefined {
  const handle = handleOf(call);
  const spec =
    handle && isFunction(routineOf(call)) ? knownSpecOf(source, call, callName(call)) : undefined;
  const [stop] = spec?.stops ?? [];
  if (!handle || !spec?.expectsStop || !spec.leaves || !stop || isDeclaredByUsing(handle)) {
    return undefined;
  }
  // `const file = join(folder, name)` needs the folder for as long as it lives.
  const derived = viewsOf(source, handle);
  const isForgotten =
    isLocal(source, handle, call) &&
    !spec.stops.some((name) => source.callsNamed(name).length > 0) &&
    [handle, ...derived].every((name) => handovers(source, name, call, true).length === 0);
  return isForgotten ? neverStopped(call, stop, spec.leaves, strong(spec.leaves)) : undefined;
}

/** The timer of a race goes on when the work wins, and holds the process open until it fires. */
function raceTimer(source: Source, call: ES.CallExpression): LastingStart | undefined {
  const executor = routineOf(call);
  const promise = isExecutor(executor) && callTaking(executor);
  if (!promise || handleOf(call)) return undefined;
  const kept = handleOf(promise);
  const isRaced = (kept ? source.occurrences(kept) : [promise]).some((use) => {
    const race =
      outermost(use).parent?.type === T.ArrayExpression && callTaking(outermost(use).parent ?? use);
    return race && dottedName(race.callee) === RACE_TIMER.race;
  });
  const stakes = weak("the timer fires once, and is gone");
  return isRaced && !accessOn(call)
    ? neverStopped(call, RACE_TIMER.stop, "the timer goes on when the work wins the race", stakes)
    : undefined;
}

export function findLastingStarts(failures: Failures): LastingStart[] {
  const { source } = failures;
  return [
    ...source.callsWhere((name) => CONNECTS.test(name)).map((call) => halfSetUp(call, failures)),
    ...source.callsNamed(ABORT_LISTENER.add).map((call) => listenerOnGivenSignal(source, call)),
    ...source.callsNamed(RACE_TIMER.start).map((call) => raceTimer(source, call)),
    ...[...source.callsWhere(expectsStop), ...source.all(T.NewExpression)].map((call) =>
      forgottenResult(source, call),
    ),
  ].flatMap((found) => (found && !isTestCode(source, found.call) ? found : []));
}
