import { startsOtherWork } from "../flow/duties";
import { type Exit, findLeaks } from "../flow/exits";
import { Failures } from "../flow/failures";
import { isTrustedCall, runsAtOnce } from "../flow/trusted-calls";
import {
  type Node,
  T,
  accessOn,
  callOf,
  contains,
  isInAsyncFunction,
  lastName,
  outermost,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { isDeclaredAsync } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { isPromiseTyped } from "../syntax/types";
import { type OpenPair, holdsResource } from "./starts";

// An exit that leaks may still work, just because nothing is released under what it leaves running.

const STREAMS =
  /^(pipe|pipeTo|pipeThrough|stream|body|readable|writable|socket|cursor|stdout|stderr)$/;

function mayBePending(source: Source, value: Node): boolean {
  const made = source.constantValue(value) ?? unwrap(value);
  if (made.type !== T.CallExpression || isTrustedCall(source, made)) return false;
  const isPromiseLikely = isInAsyncFunction(made) && !/Sync$/.test(lastName(made.callee) ?? "");
  return isPromiseLikely || isDeclaredAsync(source, made) || isPromiseTyped(source, made);
}

/** A use of the handle in a callback, as a stream, or in a call that nothing waits for. */
function goesOn(source: Source, use: Node, home: Node): boolean {
  const routine = routineOf(use);
  if (routine !== home) return !runsAtOnce(routine);
  const access = accessOn(use);
  const call = access && callOf(access);
  if (access && STREAMS.test(lastName(access) ?? "")) return true;
  return !!call && outermost(call).parent?.type !== T.AwaitExpression && mayBePending(source, call);
}

function leavesWorkRunning(source: Source, pair: OpenPair, exit: Exit): boolean {
  const { node } = exit;
  if (node.type !== T.ReturnStatement) return false;
  const home = routineOf(node);
  if (holdsResource(pair) && node.argument && mayBePending(source, node.argument)) return true;
  const branch =
    node.parent.type === T.BlockStatement && node.parent.parent !== home ? node.parent : node;
  const uses = pair.handle
    ? source.occurrences(pair.handle).filter((use) => contains(branch, use))
    : [];
  const isStoppedElsewhere = pair.allStops.some((stop) => !contains(home, stop));
  return (
    uses.some((use) => goesOn(source, use, home)) ||
    (isStoppedElsewhere && startsOtherWork(source, exit))
  );
}

/** Why a `return` that skips the stop today might not want it. */
export function lingeringUseDoubt(source: Source, pair: OpenPair): string | undefined {
  const exits = findLeaks(pair.duty, new Failures(source), "none");
  return exits.some((exit) => leavesWorkRunning(source, pair, exit))
    ? "an early return may leave work running that still needs what was started"
    : undefined;
}
