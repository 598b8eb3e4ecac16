import path from "node:path";
import type { Term, Value } from "../project/values";
import { type Node, T, functionName, lastName, receiverOf, routineOf, unwrap } from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { ImportReader } from "../syntax/source";

/**
 * - `possible`: nothing rules the failure out, and nothing shows it. All others have a source.
 * - `check`: a function turns its arguments down, before it has waited for anything.
 * - `throw`: any other `throw` or rejection that is written out.
 * - `parse`: text from outside is parsed.
 * - `callback`: a function runs that was given as an argument.
 * - `stored`: a function runs that was registered or queued earlier.
 * - `untraced`: a method is awaited of which nothing is known, not even where it comes from.
 * - `declared`: a function is awaited that the project declares, and gives no body.
 * - `unknown`: a package, a global or a parameter is awaited.
 * - `remote`: the same, where its name says that it leaves the process.
 * - `disk`: a file is read or written.
 * - `io`: any other call that is known to fail now and then.
 * - `unread`: an import that has yet to be read, and so may be any of these.
 */
export type RiskKind =
  | "possible"
  | "check"
  | "parse"
  | "throw"
  | "callback"
  | "stored"
  | "untraced"
  | "declared"
  | "unknown"
  | "remote"
  | "disk"
  | "io"
  | "unread";

/**
 * How many functions some failures can pass and still be worth a report. Further down, the input
 * is the program's own, and any code reaches one of them.
 */
const REACH: Partial<Record<RiskKind, number>> = {
  remote: 3,
  throw: 2,
  declared: 2,
  unknown: 2,
  disk: 2,
  check: 2,
  parse: 1,
  callback: 1,
  stored: 0,
  untraced: 0,
};

/** How a piece of code can fail. */
export interface Risk {
  kind: RiskKind;
  /** Where the failure starts. */
  at: Term;
  /** How many functions it passes on its way out. */
  distance: number;
}

/** What the judges of single expressions ask of the summaries. */
export interface Judge {
  /** How many functions have been entered. */
  readonly depth: number;
  /** Without one, imports stay unread. */
  readonly read: ImportReader | undefined;
  risk(kind: RiskKind, at: Term): Risk;
  /** Whether the user vouches for a callee. */
  trusts(callee: Node): boolean;
  /** What an expression stands for. With `byArguments`, the answer may differ from call to call. */
  trace(place: Term, byArguments: boolean): Value | undefined;
  /** Notes that the answer rests on what a function is given for this parameter. */
  restsOn(parameter: Node): void;
  /** How a call of this function fails on the spot. */
  thrownBy(fn: Term, args?: readonly Value[]): Risk | undefined;
  /** How it fails, at once or through its result. `isPromise` says that it is meant to give one. */
  outcomeOf(fn: Term, isPromise: boolean, args?: readonly Value[]): Risk | undefined;
  /** Judges code that is meant to give its failures as values: only known I/O is then a source. */
  leniently(judge: () => Risk | undefined): Risk | undefined;
}

export function sourced(risk: Risk | undefined): Risk | undefined {
  return risk?.kind === "possible" ? undefined : risk;
}

/**
 * How often a working program meets a failure.
 * - `likely`: a request, a callee's own `throw`, or code from elsewhere that the function itself runs.
 * - `fair`: a package that a callee calls. The callee may well know that it does not fail there.
 * - `rare`: a check of arguments, a parser, the local disk, or a `throw` further down.
 */
export type Odds = "likely" | "fair" | "rare";

function isOnThis(call: Node): boolean {
  return call.type === T.CallExpression && receiverOf(call)?.type === T.ThisExpression;
}

export function oddsOf({ kind, distance, at }: Risk): Odds {
  switch (kind) {
    case "io":
    case "remote":
    case "declared":
    case "unread":
      return "likely";
    case "unknown":
      return distance === 0 ? "likely" : "fair";
    case "untraced":
      // An object's own method that cannot be found comes from a mixin or a store, which catches.
      return isOnThis(unwrap(at.node)) ? "rare" : "likely";
    case "callback":
      return distance === 0 ? "likely" : "rare";
    case "throw":
      return distance <= 1 ? "likely" : "rare";
    default:
      return "rare";
  }
}

/** Further apart than any reach is long. */
const RANK_OF_ODDS = { likely: 20, fair: 10, rare: 2 };

/** A risk of short reach may yet fade, so the search goes on past one. */
function rankOf(risk: Risk | undefined): number {
  if (!risk) return 0;
  if (risk.kind === "possible") return 1;
  return RANK_OF_ODDS[oddsOf(risk)] + (REACH[risk.kind] ?? Infinity) - risk.distance;
}

export function worse(first: Risk | undefined, next: () => Risk | undefined): Risk | undefined {
  if (rankOf(first) === Infinity) return first;
  const second = next();
  return rankOf(second) > rankOf(first) ? second : first;
}

export function worstOf<Item>(
  items: readonly Item[],
  judge: (item: Item) => Risk | undefined,
): Risk | undefined {
  return items.reduce<Risk | undefined>(
    (worst, item) => worse(worst, () => judge(item)),
    undefined,
  );
}

/** What is left of a failure after a handler that fails too. One that is thrown again keeps its source. */
export function passedOn(caught: Risk | undefined, again: Risk | undefined): Risk | undefined {
  if (!caught || !again) return undefined;
  if (again.kind !== "check" && again.kind !== "throw" && again.kind !== "possible") return again;
  return rankOf(caught) >= rankOf(again) ? caught : again;
}

/** A function's risk as its caller sees it. */
export function oneCallUp(risk: Risk): Risk {
  const distance = risk.distance + 1;
  return {
    ...risk,
    distance,
    kind: distance > (REACH[risk.kind] ?? Infinity) ? "possible" : risk.kind,
  };
}

export function inside(place: Term, node: Node): Term {
  return { ...place, node };
}

function nameAround(node: Node): string | undefined {
  const routine = routineOf(node);
  return functionName(routine) ?? (routine.parent ? nameAround(routine) : undefined);
}

function eventAt({ kind, at: { node } }: Risk): string {
  if (kind === "check" || kind === "throw") {
    const name = nameAround(node);
    return `${name ? `${name}()` : "it"} ${node.type === T.ThrowStatement ? "throws" : "rejects"}`;
  }
  const value = unwrap(node);
  const named = "callee" in value ? value.callee : value;
  const name = dottedName(named).startsWith("JSON.") ? dottedName(named) : lastName(named);
  const call = name && ("callee" in value ? `${name}()` : `'${name}'`);
  if (kind === "callback" || kind === "stored") {
    return `${call ? `the callback ${call}` : "a callback"} throws`;
  }
  return `${call ?? "an awaited step"} fails`;
}

/** "fetch() fails (api.ts:31)", or "(line 31)" in the file that is being linted. */
export function describeRisk(risk: Risk, home: string): string {
  const { source, node } = risk.at;
  const file = source.file === home ? "line " : `${path.basename(source.file)}:`;
  return `${eventAt(risk)} (${file}${String(node.loc.start.line)})`;
}
