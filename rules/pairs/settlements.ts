// Code that is driven by events has no one path. Its ways out are the calls that report its outcome.
import { isExecutor } from "../flow/callbacks";
import { createDuty } from "../flow/duties";
import { strong, weak } from "../flow/evidence";
import type { Exit } from "../flow/exit";
import { handleOf, isLocal } from "../flow/handles";
import { Releases, releasesByRoutine } from "../flow/releases";

import { ERROR_PARAMETER } from "../knowledge/callback-roles";
import { CLEARS_TIMER } from "../knowledge/lifetimes";
import { isSafeGlobal } from "../flow/trusted-calls";
import {
  CLOSERS,
  FAILURE_EVENT,
  FINAL_CALLBACK,
  LISTENS,
  PUBLISHES,
  RACE_TIMER,
  RUNS_ON,
  TIMEOUT_EVENT,
} from "../knowledge/pair-words";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  accessOn,
  ancestry,
  callOf,
  callTaking,
  contains,
  functionName,
  inSourceOrder,
  isBefore,
  isFunction,
  isInCatch,
  isInFinally,
  isNullish,
  lastName,
  lineOf,
  receiverOf,
  routineOf,
  statementOf,
  stringValue,
} from "../syntax/ast";
import { enclosingBranches, leadsTo } from "../syntax/conditions";
import { functionOf, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { startOn } from "./closed-values";
import { stopName } from "./duty-facts";
import type { LastingStart } from "./lasting-starts";
import { staysLocal } from "./pair-duties";
import { callName } from "./pair-specs";
import { stakesOf } from "./pair-stakes";
import type { OpenPair } from "./starts";
import { type UnpairedCall, isDefect } from "./unpaired-calls";

/** A mention of `resolve`, `reject` or the final callback. */
interface Settlement {
  use: Node;
  fails: boolean;
}

function executorsOf(source: Source, { call }: OpenPair): FunctionNode[] {
  const home = routineOf(call);
  if (isFunction(home) && isExecutor(home)) return [home];
  return source.within(T.NewExpression, home).flatMap((promise) => {
    const [executor] = promise.arguments;
    const isOwn = routineOf(promise) === home && isBefore(call, promise);
    return isOwn && isFunction(executor) && isExecutor(executor) ? executor : [];
  });
}

function isTimed(fn: Node): boolean {
  const taker = callTaking(fn);
  return !!taker && callName(taker) === RACE_TIMER.start;
}

function settlementsOf(source: Source, pair: OpenPair): Settlement[] {
  const uses = (param: Node | undefined): Node[] => (param ? source.occurrences(param) : []);
  const home = routineOf(pair.call);
  const last = isFunction(home) ? home.params.at(-1) : undefined;
  const replies = uses(last && FINAL_CALLBACK.test(lastName(last) ?? "") ? last : undefined);
  return [
    ...executorsOf(source, pair).flatMap(({ params: [resolve, reject] }) => [
      ...uses(reject).map((use) => ({ use, fails: true })),
      ...uses(resolve).map((use) => ({ use, fails: false })),
    ]),
    ...replies.filter(callOf).map((use) => {
      const [first] = callOf(use)?.arguments ?? [];
      const isError =
        !!first &&
        !isNullish(first) &&
        (first.type === T.NewExpression || ERROR_PARAMETER.test(lastName(first) ?? ""));
      return { use, fails: isError };
    }),
  ].filter(({ use }) => {
    // A handler with a name, or a timer's, may be written ahead of the start, and still run after it.
    const place = outwards(use, home).at(-1) ?? use;
    const follows =
      !isBefore(place, pair.call) && (contains(pair.call, place) || leadsTo(pair.call, place));
    return follows || (isFunction(place) && (functionName(place) !== undefined || isTimed(place)));
  });
}

/** The node, and each function around it up to the start's. */
function outwards(node: Node, home: Node): Node[] {
  const routine = routineOf(node);
  return routine === home || !isFunction(routine) ? [node] : [node, ...outwards(routine, home)];
}

/** Whether a settlement runs on an event of what was started, which is then over by itself. */
function isOwnEvent(source: Source, pair: OpenPair, use: Node): boolean {
  const { call, handle } = pair;
  const subject = handle ?? receiverOf(call);
  const isOwn = (given: Node): boolean => {
    const taker = callTaking(given);
    let sender = taker && receiverOf(taker);
    while (sender?.type === T.CallExpression) sender = receiverOf(sender);
    const isListener =
      !!taker && LISTENS.test(callName(taker)) && stringValue(taker.arguments[0]) !== TIMEOUT_EVENT;
    return (
      isListener &&
      !!sender &&
      !!subject &&
      !isListening(pair) &&
      source.keyOf(sender) === source.keyOf(subject)
    );
  };
  const own: Node[] = call.arguments.map((argument) => functionOf(source, argument) ?? argument);
  const firesOnce =
    pair.spec.minor === "always" ||
    [call.callee, ...call.arguments.slice(2)].some((part) => /\bonce\b/.test(source.text(part)));
  return outwards(use, routineOf(call)).some(
    (node) =>
      (firesOnce && own.includes(node)) ||
      (isFunction(node) ? mentionsOf(source, node) : [node]).some(isOwn),
  );
}

/** A timer never ends by itself, and a timeout or an error comes at any time. Other outcomes may follow the end. */
function findsItRunning({ call, spec }: OpenPair, use: Node): boolean {
  const listening = callTaking(use) ?? callTaking(routineOf(use));
  const isOnError = stringValue(listening?.arguments[0]) === FAILURE_EVENT;
  return (
    spec.stops.some((name) => CLEARS_TIMER.test(name)) ||
    outwards(use, routineOf(call)).some(isTimed) ||
    isInCatch(use) ||
    (isOnError && enclosingBranches(use).length === 0)
  );
}

function isListening({ call, handle, spec }: OpenPair): boolean {
  return !handle && spec.origin === "code" && LISTENS.test(callName(call));
}

/** A `catch` around the start may be reached with nothing started. */
function catchesStart(source: Source, { call }: OpenPair, use: Node): boolean {
  const isSureToStart = (block: ES.BlockStatement): boolean =>
    block.body[0] === statementOf(call) && isSafeGlobal(source, call.callee);
  return [...ancestry(use)].some(
    ([parent]) =>
      parent.type === T.CatchClause &&
      contains(parent.parent.block, call) &&
      !isSureToStart(parent.parent.block),
  );
}

/** In `open(path, (error, fd) => { if (error) return done(error); ... })`, nothing was opened. */
function passesOnFailedStart(source: Source, { call }: OpenPair, use: Node): boolean {
  const reply = routineOf(use);
  const error = isFunction(reply) && callTaking(reply) === call ? reply.params[0] : undefined;
  return (
    !!error &&
    enclosingBranches(use).some(
      ({ test, outcome }) => outcome && source.variableOf(test) === source.variableOf(error),
    )
  );
}

/** A stop that runs after the promise, whichever way it was settled. */
function isStoppedAfterwards(pair: OpenPair, executors: readonly Node[]): boolean {
  return pair.allStops.some(
    (stop) =>
      !executors.some((executor) => contains(executor, stop)) &&
      (isInFinally(stop) ||
        isInCatch(stop) ||
        routineOf(stop) === routineOf(pair.call) ||
        executors.length > 0),
  );
}

/** A start that the handlers of one outcome stop, and those of another forget. */
function settledOpen(source: Source, pair: OpenPair): LastingStart | undefined {
  const { call, handle, spec, allStops } = pair;
  const home = routineOf(call);
  const receiver = receiverOf(call);
  const isOwned = handle
    ? staysLocal(source, pair)
    : isListening(pair) || (!!receiver && isLocal(source, receiver, call));
  const settlements =
    isOwned && (allStops.length > 0 || spec.isGuessed) ? settlementsOf(source, pair) : [];
  if (settlements.length === 0 || isStoppedAfterwards(pair, executorsOf(source, pair))) {
    return undefined;
  }

  const subject = handle ?? (isListening(pair) ? undefined : receiver);
  const closings = (subject ? source.occurrences(subject) : []).flatMap((use) => {
    const access = accessOn(use);
    return (access && CLOSERS.includes(lastName(access) ?? "") && callOf(access)) || [];
  });
  const releases = releasesByRoutine(source, [...allStops, ...closings], new Set([home]));
  const isStopped = ({ use }: Settlement): boolean =>
    outwards(use, home).some((node) =>
      [...(releases.get(routineOf(node))?.kinds ?? [])].some(
        ([stop, kind]) =>
          (kind === "stop" || stop.type === T.CallExpression) &&
          (leadsTo(stop, node) || leadsTo(node, stop) || contains(stop, node)),
      ),
    );
  const sibling = settlements.find(isStopped);
  // Success may hand on what was opened, but a timer or a listener has done its job.
  const isOnlyHelp = isListening(pair) || spec.stops.includes(RACE_TIMER.stop);
  const missed = settlements.find(
    (other) =>
      (other.fails || isOnlyHelp) &&
      !isStopped(other) &&
      !isOwnEvent(source, pair, other.use) &&
      !catchesStart(source, pair, other.use) &&
      !passesOnFailedStart(source, pair, other.use),
  );
  if (!missed) return undefined;

  const stop = stopName(pair);
  if (PUBLISHES.test(stop)) return undefined;

  // The program goes on after a failure that it reports.
  const exit: Exit = missed.fails
    ? { kind: "rejection", node: missed.use, caughtBy: routineOf(missed.use) }
    : { kind: "return", node: missed.use };
  const isShortLived = isListening(pair) && !!receiver && isLocal(source, receiver, call);
  const evidence = {
    duty: sibling
      ? strong(`${stop}() ends it beside the outcome on ${lineOf(sibling.use)}`)
      : weak(
          allStops.length > 0
            ? `only a handler calls ${stop}()`
            : "its name says that it goes on by itself",
        ),
    miss: (findsItRunning(pair, missed.use) ? strong : weak)(
      `when ${source.text(missed.use)}() on ${lineOf(missed.use)} reports the outcome`,
    ),
    stakes: isShortLived ? weak("its sender may end with the call") : stakesOf(source, pair, exit),
  };
  return { call, kind: "skipped", stop, evidence };
}

/** Sockets, streams and processes that no other pair accounts for. */
function runningOn(source: Source, pairs: readonly OpenPair[]): OpenPair[] {
  const taken = new Set(pairs.map(({ call }) => call));
  return [
    ...source.callsWhere((name) => RUNS_ON.has(name)),
    ...source.all(T.NewExpression),
  ].flatMap((call) => {
    const [stop, handle] = [RUNS_ON.get(callName(call)), handleOf(call)];
    if (!stop || !handle || taken.has(call) || !isFunction(routineOf(call))) return [];
    const spec = {
      origin: "code",
      stops: [stop],
      handleStops: ["abort"],
      shapes: ["result"],
      isGuessed: true,
    } as const;
    const start = startOn(source, call, handle, spec);
    return { ...start, stops: [], duty: createDuty(source, call, new Releases(), () => []) };
  });
}

/** Where `new Client()` and its `connect()` share their stops, the later start has the report. */
export function settledOpenAmong(source: Source, pairs: readonly UnpairedCall[]): LastingStart[] {
  const reported = new Set(pairs.filter(isDefect).flatMap(({ allStops }) => allStops));
  return [...pairs, ...runningOn(source, pairs)]
    .sort((a, b) => inSourceOrder(b.call, a.call))
    .flatMap((pair) => {
      const found = pair.allStops.some((stop) => reported.has(stop))
        ? undefined
        : settledOpen(source, pair);
      for (const stop of found ? pair.allStops : []) reported.add(stop);
      return found ?? [];
    });
}
