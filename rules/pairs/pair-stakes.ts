// The third fact: the program goes on, and is the worse for it.
import { type Fact, strong, weak } from "../flow/evidence";
import { type Exit, isFailure } from "../flow/exit";
import { isLocal } from "../flow/handles";
import { isCommand, lowStakesOf } from "../flow/stakes";
import {
  BLOCKS_USER,
  COMPUTES,
  DELETES_FILE,
  DIALOG,
  ENDS_WITH_FAILURE,
  EXPIRES,
  FREES_MEMORY,
  GIVES_BACK,
  HOLDS_BACK,
  HOLDS_HANDLE,
  LISTENS,
  LOCKS,
  MEASURES,
  ONE_EXCHANGE,
  SETS_UP_OWNER,
  SPINNER,
  STYLES_ELEMENT,
} from "../knowledge/pair-words";
import {
  type Node,
  T,
  callTaking,
  functionName,
  isAwaited,
  isFunction,
  isInCatch,
  receiverOf,
  rootOf,
  routineOf,
  stringValue,
} from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { stopName } from "./duty-facts";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";
import type { OpenPair } from "./starts";

/** Whether a start changes only an object that its function made, and drops if it fails. */
function isOnScratchObject(source: Source, { call, handle, spec }: OpenPair): boolean {
  const receiver = receiverOf(call);
  const root = receiver && rootOf(receiver);
  if (handle || !root || !isLocal(source, root, call) || spec.leaves) return false;
  const made = source.constantValue(root);
  if (!made || !("callee" in made)) return false;
  const isNew = made.type === T.NewExpression;
  const isResult = source
    .occurrences(root)
    .some(({ parent }) => parent?.type === T.ReturnStatement);
  return (isNew && (isResult || spec.origin === "code")) || COMPUTES.test(source.text(made.callee));
}

/** A key in a collection that came in as a parameter marks one step of the caller's walk. */
function marksWalk(source: Source, { call, handle, spec }: OpenPair): boolean {
  const receiver = receiverOf(call);
  const isParameter = !!receiver && isFunction(source.variableOf(receiver)?.defs[0]?.node);
  return isParameter && !handle && spec.origin === "code" && spec.stops.includes("delete");
}

/** What a function makes, what an event brings it, and a request or a signal, seldom outlive its work. */
function listensToGuest(source: Source, { call, handle, spec }: OpenPair): boolean {
  const sender = receiverOf(call);
  if (!sender || handle || spec.origin !== "code" || !LISTENS.test(callName(call))) return false;
  const declared = source.variableOf(rootOf(sender))?.defs[0]?.node;
  if (!declared) return false;
  return isFunction(declared)
    ? !!callTaking(declared) || ONE_EXCHANGE.test(source.text(sender))
    : isFunction(routineOf(declared));
}

/** A callback that only sets variables of the call does no harm once that is over. */
function onlyTakesNotes(source: Source, { call, spec }: OpenPair): boolean {
  const callback = call.arguments.find(isFunction);
  if (!callback || spec.origin !== "code" || source.within(T.CallExpression, callback).length > 0) {
    return false;
  }
  const writes = source.within(T.AssignmentExpression, callback);
  return writes.length > 0 && writes.every(({ left }) => isLocal(source, left, call));
}

/** The next run writes over a file whose name is always the same. */
function hasFixedName(source: Source, { call, spec, stops }: OpenPair): boolean {
  const [stop] = stops;
  const given =
    stop?.type === T.CallExpression && DELETES_FILE.test(callName(stop)) && stop.arguments[0];
  const path = given && (source.constantValue(given) ?? given);
  if (!path || spec.origin !== "code" || call.arguments.length === 0) return false;
  const parts = path.type === T.CallExpression ? path.arguments : [];
  return parts.length > 1 && stringValue(parts.at(-1)) !== undefined;
}

/** A listener pauses its sender while it works. After a failure it wants no more. */
function holdsBackOwnEvents(source: Source, { call }: OpenPair): boolean {
  const listening = callTaking(routineOf(call));
  return (
    HOLDS_BACK.test(callName(call)) &&
    !!listening &&
    LISTENS.test(callName(listening)) &&
    receiverKey(source, call) === receiverKey(source, listening)
  );
}

function lowStakesOfFailure(source: Source, pair: OpenPair): Fact | undefined {
  const { call, handle, spec } = pair;
  if (spec.origin !== "known" && MEASURES.test(dottedName(call.callee))) {
    return weak("only the measurement of a failed run is lost");
  }
  if (ENDS_WITH_FAILURE.test(callName(call)) || holdsBackOwnEvents(source, pair)) {
    return weak("a stream that fails is done with");
  }
  const names = `${dottedName(call.callee)} ${handle ? dottedName(handle) : ""}`;
  if (DIALOG.test(names) && !BLOCKS_USER.test(names + source.text(call))) {
    return weak("the user can close the dialog");
  }
  if (isOnScratchObject(source, pair) || marksWalk(source, pair)) {
    return weak("the failure drops the object that it changed");
  }
  const isLentByOwner = handle && receiverOf(call)?.type === T.ThisExpression;
  if (isLentByOwner && SETS_UP_OWNER.test(functionName(routineOf(call)) ?? "")) {
    return weak("an object that fails to start is dropped with all that it lent");
  }
  return undefined;
}

/** A lock, a transaction or a pool's connection: one that is left open holds up all later work. */
export function blocksOthers({ call, spec }: OpenPair): boolean {
  return !!spec.blocks || (spec.origin === "convention" && LOCKS.test(callName(call)));
}

/** Evidence that a value holds something outside the program's memory, which no collector frees. */
function reachesOutside(source: Source, pair: OpenPair, handle: Node): boolean {
  const { call } = pair;
  const stop = stopName(pair);
  const names = `${dottedName(call.callee)} ${dottedName(handle)}`;
  // A library has a `close()` for all of its users. A file declares one where it needs it.
  const isOwnKind = source.moduleOf(call.callee) === undefined && !FREES_MEMORY.test(stop);
  return (
    isAwaited(call) ||
    isOwnKind ||
    GIVES_BACK.test(stop) ||
    [HOLDS_HANDLE, BLOCKS_USER].some((words) => words.test(names))
  );
}

/** `exit` is the way out that skips the stop. There is none where nothing ever stops it. */
export function stakesOf(source: Source, pair: OpenPair, exit: Exit | undefined): Fact {
  const { call, spec } = pair;
  const leaves = spec.leaves ?? "it stays open while the program goes on";
  if (spec.origin === "configured") return strong(leaves);
  const low = lowStakesOf(source, call, exit);
  if (low) return low;
  const fails = !!exit && (isFailure(exit) || isInCatch(exit.node));
  if (fails && isCommand(source) && SPINNER.test(dottedName(call.callee))) {
    return weak("the command ends, and its spinner with it");
  }
  const options = call.arguments.slice(2).map((given) => source.text(given));
  if (spec.origin === "code" && options.some((text) => EXPIRES.test(text))) {
    return weak("it expires by itself");
  }
  if (spec.origin === "code" && STYLES_ELEMENT.test(dottedName(call.callee))) {
    return weak("a class that does not say that work is going on may be meant to stay");
  }
  if (listensToGuest(source, pair)) return weak("its sender may end with the call");
  if (onlyTakesNotes(source, pair)) return weak("its callback only sets variables of this call");
  if (hasFixedName(source, pair)) return weak("the next run writes over the file");
  if (spec.minor === "always" || (spec.minor && fails)) return weak(leaves);
  const isInferred = spec.origin === "code" || spec.origin === "habit";
  if (isInferred && pair.handle && !reachesOutside(source, pair, pair.handle)) {
    return weak("it may hold only memory");
  }
  return (fails ? lowStakesOfFailure(source, pair) : undefined) ?? strong(leaves);
}
