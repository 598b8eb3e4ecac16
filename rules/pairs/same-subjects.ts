// Works back from the stop: `releaseCachedLink()` undoes an earlier `cacheLink()` on the same object.
import { ENDS_THING, GIVES_BACK, MAY_LOOK_UP } from "../knowledge/pair-words";
import {
  type ES,
  T,
  callIn,
  isFunction,
  ownStatement,
  positionOf,
  routineOf,
  ancestry,
} from "../syntax/ast";
import { wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { NamedSpec } from "./conventions";
import { callName } from "./pair-specs";
import { receiverKey } from "./pair-stops";
import type { Start } from "./starts";

/** A start stands near the top of its block, and a long block should stay cheap. */
const MAX_STATEMENTS = 50;

function startOf(source: Source, stop: ES.CallExpression): Start | undefined {
  const name = callName(stop);
  const receiver = receiverKey(source, stop);
  const subject = wordsOf(name).at(-1);
  const call = [...ancestry(stop)]
    .flatMap(([parent, child]) => {
      const { siblings, index } = positionOf(child);
      return parent.type === T.BlockStatement
        ? siblings.slice(0, Math.min(index, MAX_STATEMENTS))
        : [];
    })
    .flatMap((statement) => callIn(statement) ?? [])
    .find((other) => {
      const words = wordsOf(callName(other));
      const isOtherEnd = ENDS_THING.test(callName(other)) || MAY_LOOK_UP.test(callName(other));
      return (
        words.length > 1 &&
        words.at(-1) === subject &&
        !isOtherEnd &&
        receiverKey(source, other) === receiver
      );
    });
  if (!call) return undefined;
  const spec: NamedSpec = {
    origin: "code",
    stops: [name],
    shapes: ["receiver"],
    isGuessed: !GIVES_BACK.test(name),
  };
  const allStops = source
    .callsNamed(name)
    .filter((other) => receiverKey(source, other) === receiver);
  return { call, from: call, spec, handle: undefined, key: `${receiver} ${name}`, allStops };
}

export function sameSubjects(source: Source): Start[] {
  return source
    .callsWhere((name) => ENDS_THING.test(name))
    .filter(
      (stop) => stop.arguments.length === 0 && ownStatement(stop) && isFunction(routineOf(stop)),
    )
    .flatMap((stop) => startOf(source, stop) ?? []);
}
