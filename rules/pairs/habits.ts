// What the project does elsewhere with the same call.
import path from "node:path";
import type { Creation } from "../flow/handles";
import { isLoggingCall } from "../flow/trusted-calls";
import { CLOSERS, MAY_CLOSE } from "../knowledge/pair-words";
import { traced } from "../project/definitions";
import { type Lead, type Tally, USING, habitIndexFor, readText } from "../project/habit-index";
import { relyOn } from "../project/reliance";

import {
  type ES,
  type Node,
  T,
  callIn,
  receiverOf,
  siblingOf,
  statementsIn,
  unwrapAwait,
} from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { atomOf } from "../syntax/conditions";
import { dottedName, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { closedArgument, makersOf } from "./closed-values";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";
import type { Habit } from "./starts";

/** The call that a statement of a `finally` makes whenever there is something to stop. */
function certainCalls(source: Source, statement: Node): ES.CallExpression[] {
  if (statement.type === T.TryStatement) {
    return statement.block.body.slice(0, 1).flatMap((first) => certainCalls(source, first));
  }
  if (statement.type === T.IfStatement) {
    const { subject, truthy } = atomOf(statement.test);
    return (truthy ? statementsIn(statement.consequent) : [])
      .flatMap((inner) => certainCalls(source, inner))
      .filter((call) => receiverKey(source, call) === source.keyOf(subject));
  }
  const call = callIn(statement);
  const caught = call && callName(call) === "catch" ? receiverOf(call) : call;
  return caught?.type === T.CallExpression && !isLoggingCall(caught) ? [caught] : [];
}

function endedBy(source: Source, stop: ES.CallExpression, statement: ES.TryStatement): Habit[] {
  const name = callName(stop);
  const receiver = receiverOf(stop);
  const closes = [...CLOSERS, ...MAY_CLOSE].includes(name) && !closedArgument(stop);
  const makers = receiver && closes ? makersOf(source, receiver) : [];
  const start = callIn(siblingOf(statement, -1) ?? statement);
  const isBracket =
    start && callName(start) !== name && receiverKey(source, start) === receiverKey(source, stop);
  return [
    ...makers.map(({ call }) => ({ source, call, stop: name, isOnResult: true })),
    ...(isBracket ? [{ source, call: start, stop: name, isOnResult: false }] : []),
  ];
}

function declaredByUsing(source: Source): Habit[] {
  return source
    .holding("using ", T.VariableDeclaration)
    .flatMap(({ kind, declarations }) => (kind.endsWith("using") ? [...declarations] : []))
    .flatMap(({ init }) => {
      const call = init && unwrapAwait(init);
      return call?.type === T.CallExpression || call?.type === T.NewExpression
        ? { source, call, stop: USING, isOnResult: true }
        : [];
    });
}

const habitsIn = memoized((source: Source) => {
  const inFinally = source
    .all(T.TryStatement)
    .flatMap((statement) =>
      (statement.finalizer?.body ?? [])
        .flatMap((inner) => certainCalls(source, inner))
        .flatMap((stop) => endedBy(source, stop, statement)),
    );
  return groupBy([...inFinally, ...declaredByUsing(source)], ({ call }) => callName(call));
});

/** Where a callee is declared, as text that is equal for the same function in any file. */
function identityOf(home: Source, source: Source, call: Creation): string | undefined {
  const value = traced(source, call.callee, home.readImport);
  if (value?.kind === "code") return `${value.source.file} ${String(value.node.range[0])}`;
  // Every Map has a `set`, and what one is used for says nothing of another.
  return value?.kind === "package" ? `${value.module} ${callName(call)}` : undefined;
}

function isSameCallee(source: Source, call: Creation, habit: Habit): boolean {
  const other = habit.call;
  if (habit.source === source && source.keyOf(call.callee) === source.keyOf(other.callee)) {
    return true;
  }
  const [own, theirs] = [identityOf(source, source, call), identityOf(source, habit.source, other)];
  if (own !== undefined && theirs !== undefined) return own === theirs;
  // What cannot be traced has to be spelt alike, in more words than a chance would share.
  const [path, otherPath] = [call, other].map(({ callee }) =>
    dottedName(callee).split(".").slice(-2).join("."),
  );
  return path === otherPath && !path?.startsWith("this.") && wordsOf(path ?? "").length > 2;
}

const indexOf = memoized(({ file }: Source) => habitIndexFor(file));
const ownReading = memoized(({ code }: Source) => readText(code.text));

/** The readings of the other files that seem to bracket a call of this name. */
function leadsFor(source: Source, name: string): Lead[] {
  return (
    indexOf(source)
      ?.leads.get(name)
      ?.filter(([file]) => file !== source.file) ?? []
  );
}

const stopsByName = memoized<Source, Map<string, string[]>>(() => new Map());

/** The stop of each place that may bracket a call of this name. It parses nothing. */
export function likelyBrackets(source: Source, name: string): string[] {
  return [
    ...(habitsIn(source).get(name) ?? []).map(({ stop }) => stop),
    ...leadsFor(source, name).flatMap(([, names]) => [...names]),
  ];
}

/** The same, with each stop once. */
export function likelyStops(source: Source, name: string): string[] {
  const known = stopsByName(source);
  const stops = known.get(name) ?? [
    ...new Set([
      ...(habitsIn(source).get(name) ?? []).map(({ stop }) => stop),
      ...(indexOf(source)?.stopsBesides(source.file, name) ?? []),
    ]),
  ];
  known.set(name, stops);
  return stops;
}

/** A common name leads to many files, and one place is enough to cite. */
const MAX_PARSED = 4;

/**
 * Another place where the project undoes the same call in a `finally` or by `using`, with a stop
 * that is accepted. This reads other files: ask it last.
 */
export function habitOf(
  source: Source,
  call: Creation,
  accepts: (stop: string) => boolean,
): Habit | undefined {
  const name = callName(call);
  const findIn = (other: Source | undefined): Habit | undefined =>
    other &&
    habitsIn(other)
      .get(name)
      ?.find(
        (habit) => habit.call !== call && accepts(habit.stop) && isSameCallee(source, call, habit),
      );
  const folder = path.dirname(source.file);
  const specifiers = (): string[] =>
    (indexOf(source)?.nearestBesides(source.file, name, accepts, MAX_PARSED) ?? []).map(
      (file) => `./${path.relative(folder, file).split(path.sep).join("/")}`,
    );
  let found = findIn(source);
  for (const specifier of found ? [] : specifiers()) {
    found ??= findIn(source.readImport?.(source, specifier));
  }
  return found;
}

/** Of the other calls of this name, the share whose result is closed. */
export function closedShare(source: Source, call: Creation): number {
  const name = callName(call);
  relyOn(source.file, { counted: name });
  const others = indexOf(source)?.talliesOf(name) ?? [];
  const tallies = [
    ownReading(source).tallies.get(name) ?? [],
    others.filter(([file]) => file !== source.file).map(([, tally]) => tally),
  ].flat();
  const sum = (field: keyof Tally): number =>
    tallies.reduce((total, tally) => total + tally[field], 0);
  return sum("closed") / Math.max(sum("made") - 1, 1);
}

/** "line 12", or "store.ts:12" in another file. */
export function placeOf(source: Source, { call, source: other }: Habit): string {
  const line = String(call.loc.start.line);
  return other === source ? `line ${line}` : `${path.basename(other.file)}:${line}`;
}
