// The first fact, for a start that its function never stops.
import { bracketsWork } from "../flow/duties";
import { type Fact, absent, strong } from "../flow/evidence";
import type { Failures } from "../flow/failures";
import { isUsedInline } from "../flow/handles";
import { releasesByRoutine } from "../flow/releases";
import { SAYS_ENDED } from "../knowledge/pair-words";
import {
  type Node,
  T,
  accessOn,
  contains,
  isFunction,
  lastName,
  lineOf,
  ownStatement,
  positionOf,
  routineOf,
  statementOf,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { beginsLifecycle, byHabit, byOrigin } from "./duty-facts";
import { staysLocal } from "./pair-duties";
import type { OpenPair } from "./starts";

/** Another function that brackets the same start, in a file where no stop ends a lifecycle. */
function bracketIn(group: readonly OpenPair[], failures: Failures): Fact | undefined {
  const bracketed = group.filter(
    ({ stops, duty }) => stops.length > 0 && bracketsWork(duty, failures),
  );
  const [first] = group;
  const isScoped = (stop: Node): boolean =>
    bracketed.some(({ from }) => contains(routineOf(from), stop));
  if (!first?.allStops.every(isScoped)) return undefined;
  const [other] = bracketed;
  if (first.spec.origin === "configured") return byOrigin(first);
  return other && strong(`the function on ${lineOf(routineOf(other.from))} ends the same call`);
}

/** `await dialog.finished` */
function awaitsItsEnd(source: Source, handle: Node): boolean {
  return source
    .occurrences(handle)
    .some((use) => SAYS_ENDED.test(lastName(accessOn(use) ?? use) ?? ""));
}

function isFollowedByWork(source: Source, call: Node): boolean {
  const { siblings, index } = positionOf(statementOf(call));
  return siblings
    .slice(index + 1)
    .some((next) =>
      source.find(next, ({ type }) => type === T.CallExpression || type === T.AwaitExpression),
    );
}

/** The duty of a start that its function never stops. */
export function dutyOfUnstopped(
  pair: OpenPair,
  group: readonly OpenPair[],
  failures: Failures,
): Fact {
  const { source } = failures;
  const { call, from, handle, spec, duty, habit } = pair;
  const routine = routineOf(from);
  if (duty.releases.kinds.size > 0) return absent("it is handed on");
  if (!isFunction(routine)) return absent("it lasts as long as its module");
  const needsHandle = spec.shapes.every((shape) => shape === "result");
  if (handle || (spec.scoped && needsHandle && !ownStatement(call))) {
    if (!spec.scoped) return absent("nothing shows that it has to be ended");
    const isManaged =
      from === call &&
      call.arguments.some(
        (argument) => functionOf(source, argument) ?? isCallback(source, argument),
      );
    if (isManaged) return absent("it is given a function, and so ends by itself");
    if (!(handle ? staysLocal(source, pair) : isUsedInline(source, call, spec.stops))) {
      return absent("it is handed on");
    }
    if (habit && handle && awaitsItsEnd(source, handle)) {
      return absent("its function waits for it to end");
    }
    return habit ? byHabit(source, pair, habit) : byOrigin(pair);
  }
  // A function that ends with the start is a wrapper around it.
  if (!ownStatement(call) || !isFollowedByWork(source, call) || beginsLifecycle(routine)) {
    return absent("its function begins something that lasts");
  }
  if (habit && pair.allStops.length === 0) return byHabit(source, pair, habit);
  // Starts that do not nest are all ended by the first stop, even by one that a callee has for itself.
  const isEndedByCallee = (): boolean =>
    !spec.strict && releasesByRoutine(source, pair.allStops, new Set()).has(routine);
  const bracket = habit || spec.origin === "code" ? undefined : bracketIn(group, failures);
  return bracket && !isEndedByCallee()
    ? bracket
    : absent("nothing shows that it has to be ended here");
}

/** A parameter that is declared to be a function. */
function isCallback(source: Source, argument: Node): boolean {
  const type = source.variableOf(argument)?.identifiers[0]?.typeAnnotation?.typeAnnotation;
  return type?.type === T.TSFunctionType;
}
