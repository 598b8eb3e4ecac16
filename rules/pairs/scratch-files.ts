// Works back from the stop: a file that a function deletes, and the call that made it.
import type { Creation } from "../flow/handles";
import {
  DELETES_FILE,
  MAY_LOOK_UP,
  TEMPORARY,
  WRITES_FILE,
  WRITES_FILE_TO,
} from "../knowledge/pair-words";
import {
  type ES,
  type Node,
  T,
  ancestry,
  inSourceOrder,
  isAwaited,
  ownStatement,
} from "../syntax/ast";
import { groupBy, lazy, pushTo } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { makersOf } from "./closed-values";
import type { NamedSpec } from "./conventions";
import { openingOf } from "./inverse-calls";
import { callName } from "./pair-specs";
import { isCalledForEffect } from "./pair-stops";
import type { Start } from "./starts";

/** The calls that write a file, by its path. */
function writersIn(source: Source): Map<string, Creation[]> {
  const writers = new Map<string, Creation[]>();
  for (const call of source.callsWhere(
    (name) => WRITES_FILE.test(name) || WRITES_FILE_TO.test(name),
  )) {
    const paths = WRITES_FILE.test(callName(call))
      ? call.arguments.slice(0, 1)
      : call.arguments.slice(1);
    for (const path of paths) pushTo(writers, source.keyOf(path), call);
  }
  return writers;
}

/** The awaited call that gives a temporary path, or else those that are handed it for their effect. */
function temporaryMakers(source: Source, path: Node): Creation[] {
  const value = source.constantValue(path);
  if (!value || !TEMPORARY.test(`${source.text(path)} ${source.text(value)}`)) return [];
  const givers = makersOf(source, path)
    .map(({ call }) => call)
    .filter((call) => isAwaited(call) && !MAY_LOOK_UP.test(callName(call)));
  const takers = source
    .occurrences(path)
    .flatMap((use) =>
      [...ancestry(use)].flatMap(([parent]) =>
        parent.type === T.CallExpression && isAwaited(parent) && ownStatement(parent) ? parent : [],
      ),
    );
  return [...givers, ...takers].filter((call) => !DELETES_FILE.test(callName(call)));
}

function startOf(
  source: Source,
  stop: ES.CallExpression,
  allStops: ES.CallExpression[],
  writers: Creation[],
): Start | undefined {
  const [path] = stop.arguments;
  if (!path) return undefined;
  const firstOf = (calls: Creation[]): Creation | undefined =>
    calls.toSorted(inSourceOrder).find((maker) => openingOf(maker, stop));
  const writer = firstOf(writers);
  const call = writer ?? firstOf(temporaryMakers(source, path));
  const from = call && openingOf(call, stop);
  if (!from) return undefined;
  const stops = [...new Set(allStops.map(callName))];
  const spec: NamedSpec = {
    origin: "code",
    stops,
    shapes: ["label"],
    leaves: "the file stays on disk",
    isGuessed: !writer,
  };
  return { call, from, spec, handle: undefined, key: `file ${source.keyOf(path)}`, allStops };
}

export function scratchFiles(source: Source): Start[] {
  const deletions = source.callsWhere((name) => DELETES_FILE.test(name)).filter(isCalledForEffect);
  const byPath = groupBy(deletions, ({ arguments: [path] }) => (path ? source.keyOf(path) : ""));
  const writers = lazy(() => writersIn(source));
  return [...byPath].flatMap(([path, stops]) =>
    stops.flatMap((stop) => startOf(source, stop, stops, writers().get(path) ?? []) ?? []),
  );
}
