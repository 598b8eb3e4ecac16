import { type Creation, handleOf, handleParameterOf } from "../flow/handles";
import { KNOWN_PAIRS } from "../knowledge/known-pairs";
import type { KnownPair } from "../knowledge/pair-rows";
import { definitionOf, originOf } from "../project/definitions";
import {
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  isFunction,
  lastName,
  outermostAwait,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { pushTo } from "../syntax/collections";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { NamedSpec } from "./conventions";

const rowsByStart = new Map<string, KnownPair[]>();
for (const row of KNOWN_PAIRS) for (const name of row.starts) pushTo(rowsByStart, name, row);

export function isKnownStart(name: string): boolean {
  return rowsByStart.has(name);
}

export function expectsStop(name: string): boolean {
  return rowsByStart.get(name)?.some((row) => row.expectsStop) ?? false;
}

function isNamedLikeIt(source: Source, call: Creation, row: KnownPair): boolean {
  const { receiver, usedFor } = row;
  const object = receiverOf(call);
  if (!receiver || !object) return false;
  const isMade = object.type === T.CallExpression;
  // `const spinner = make().start()` names its receiver only afterwards.
  const named = isMade && row.returnsReceiver ? handleOf(call) : undefined;
  const names = [
    dottedName(isMade ? object.callee : object)
      .split(".")
      .at(-1),
    named && lastName(named),
  ];
  if (!names.some((name) => receiver.test(name ?? ""))) return false;
  const handle = handleOf(call) ?? handleParameterOf(call, false);
  const uses = handle ? source.occurrences(handle) : [outermostAwait(call)];
  return !usedFor || uses.some((use) => usedFor.test(lastName(accessOn(use) ?? use) ?? ""));
}

function usesResult(call: Creation): boolean {
  const value = outermostAwait(call);
  return !!(
    handleOf(call) ??
    handleParameterOf(call, false) ??
    accessOn(value) ??
    callTaking(value)
  );
}

function comesFromIt(source: Source, call: Creation, row: KnownPair): boolean {
  // Other files are read only for what would be reported even without a stop.
  const isWorthReading = row.scoped && call.type === T.CallExpression && usesResult(call);
  const origin = originOf(
    source,
    call.callee,
    isWorthReading ? source.readImport : () => undefined,
  );
  if (!origin || !row.module?.test(origin.module)) return false;
  return row.through?.test([origin.module, ...origin.names].join(".")) ?? true;
}

/** The known API that a call is. */
export function knownSpecOf(source: Source, call: Creation, name: string): NamedSpec | undefined {
  const isImported = call.type === T.NewExpression && source.moduleOf(call.callee) !== undefined;
  const rows = [
    ...(rowsByStart.get(name) ?? []),
    ...((isImported && rowsByStart.get("new")) || []),
  ];
  const row = rows.find(
    (candidate) =>
      (!candidate.module && !candidate.receiver) ||
      isNamedLikeIt(source, call, candidate) ||
      (candidate.module && comesFromIt(source, call, candidate)),
  );
  // A function of the project that only shares the name lends its callback what it ends itself.
  const isOwnLender = row?.lendsToCallback && definitionOf(source, call.callee, source.readImport);
  return row && !isOwnLender ? { ...row, origin: "known" } : undefined;
}

/** Where a start's result is kept, and where it begins to hold something. */
export interface Holding {
  from: Node;
  handle: Node | undefined;
  /** Another name through which it can be stopped. */
  alias?: Node | undefined;
}

/** `connect()` in `make().on("error", log).connect()`. */
function chainedCall(call: Node, name: string): Node | undefined {
  const access = accessOn(call);
  const next = access && callOf(access);
  return !next || lastName(access) === name ? next : chainedCall(next, name);
}

/** Nothing where the result is never opened here. */
export function holdingOf(source: Source, call: Creation, spec: NamedSpec): Holding | undefined {
  const { opensBy, yieldedBy, lendsToCallback = false } = spec;
  const parameter = spec.shapes.includes("result") && handleParameterOf(call, lendsToCallback);
  if (parameter) {
    // `(span, finish) => ...`
    const alias =
      lendsToCallback && isFunction(parameter.parent) ? parameter.parent.params[1] : undefined;
    return { from: parameter, handle: parameter, alias };
  }
  const handle = lendsToCallback ? undefined : handleOf(call);
  const step = opensBy ?? yieldedBy;
  if (step === undefined) return { from: call, handle };

  const access = (handle ? source.occurrences(handle) : [call])
    .flatMap((use) => accessOn(use) ?? [])
    .find((use) => lastName(use) === step && routineOf(use) === routineOf(call));
  if (yieldedBy) return access && { from: access, handle: handleOf(access), alias: handle };
  const opening = handle ? access && callOf(access) : chainedCall(call, step);
  return opening && { from: opening, handle: handle ?? handleOf(opening) };
}
