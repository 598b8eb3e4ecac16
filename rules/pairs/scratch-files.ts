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
  outermost,
  outermostAwait,
  ownStatement,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { makersOf } from "./closed-values";
import type { NamedSpec } from "./conventions";
import { openingOf } from "./inverse-calls";
import { callName } from "./pair-specs";
import { isCalledForEffect } from "./pair-stops";
import type { Start } from "./starts";

function isAwaited(call: Node): boolean {
  return outermostAwait(call) !== outermost(call);
}

function writersOf(source: Source, path: Node): Creation[] {
  return source
    .callsWhere((name) => WRITES_FILE.test(name) || WRITES_FILE_TO.test(name))
    .filter((call) => {
      const at = call.arguments.findIndex(
        (argument) => source.keyOf(argument) === source.keyOf(path),
      );
      return WRITES_FILE.test(callName(call)) ? at === 0 : at > 0;
    });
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
  deletions: readonly ES.CallExpression[],
): Start | undefined {
  const [path] = stop.arguments;
  if (!path) return undefined;
  const key = source.keyOf(path);
  const [call] = [...writersOf(source, path), ...temporaryMakers(source, path)]
    .filter((maker) => openingOf(maker, stop))
    .sort(inSourceOrder);
  const from = call && openingOf(call, stop);
  if (!from) return undefined;
  const allStops = deletions.filter(
    ({ arguments: [other] }) => other && source.keyOf(other) === key,
  );
  const stops = [...new Set(allStops.map(callName))];
  const spec: NamedSpec = {
    origin: "code",
    stops,
    shapes: ["label"],
    leaves: "the file stays on disk",
  };
  return { call, from, spec, handle: undefined, key: `file ${key}`, allStops };
}

export function scratchFiles(source: Source): Start[] {
  const deletions = source.callsWhere((name) => DELETES_FILE.test(name)).filter(isCalledForEffect);
  return deletions.flatMap((stop) => startOf(source, stop, deletions) ?? []);
}
