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
import {
  ABORT_LISTENER,
  ADDS_LISTENER,
  CONNECTS,
  LASTING_SENDER,
  RACE_TIMER,
  REMOVES_LISTENER,
} from "../knowledge/pair-words";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callTaking,
  contains,
  isFunction,
  isInConstructor,
  isWritten,
  lineOf,
  outermost,
  outermostAwait,
  ownStatement,
  receiverOf,
  rootOf,
  routineOf,
  stringValue,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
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

function isRaced(source: Source, promise: Node): boolean {
  const kept = handleOf(promise);
  return (kept ? source.occurrences(kept) : [promise]).some((use) => {
    const list = outermost(use).parent;
    const race = list?.type === T.ArrayExpression && callTaking(list);
    return race && dottedName(race.callee) === RACE_TIMER.race;
  });
}

/** The timer of a time limit goes on when the work wins, and holds the process open until it fires. */
function timeLimit(source: Source, call: ES.CallExpression): LastingStart | undefined {
  const executor = routineOf(call);
  const promise = isExecutor(executor) && callTaking(executor);
  if (!promise || !isFunction(executor) || handleOf(call) || accessOn(call)) return undefined;
  const [resolves = [], rejects = []] = executor.params.map((param) => source.occurrences(param));
  const isLimit =
    rejects.some((use) => contains(call, use)) && resolves.some((use) => !contains(call, use));
  const stakes = weak("the timer fires once, and is gone");
  return isLimit || isRaced(source, promise)
    ? neverStopped(call, RACE_TIMER.stop, "the timer goes on when the work is done first", stakes)
    : undefined;
}

/** A listener that settles one promise, on a sender that outlives it. */
function listenerOfPromise(source: Source, call: ES.CallExpression): LastingStart | undefined {
  const executor = routineOf(call);
  const receiver = receiverOf(call);
  const [, given, options] = call.arguments;
  if (!isFunction(executor) || !isExecutor(executor) || !receiver || !given || options) {
    return undefined;
  }
  const isField =
    receiver.type === T.MemberExpression && rootOf(receiver).type === T.ThisExpression;
  const isLasting = isField
    ? !source
        .occurrences(receiver)
        .some((use) => isWritten(use) && contains(routineOf(executor), use))
    : LASTING_SENDER.test(dottedName(receiver));
  const listener = functionOf(source, given) ?? given;
  const settles = executor.params.some((param) =>
    source.occurrences(param).some((use) => contains(listener, use)),
  );
  if (!isLasting || !settles) return undefined;
  const isRemoved = source
    .callsWhere((name) => REMOVES_LISTENER.test(name))
    .some((other) => receiverKey(source, other) === receiverKey(source, call));
  const stop = callName(call) === ABORT_LISTENER.add ? ABORT_LISTENER.remove : "off";
  return isRemoved
    ? undefined
    : neverStopped(
        call,
        stop,
        "its sender outlives the promise",
        strong("each call leaves a listener"),
      );
}

export function findLastingStarts(failures: Failures): LastingStart[] {
  const { source } = failures;
  return [
    ...source.callsWhere((name) => CONNECTS.test(name)).map((call) => halfSetUp(call, failures)),
    ...source.callsNamed(ABORT_LISTENER.add).map((call) => listenerOnGivenSignal(source, call)),
    ...source.callsNamed(RACE_TIMER.start).map((call) => timeLimit(source, call)),
    ...source
      .callsWhere((name) => ADDS_LISTENER.test(name))
      .map((call) => listenerOfPromise(source, call)),
    ...[...source.callsWhere(expectsStop), ...source.all(T.NewExpression)].map((call) =>
      forgottenResult(source, call),
    ),
  ].flatMap((found) => (found && !isTestCode(source, found.call) ? found : []));
}
