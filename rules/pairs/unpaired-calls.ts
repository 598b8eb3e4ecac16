import {
  type Leak,
  bracketsWork,
  clearestExit,
  excusedExitDoubt,
  reportableLeaks,
} from "../flow/duties";
import { findLeaks, reachesRelease } from "../flow/exits";
import type { Failures } from "../flow/failures";
import { handleOf } from "../flow/handles";
import { releasesByRoutine } from "../flow/releases";
import { isInTest } from "../flow/test-code";
import {
  type ES,
  type Node,
  T,
  ancestry,
  callTaking,
  contains,
  functionName,
  isFunction,
  isInCatch,
  lastName,
  ownStatement,
  receiverOf,
  routineOf,
  siblingOf,
  statementOf,
  unwrap,
} from "../syntax/ast";
import { groupBy } from "../syntax/collections";
import { isDeclaredAsync } from "../syntax/declarations";
import { wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { isPromiseTyped } from "../syntax/types";
import { isHarmlessMiss } from "./harmless-misses";
import { staysLocal } from "./pair-duties";
import type { PairOptions } from "./pair-specs";
import { findPairs } from "./pairs";
import { type OpenPair, holdsResource } from "./starts";

export type UnpairedCall =
  | ({ kind: "skipped" } & OpenPair & Leak)
  | ({ kind: "missing" } & OpenPair)
  | ({ kind: "early"; returned: ES.CallExpression } & OpenPair);

const LIFECYCLE =
  /^(constructor|init|initialize|initialise|setup|start|begin|open|connect|connected|mount|mounted|attach|activate|enable|show|acquire|lock|enter|push|suspend|pause|disable|subscribe|listen|launch|before|resume|restart|reconnect)$/;

/** Whether a function's name says that it begins something that lasts. */
function beginsLifecycle(routine: Node): boolean {
  const runner = callTaking(routine);
  const name = functionName(routine) ?? (runner && lastName(runner.callee));
  return !isFunction(routine) || wordsOf(name ?? "").some((word) => LIFECYCLE.test(word));
}

function isMissing(source: Source, pair: OpenPair, isBracketedElsewhere: () => boolean): boolean {
  const { call, from, handle, spec, duty } = pair;
  const routine = routineOf(from);
  if (duty.releases.kinds.size > 0 || !isFunction(routine)) return false;
  if (handle) {
    const takesCallback = from === call && call.arguments.some(isFunction);
    return spec.scoped === true && !takesCallback && staysLocal(source, pair);
  }
  // A function that ends with the start is a wrapper around it.
  if (!ownStatement(call) || !siblingOf(statementOf(call), 1) || beginsLifecycle(routine)) {
    return false;
  }
  // Starts that do not nest are all ended by the first stop, even by one that a callee has for itself.
  const isEndedByCallee = (): boolean =>
    !spec.strict && releasesByRoutine(source, pair.allStops, new Set()).has(routine);
  return isBracketedElsewhere() && !isEndedByCallee();
}

/** A promise returned from under a `finally` that releases before the promise settles. */
function returnedEarly(source: Source, pair: OpenPair): ES.CallExpression | undefined {
  const { stops, from } = pair;
  const routine = routineOf(from);
  const tries = stops.flatMap((stop) =>
    [...ancestry(stop)].flatMap(([parent, child]) =>
      parent.type === T.TryStatement && parent.finalizer === child ? [parent] : [],
    ),
  );
  // A plain function may mean to cover only the synchronous part, unless what it holds is a resource.

  if (!isFunction(routine) || !(routine.async || holdsResource(pair))) return undefined;
  // What is only made and disposed of, unlike a lock, matters just to the work that is given it.
  const needsIt = (value: Node): boolean =>
    pair.spec.stops.length > 0 ||
    (!!pair.handle && source.occurrences(pair.handle).some((use) => contains(value, use)));
  return tries
    .flatMap(({ block }) => source.within(T.ReturnStatement, block))
    .flatMap((node) => (node.argument && routineOf(node) === routine ? unwrap(node.argument) : []))
    .filter((value) => value.type === T.CallExpression)
    .filter((value) => !/^Promise\.(resolve|reject)$/.test(source.text(value.callee)))
    .filter(needsIt)
    .find((value) => isDeclaredAsync(source, value) || isPromiseTyped(source, value));
}

function skipped(pair: OpenPair, failures: Failures): UnpairedCall | undefined {
  const { duty, spec, stops } = pair;
  // A result that is kept may say that nothing was started, in ways that only its callers know.
  const mayDecline =
    !pair.handle && spec.origin === "convention" && handleOf(pair.call) !== undefined;
  const leaks = reportableLeaks(duty, failures);
  const exits = leaks.filter(
    (exit) => !mayDecline || exit.kind === "await" || exit.kind === "throw",
  );
  const exit = clearestExit(exits);
  if (!exit) {
    const returned = returnedEarly(failures.source, pair);
    return returned && { ...pair, kind: "early", returned };
  }
  if (!reachesRelease(duty, failures) || isHarmlessMiss(failures.source, pair, exit)) {
    return undefined;
  }
  const leak: UnpairedCall = {
    ...pair,
    kind: "skipped",
    exit,
    doubt: excusedExitDoubt(leaks, exits),
  };
  if (bracketsWork(duty, failures)) return leak;
  // Stops on the failure paths alone roll back a start that is meant to last.
  const stopsOnSuccess = stops.some((stop) => !isInCatch(stop));
  const mustBalance = staysLocal(failures.source, pair)
    ? spec.scoped
    : spec.strict && stopsOnSuccess && !beginsLifecycle(routineOf(pair.from));
  return mustBalance ? leak : undefined;
}

function inGroup(group: OpenPair[], failures: Failures): UnpairedCall[] {
  let verdict: boolean | undefined;
  const isBracketedElsewhere = (): boolean => {
    if (verdict !== undefined) return verdict;
    const bracketed = group.filter(
      ({ stops, duty }) => stops.length > 0 && bracketsWork(duty, failures),
    );
    const homes = bracketed.map(({ from }) => routineOf(from));
    // A stop in a function of its own ends a lifecycle.
    const stopsAreScoped = (group[0]?.allStops ?? []).every((stop) =>
      homes.some((home) => contains(home, stop)),
    );
    return (verdict =
      stopsAreScoped && (homes.length > 0 || group[0]?.spec.origin === "configured"));
  };
  return group.flatMap((pair): UnpairedCall[] => {
    if (!pair.spec.scoped && isInTest(pair.call)) return [];
    if (pair.stops.length > 0) {
      return [failures.confirm((known) => skipped(pair, known)) ?? []].flat();
    }
    const isLeft =
      isMissing(failures.source, pair, isBracketedElsewhere) &&
      findLeaks(pair.duty, failures, "none").length > 0;
    return isLeft ? [{ ...pair, kind: "missing" }] : [];
  });
}

/** One `close()` can follow both `new Client()` and `client.connect()`. The best-known start has it. */
function claimOf({ spec }: OpenPair): number {
  if (spec.origin !== "convention") return 2;
  return spec.stops.length > 0 ? 1 : 0;
}

export function findUnpairedCalls(failures: Failures, options: PairOptions): UnpairedCall[] {
  const { source } = failures;
  const groups = findPairs(source, options);
  const rivals = groupBy(groups.flat(), ({ stops }) => stops.at(-1));
  const found = groups
    .flatMap((group) => inGroup(group, failures))
    .filter(
      (pair) =>
        pair.stops.length === 0 ||
        !rivals.get(pair.stops.at(-1))?.some((rival) => claimOf(rival) > claimOf(pair)),
    );
  const abandoned = new Set(found.flatMap(({ kind, key }) => (kind === "missing" ? key : [])));
  // What is left open on a handle that is never released at all needs no report of its own.
  return found.filter(({ call }) => {
    const receiver = receiverOf(call);
    return !receiver || !abandoned.has(source.keyOf(receiver));
  });
}
