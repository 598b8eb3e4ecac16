import { FINISHES, PUBLISHES, SUCCESS_WORDS, WRITES_OUT } from "../knowledge/clean-ups";
import { type Node, T, isFunction, receiverOf } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { callName } from "./pair-specs";
import { isText } from "./pair-stops";
import type { Start } from "./starts";

/** Whether a stop would publish work or announce success if it ran after a failure. */
export function publishes(source: Source, { spec, call, handle }: Start, stop: Node): boolean {
  if (stop.type !== T.CallExpression) return false;
  const name = callName(stop);
  if (spec.publishing?.includes(name) || PUBLISHES.test(name)) {
    return true;
  }
  const startKeys = call.arguments.map((argument) => source.keyOf(argument));
  const announces = stop.arguments.some(
    (argument) =>
      !startKeys.includes(source.keyOf(argument)) &&
      !isFunction(argument) &&
      (isText(argument) || SUCCESS_WORDS.test(source.text(argument))),
  );
  const receiver = receiverOf(stop);
  // In `span.setStatus(OK).end()`, the stop also says how the work went.
  if (handle && receiver?.type === T.CallExpression && receiver !== call) return true;
  const subject = `${name.replace(FINISHES, "")} ${receiver ? source.text(receiver) : ""}`;
  const finishes = spec.origin !== "known" && spec.origin !== "configured" && FINISHES.test(name);
  return announces || (finishes && subject.split(/[ .]/).some((part) => WRITES_OUT.test(part)));
}
