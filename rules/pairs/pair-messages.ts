import type { Creation } from "../flow/handles";
import { SQL_STEPS } from "../knowledge/database-pairs";
import { T } from "../syntax/ast";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import { stopName } from "./duty-facts";
import { habitOf, placeOf } from "./habits";
import { callName } from "./pair-specs";
import { publishes } from "./publishing";
import { type UnpairedCall, isDefect } from "./unpaired-calls";

function called(name: string): string {
  return Object.hasOwn(SQL_STEPS, name) ? name : `${name}()`;
}

export function startText(call: Creation): string {
  const name = callName(call);
  if (Object.hasOwn(SQL_STEPS, name)) return name;
  return `${call.type === T.NewExpression ? "new " : ""}${dottedName(call.callee).replace(/^\./, "")}()`;
}

/** A stop that publishes must not run after a failure, so it is never sent to a `finally`. */
function actionFor(source: Source, pair: UnpairedCall, stop: string): string {
  const { spec, stops, kind, call } = pair;
  if (spec.publishing?.includes(stop) || stops.some((node) => publishes(source, pair, node))) {
    const rollback = spec.rollbacks?.[stop];
    if (kind === "missing") return "End it on every path.";
    return rollback
      ? `End it with '${called(rollback)}' on that path.`
      : "End it on that path too.";
  }
  if (kind === "missing") return "Add it in a finally block.";
  const isEvident = spec.origin === "configured" || spec.origin === "known";
  const habit = isEvident
    ? undefined
    : (pair.habit ?? habitOf(source, call, (name) => name === stop));
  return `Move the stop to a finally block${habit ? `, as ${placeOf(source, habit)} does` : ""}.`;
}

/** What the message says of a pair. */
export function wordingOf(source: Source, pair: UnpairedCall): Record<string, string> {
  const { spec, evidence } = pair;
  const stop = stopName(pair);
  const names = { start: startText(pair.call), stop: called(stop) };
  if (!isDefect(pair)) return names;
  const consequence = spec.leaves === undefined ? "" : `, so ${spec.leaves}`;
  const isEvident = spec.origin === "configured" || (spec.origin === "known" && spec.scoped);
  return {
    ...names,
    exit: evidence.miss.text,
    reason: isEvident ? consequence : `, though ${evidence.duty.text}`,
    action: actionFor(source, pair, stop),
  };
}
