// Starts that are meant to outlast their function, and still leak. Only strict mode reports them.
import { type Evidence, strong, weak } from "../flow/evidence";
import { describeExit } from "../flow/exit-text";
import { findLeaks, isFailure } from "../flow/exits";
import type { Failures } from "../flow/failures";
import { Releases, releasesByRoutine } from "../flow/releases";
import { isTestCode } from "../flow/stakes";
import { ABORT_LISTENER, CONNECTS } from "../knowledge/pair-words";
import {
  type ES,
  T,
  contains,
  isFunction,
  isInConstructor,
  lineOf,
  outermostAwait,
  ownStatement,
  receiverOf,
  rootOf,
  routineOf,
  stringValue,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { conventionFor } from "./conventions";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";

export interface LastingStart {
  call: ES.CallExpression;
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
  if (callName(call) !== add || stringValue(type) !== event || options || !receiver)
    return undefined;
  const isGiven = isFunction(source.variableOf(rootOf(receiver))?.defs[0]?.node);
  if (
    !isGiven ||
    isInConstructor(call) ||
    source.callsNamed(remove).some((other) => stringValue(other.arguments[0]) === event)
  ) {
    return undefined;
  }
  const evidence = {
    duty: weak("the caller's signal may outlive the call"),
    miss: strong("on every path, as nothing removes it"),
    stakes: strong("each call leaves a listener on the signal"),
  };
  return { call, kind: "missing", stop: remove, evidence };
}

export function findLastingStarts(failures: Failures): LastingStart[] {
  const { source } = failures;
  return [
    ...source.callsWhere((name) => CONNECTS.test(name)).map((call) => halfSetUp(call, failures)),
    ...source.callsNamed(ABORT_LISTENER.add).map((call) => listenerOnGivenSignal(source, call)),
  ].flatMap((found) => (found && !isTestCode(source, found.call) ? found : []));
}
