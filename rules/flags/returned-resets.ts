import { createDuty, releasesAfter } from "../flow/duties";
import { type Evidence, absent, strong, verdictOf } from "../flow/evidence";
import type { Failures } from "../flow/failures";
import { writeTo } from "../flow/flag-write";
import { type FlagWrite, allWrites, undoes, writesLike } from "../flow/flag-writes";
import { missOf } from "../flow/misses";
import { releasesByRoutine } from "../flow/releases";
import { lowStakesOf } from "../flow/stakes";
import { namesBusy } from "../knowledge/flag-names";
import { definitionOf } from "../project/definitions";
import { type ES, T, callOf, contains, lastName, routineOf } from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { RaisedFlag } from "./raised-flags";

/** `const done = markBusy()`: a call that raises a flag, and returns the function that lowers it. */
export interface ReturnedReset {
  raise: FlagWrite;
  /** There is none where the function is thrown away. */
  flag: RaisedFlag | undefined;
  evidence: Evidence;
}

/** The name of the flag that a callee raises, if the function that it returns lowers it. */
function flagRaisedBy(home: Source, call: ES.CallExpression): string | undefined {
  const { source, fn } = definitionOf(home, call.callee, home.readImport) ?? {};
  const last = fn?.body.type === T.BlockStatement ? fn.body.body.at(-1) : undefined;
  const reset =
    last?.type === T.ReturnStatement &&
    last.argument &&
    source &&
    functionOf(source, last.argument);
  if (!fn || !reset) return undefined;
  return allWrites(source).find(
    (raise) =>
      raise.level === "on" &&
      contains(fn, raise.node) &&
      writesLike(source, raise).some(
        (write) => undoes(write, raise) && contains(reset, write.node),
      ),
  )?.name;
}

function judge(failures: Failures, call: ES.CallExpression): ReturnedReset | undefined {
  const { source } = failures;
  const { parent } = call;
  const uses = parent.type === T.VariableDeclarator ? source.occurrences(parent.id) : [];
  const stops = uses.flatMap((use) => callOf(use) ?? []);
  const isDropped = parent.type === T.ExpressionStatement;
  const isOnlyCalled = stops.length > 0 && stops.length === uses.length;
  if (!isDropped && !isOnlyCalled) return undefined;
  const name = flagRaisedBy(source, call);
  if (name === undefined) return undefined;

  const raise = { ...writeTo(call, call.callee, "setter", "on"), name };
  const routine = routineOf(call);
  const releases = releasesByRoutine(source, stops, new Set([routine])).get(routine);
  const duty = releases && createDuty(source, call, releases, () => []);
  const { exit, fact: miss } = duty
    ? missOf(duty, failures, { mayBeMeant: ({ kind }) => kind === "call" })
    : {
        exit: undefined,
        fact: isDropped
          ? strong("as the function that resets it is thrown away")
          : absent("another function resets it"),
      };
  return {
    raise,
    flag: duty && { raise, duty, stops: releasesAfter(duty, undefined), isLoweredElsewhere: false },
    evidence: {
      duty: strong(`${lastName(call.callee) ?? "the call"}() raises it, and returns its reset`),
      miss,
      stakes:
        lowStakesOf(source, call, exit) ??
        strong("it tells a view or other code that work is going on"),
    },
  };
}

export function findReturnedResets(failures: Failures): ReturnedReset[] {
  // To read every callee would cost too much, so the name picks those to read.
  const calls = failures.source.callsWhere((name) => /[A-Z]/.test(name) && namesBusy(name));
  return calls
    .filter(
      ({ arguments: given }) =>
        !given.some((value) => value.type === T.Literal && typeof value.value === "boolean"),
    )
    .flatMap((call) => {
      const alone = judge(failures, call);
      if (!alone || verdictOf(alone.evidence) === "none") return alone ?? [];
      return failures.confirm((known) => judge(known, call)) ?? [];
    });
}
