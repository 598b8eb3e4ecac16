// The third fact: what it costs if a start is left behind.
import { type Fact, strong, weak } from "../flow/evidence";
import { isTestCode } from "../flow/stakes";
import {
  ENDS_PROGRAM,
  LAST_RESORT_EVENT,
  SINGLE_EVENT,
  SINGLE_STREAM,
} from "../knowledge/lifetimes";
import { type Node, T, contains, isWritten, lastName, routineOf, stringValue } from "../syntax/ast";
import { dominatingBranches } from "../syntax/conditions";
import { isReassigned } from "../syntax/source";
import { comesAndGoes, isOneOfAKind } from "./lasting-owners";
import type { Lifetime } from "./lifetime";
import { type Start, isListening } from "./starts";
import { standingOf } from "./targets";

/** Whether a variable or a property outside the owner lets only the first of its kind get to a start. */
function isDoneOnce(lifetime: Lifetime, { call }: Start): boolean {
  const { source } = lifetime;
  const isOuterVariable = (id: Node): boolean => {
    const variable = source.variableOf(id);
    return variable !== undefined && isReassigned(variable) && !lifetime.declares(id);
  };
  const isOuterMark = (access: Node): boolean =>
    source.occurrences(access).some((use) => isWritten(use) && contains(routineOf(call), use)) &&
    /^(global|shared)$/.test(standingOf(lifetime, access, false));
  return dominatingBranches(call).some(
    ({ test }) =>
      source.within(T.Identifier, test).some(isOuterVariable) ||
      source.within(T.MemberExpression, test).some(isOuterMark),
  );
}

export function stakesOf(lifetime: Lifetime, start: Start): Fact {
  if (isTestCode(lifetime.source, start.call)) return weak("it is in a test");
  const event = stringValue(start.event) ?? "";
  if (SINGLE_EVENT.test(event) || SINGLE_STREAM.test(lastName(start.target ?? start.call) ?? "")) {
    return weak("the event comes only once");
  }
  if (LAST_RESORT_EVENT.test(event) && lifetime.owner.kind === "object") {
    return weak("it is meant to last as long as the process");
  }
  // An emitter that has no such listener throws, so one is often left on purpose.
  if (
    event === "error" &&
    start.stop !== "removeEventListener" &&
    lifetime.owner.kind === "closure"
  ) {
    return weak("it may be there to swallow late errors");
  }
  if (isListening(start) && ENDS_PROGRAM.test(lifetime.end?.label ?? "")) {
    return weak("its source ends with the program too");
  }
  if (isDoneOnce(lifetime, start)) return weak("it is started once for all");
  // With no teardown, its authors may know that it never ends.
  const isUnended = isListening(start) && lifetime.owner.kind === "component" && !lifetime.end;
  return isOneOfAKind(lifetime) || (isUnended && !comesAndGoes(lifetime))
    ? weak("its owner may last as long as the program")
    : strong("each owner leaves one more behind");
}
