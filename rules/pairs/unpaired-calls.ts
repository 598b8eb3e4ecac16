import { type Evidence, type Fact, absent, strong, verdictOf, weak } from "../flow/evidence";
import type { Exit } from "../flow/exit";
import { findLeaks } from "../flow/exits";
import type { Failures } from "../flow/failures";
import { writesAt } from "../flow/flag-writes";
import type { Creation } from "../flow/handles";
import { lowStakesOf } from "../flow/stakes";
import { type ES, lineOf, receiverOf } from "../syntax/ast";
import { groupBy } from "../syntax/collections";
import { nameMatcher } from "../syntax/names";
import type { Source } from "../syntax/source";
import { closedValues } from "./closed-values";
import { byOwnStop, dutyOfStopped } from "./duty-facts";
import { habitStarts } from "./habit-starts";
import { inverseCalls } from "./inverse-calls";
import { missOfPair, returnedEarly } from "./pair-misses";
import type { PairOptions } from "./pair-specs";
import { stakesOf } from "./pair-stakes";
import { namedStarts, pairsOf } from "./pairs";
import { sameSubjects } from "./same-subjects";
import { scratchFiles } from "./scratch-files";
import type { OpenPair, Start } from "./starts";
import { dutyOfUnstopped } from "./unstopped-duties";
import { wrappedStarts } from "./wrapped-starts";

/** A start with its three facts. Where one of them is absent, it is no defect. */
export type UnpairedCall = OpenPair & { evidence: Evidence } & (
    | { kind: "skipped"; exit?: Exit }
    | { kind: "missing" }
    | { kind: "early"; returned: ES.CallExpression }
  );

const NOT_WEIGHED = weak("not weighed, as another fact is absent");

function only(duty: Fact, miss = NOT_WEIGHED): Evidence {
  return { duty, miss, stakes: NOT_WEIGHED };
}

function judgeStopped(pair: OpenPair, failures: Failures): UnpairedCall {
  const { source } = failures;
  const quiet = (evidence: Evidence): UnpairedCall => ({ ...pair, kind: "skipped", evidence });
  // Most pairs are sound, and their duty is not worth reading other files for.
  if (findLeaks(pair.duty, failures).length === 0 && !returnedEarly(source, pair)) {
    return quiet(only(byOwnStop(pair), absent("no way out skips the stop")));
  }
  const duty = dutyOfStopped(pair, failures);
  if (duty.strength === "absent") return quiet(only(duty));
  const { exit, fact } = missOfPair(pair, failures);
  const returned = exit ? undefined : returnedEarly(source, pair);
  if (returned) {
    const miss = strong(`before the promise returned on ${lineOf(returned)} settles`);
    const stakes =
      lowStakesOf(source, pair.call) ?? strong("the work goes on without what it needs");
    return { ...pair, kind: "early", returned, evidence: { duty, miss, stakes } };
  }
  if (!exit) return quiet(only(duty, fact));
  const { origin } = pair.spec;
  const stakes = stakesOf(source, pair, exit);
  const isGuess = origin === "code" && exit.kind === "call" && fact.strength === "weak";
  if (isGuess && (duty.strength === "weak" || stakes.strength === "weak")) {
    return quiet({ duty, miss: absent("nothing shows that its calls throw"), stakes });
  }
  const miss = origin === "configured" ? strong(fact.text) : fact;
  return {
    ...pair,
    kind: "skipped",
    exit,
    evidence: { duty, miss, stakes },
  };
}

function judgeUnstopped(pair: OpenPair, group: OpenPair[], failures: Failures): UnpairedCall {
  const duty = dutyOfUnstopped(pair, group, failures);
  const found = (evidence: Evidence): UnpairedCall => ({ ...pair, kind: "missing", evidence });
  if (duty.strength === "absent") return found(only(duty));
  if (findLeaks(pair.duty, failures, "none").length === 0) {
    return found(only(duty, absent("its function never returns")));
  }
  const miss = strong("on every path, as nothing stops it");
  return found({ duty, miss, stakes: stakesOf(failures.source, pair, undefined) });
}

export function isDefect({ evidence }: UnpairedCall): boolean {
  return verdictOf(evidence) !== "none";
}

function judge(pair: OpenPair, group: OpenPair[], failures: Failures): UnpairedCall {
  if (pair.stops.length === 0) return judgeUnstopped(pair, group, failures);
  const first = judgeStopped(pair, failures);
  return (isDefect(first) && failures.confirm((known) => judgeStopped(pair, known))) || first;
}

/** Each call is the start of one pair at most: the first that claims it. */
export function startsIn(source: Source, options: PairOptions): Start[] {
  const isIgnored = nameMatcher(options.ignore ?? []);
  const starts = new Map<Creation, Start>();
  const isTaken = (call: Creation): boolean => starts.has(call) || isIgnored(call.callee);
  const claim = (found: Start[]): void => {
    for (const start of found) if (!isTaken(start.call)) starts.set(start.call, start);
  };
  claim(namedStarts(source, options));
  claim(wrappedStarts(source, isTaken));
  claim(closedValues(source));
  // A class that marks an element as busy is a flag.
  claim(
    inverseCalls(source).filter(({ call }) =>
      writesAt(source, call).every(({ style }) => style !== "setter"),
    ),
  );
  claim(scratchFiles(source));
  claim(habitStarts(source, isTaken));
  claim(sameSubjects(source));
  return [...starts.values()];
}

/** One `close()` can follow both `new Client()` and `client.connect()`. The best-known start has it. */
const CLAIMS = { configured: 4, known: 3, convention: 2, code: 1, habit: 0 };

export function findUnpairedCalls(failures: Failures, options: PairOptions): UnpairedCall[] {
  const { source } = failures;
  const groups = pairsOf(source, startsIn(source, options));
  const rivals = groupBy(groups.flat(), ({ stops }) => stops.at(-1));
  const isOutranked = ({ stops, spec }: OpenPair): boolean =>
    stops.length > 0 &&
    !!rivals.get(stops.at(-1))?.some((rival) => CLAIMS[rival.spec.origin] > CLAIMS[spec.origin]);
  const found = groups.flatMap((group) =>
    group.filter((pair) => !isOutranked(pair)).map((pair) => judge(pair, group, failures)),
  );
  const abandoned = new Set(
    found.flatMap((pair) =>
      pair.kind === "missing" && verdictOf(pair.evidence) === "report" ? pair.key : [],
    ),
  );
  // What is left open on a handle that is never released at all needs no report of its own.
  return found.filter(({ call }) => {
    const receiver = receiverOf(call);
    return !receiver || !abandoned.has(source.keyOf(receiver));
  });
}
