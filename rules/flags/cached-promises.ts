import { type Evidence, type Fact, absent, strong, weak } from "../flow/evidence";
import { withCause } from "../flow/exit-text";
import type { Failures } from "../flow/failures";
import { type FlagWrite, allWrites, writesByName } from "../flow/flag-writes";
import { lowStakesOf } from "../flow/stakes";
import { namesWorkInFlight } from "../knowledge/flag-names";
import {
  type Node,
  T,
  isFunction,
  isInConstructor,
  isWritten,
  lineOf,
  outermost,
  routineOf,
} from "../syntax/ast";
import { atomOf, dominatingBranches } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { type FlagGuard, anyGuardOf, guardsItself, outlivesCall } from "./flag-guards";
import { storedValue, storesPromise } from "./stored-promises";

/** A stored promise that nothing clears. It `shutsOut` later callers, or else hands them its rejection. */
export interface CachedPromise {
  raise: FlagWrite;
  shutsOut: boolean;
  evidence: Evidence;
}

/** `if (pending) return;` gives a later caller nothing, so the work is never done again. */
function dropsCaller(source: Source, raise: FlagWrite, { outcome, holder }: FlagGuard): boolean {
  const key = source.keyOf(raise.target);
  const usesIt = (node: Node): boolean =>
    node.type === raise.target.type && source.keyOf(node) === key;
  return !outcome && !source.find(holder.consequent, usesIt);
}

/** Another variable that the work fills, and that is asked first. The promise only bridges the wait. */
function resultKeptIn(source: Source, raise: FlagWrite): Node | undefined {
  const key = source.keyOf(raise.target);
  const routine = routineOf(raise.node);
  const isFilled = (use: Node): boolean => {
    const write = outermost(use).parent;
    const filler = routineOf(use);
    return (
      write?.type === T.AssignmentExpression &&
      isWritten(use) &&
      isFunction(filler) &&
      (filler.async || filler !== routine) &&
      !isInConstructor(use) &&
      (filler !== routine || use.range[0] > raise.node.range[0])
    );
  };
  return dominatingBranches(raise.node)
    .map(({ test, outcome }) => atomOf(test, outcome))
    .find(
      ({ subject, truthy }) =>
        !truthy && source.keyOf(subject) !== key && source.occurrences(subject).some(isFilled),
    )?.subject;
}

function judge(failures: Failures, raise: FlagWrite, value: Node): CachedPromise {
  const { source } = failures;
  const guard = anyGuardOf(source, raise);
  const shutsOut = !!guard && dropsCaller(source, raise, guard) && namesWorkInFlight(raise.name);
  const result = resultKeptIn(source, raise);

  let duty: Fact = weak("it is the only memory of its result, and may be meant to last");
  if (shutsOut) duty = strong("it stands for work in flight");
  else if (result) duty = strong(`the result is kept in '${source.text(result)}'`);

  const cause = failures.causeOfRejection(value);
  const rejects = `if the work on ${lineOf(value)} fails`;
  let miss = absent("its promise cannot reject");
  if (shutsOut) miss = strong("is never cleared");
  else if (cause) miss = (cause.odds === "rare" ? weak : strong)(withCause(rejects, cause));
  else if (failures.canReject(value)) miss = weak(rejects);

  const stakes =
    lowStakesOf(source, raise.node) ??
    strong(`the guard on ${lineOf(guard?.operand ?? raise.node)} lets no later call try again`);
  return { raise, shutsOut, evidence: { duty, miss, stakes } };
}

function isNeverCleared(source: Source, raise: FlagWrite): boolean {
  const named = writesByName(source).get(raise.name) ?? [];
  return named.every(({ node }) => node === raise.node || isInConstructor(node));
}

export function findCachedPromises(failures: Failures): CachedPromise[] {
  const { source } = failures;
  return allWrites(source).flatMap((raise) => {
    if (raise.level !== "other" || raise.style !== "value") return [];
    const value = isNeverCleared(source, raise) && storedValue(source, raise);
    const isGuarded = value && (guardsItself(source, raise) || anyGuardOf(source, raise));
    if (!isGuarded || !storesPromise(source, raise) || !outlivesCall(source, raise)) return [];
    return failures.confirm((known) => judge(known, raise, value)) ?? [];
  });
}
