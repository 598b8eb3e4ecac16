// Works back from the stop: a local value that is closed was opened by the call that made it.
import { type Creation, isDeclaredByUsing, isLocal } from "../flow/handles";
import { isChainLink } from "../flow/promise-uses";
import {
  BEGINS,
  CLOSERS,
  CLOSES_ARGUMENT,
  OPENS_NOTHING,
  RELEASER,
  TRANSACTION,
} from "../knowledge/pair-words";
import {
  type ES,
  type Node,
  T,
  accessOn,
  booleanValue,
  isFunction,
  lastName,
  receiverOf,
  routineOf,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { type NamedSpec, conventionFor } from "./conventions";
import { callName } from "./pair-specs";
import { receiverKey, stopsOfHandle } from "./pair-stops";
import type { Start } from "./starts";

function creationsIn(value: Node): Creation[] {
  const node = unwrapAwait(value);
  switch (node.type) {
    case T.ConditionalExpression:
      return [node.consequent, node.alternate].flatMap(creationsIn);
    case T.LogicalExpression:
      return creationsIn(node.right);
    case T.NewExpression:
      return [node];
    case T.CallExpression:
      if (!isChainLink(node)) return OPENS_NOTHING.test(callName(node)) ? [] : [node];
      return callName(node) === "then" ? [] : creationsIn(receiverOf(node) ?? node.callee);
    default:
      return [];
  }
}

/** The calls from which a function's own variable gets its value, each with the name it is bound to. */
export function makersOf(source: Source, name: Node): { call: Creation; handle: Node }[] {
  return (source.variableOf(name)?.references ?? []).flatMap(({ identifier, writeExpr }) => {
    const declaration = source.variableOf(name)?.defs[0]?.parent?.parent;
    const isItem = declaration?.type === T.ForOfStatement || declaration?.type === T.ForInStatement;
    const isOwn = writeExpr && !isItem && isLocal(source, identifier, writeExpr);
    return isOwn && isFunction(routineOf(writeExpr))
      ? creationsIn(writeExpr).map((call) => ({ call, handle: identifier }))
      : [];
  });
}

/** `release(ticket)` ends the ticket. `release()`, `release(true)` and `close(callback)` end their receiver. */
export function closedArgument(stop: ES.CallExpression): Node | undefined {
  const [first] = stop.arguments;
  const isValue = first && !isFunction(first) && booleanValue(first) === undefined;
  return isValue && CLOSES_ARGUMENT.test(callName(stop)) ? unwrap(first) : undefined;
}

/** `pool.take()` and `pool.release(x)`, or `scratchDir()` and `releaseDir(x)`. */
function takesBack(source: Source, stop: ES.CallExpression, call: Creation): boolean {
  const noun = CLOSES_ARGUMENT.exec(callName(stop))?.[1]?.toLowerCase() ?? "";
  return (
    receiverKey(source, stop) === receiverKey(source, call) &&
    callName(call).toLowerCase().includes(noun)
  );
}

/** `lock.release()` is the stop of `lock.acquire()`, and not of the call that made the lock. */
function hasOwnStart(source: Source, handle: Node, stop: string): boolean {
  return source
    .occurrences(handle)
    .some((use) => conventionFor(lastName(accessOn(use) ?? use) ?? "")?.stops.includes(stop));
}

export function startOn(source: Source, call: Creation, handle: Node, spec: NamedSpec): Start {
  const allStops = stopsOfHandle(source, handle, spec);
  return { call, from: call, spec, handle, key: source.keyOf(handle), allStops };
}

const CLOSED: NamedSpec = { origin: "code", stops: [], handleStops: CLOSERS, shapes: ["result"] };

const SETTLED: NamedSpec = {
  ...CLOSED,
  handleStops: Object.values(TRANSACTION),
  publishing: [TRANSACTION.commit],
  leaves: "the transaction stays open",
};

/** It is committed too, and is not a connection on which a transaction is begun. */
function isTransaction(source: Source, value: Node): boolean {
  const methods = source.occurrences(value).map((use) => lastName(accessOn(use) ?? use) ?? "");
  return methods.includes(TRANSACTION.commit) && !methods.some((name) => BEGINS.test(name));
}

function startsEndedBy(source: Source, stop: ES.CallExpression): Start[] {
  const name = callName(stop);
  const [argument, receiver] = [closedArgument(stop), receiverOf(stop)];
  const on = (subject: Node, spec: NamedSpec): Start[] =>
    makersOf(source, subject).map(({ call, handle }) => startOn(source, call, handle, spec));
  if (argument) {
    return on(argument, { ...CLOSED, stops: [name] }).filter(({ call }) =>
      takesBack(source, stop, call),
    );
  }
  if (!receiver) {
    const isReleaser = RELEASER.test(name) && stop.arguments.length === 0;
    return isReleaser ? on(stop.callee, { ...CLOSED, handleStops: [], releaser: true }) : [];
  }
  if (name === TRANSACTION.rollback) {
    return isTransaction(source, receiver) ? on(receiver, SETTLED) : [];
  }
  const closes =
    CLOSERS.includes(name) || /\[Symbol\.(asyncD|d)ispose\]$/.test(source.text(stop.callee));
  // `driver.close(link)` ends the link.
  const endsOther =
    stop.arguments.some((given) => makersOf(source, given).length > 0) && name === "close";
  return closes && !endsOther && !hasOwnStart(source, receiver, name) ? on(receiver, CLOSED) : [];
}

export function closedValues(source: Source): Start[] {
  return source
    .callsWhere(
      (name) =>
        name === "" ||
        name === TRANSACTION.rollback ||
        CLOSERS.includes(name) ||
        CLOSES_ARGUMENT.test(name) ||
        RELEASER.test(name),
    )
    .flatMap((stop) => startsEndedBy(source, stop))
    .filter(({ handle }) => handle && !isDeclaredByUsing(handle));
}
