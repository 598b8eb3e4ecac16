// Evidence that guarded work fails in many ways, so that only its error can tell which.
import { PARSES_TEXT } from "../knowledge/errors";
import { parameterNamed } from "../project/held-values";
import { type Node, contains } from "../syntax/ast";
import { dominatingBranches } from "../syntax/conditions";
import { dottedName } from "../syntax/names";
import type { Handler, Outlet } from "./caught-errors";
import type { CaughtValue } from "./caught-value";
import { awaitedIn, callsIn, isTerse, mayRunOwnCode } from "./guarded-work";

/** `if (error) throw ...`, and no test of anything else on the way. */
function isOnErrorAlone(
  { source, home }: CaughtValue,
  { param }: Handler,
  { node }: Outlet,
): boolean {
  const tests = dominatingBranches(node).filter(({ test }) => contains(home, test));
  return !!param && tests.every(({ test }) => source.keyOf(test) === source.keyOf(param));
}

export function failsManyWays(error: CaughtValue, handler: Handler, outlet: Outlet): boolean {
  const { source } = error;
  const { kind, guarded } = handler;
  if (kind === "callback") return isOnErrorAlone(error, handler, outlet);
  if (kind !== "catch" || awaitedIn(source, guarded).length > 0) return true;
  const calls = callsIn(source, guarded);
  const isFunctionName = (given: Node): boolean =>
    /Function/.test(source.variableOf(given)?.defs[0]?.name.parent.type ?? "") &&
    !parameterNamed(source, given);
  return calls.some(
    (call) =>
      mayRunOwnCode(source, call) ||
      call.arguments.some(isFunctionName) ||
      isTerse(source, call) ||
      PARSES_TEXT.test(dottedName(call.callee)),
  );
}
