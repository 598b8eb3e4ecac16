import type { Duty } from "../flow/exits";
import { handleOf } from "../flow/handles";
import {
  type ES,
  type Node,
  T,
  accessOn,
  contains,
  isFunction,
  isJump,
  outermostAwait,
  siblingOf,
  statementOf,
} from "../syntax/ast";
import { atomsOf, enclosingBranches, evaluate, isTested } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { refuse } from "./rewrite";

// The analysis follows only the paths on which the start took place. A `finally` runs on the others too.

/** Whether a test is about the start: its handle, its receiver, or the condition that it stands under. */
function asksAboutStart(source: Source, test: Node, { facts }: Duty): boolean {
  const parts = [
    test,
    ...[true, false].flatMap((outcome) => atomsOf(test, outcome)).map(({ subject }) => subject),
  ];
  return parts.some(
    (part) => part.type !== T.Literal && evaluate(source, part, facts()) !== undefined,
  );
}

function isOptional(source: Source, node: Node): boolean {
  return source.find(node, (part) => "optional" in part && part.optional === true) !== undefined;
}

/** Whether the code allows for getting to the body with nothing started. */
function mayNotHaveStarted(source: Source, { start }: Duty, body: Node[], stop: Node): boolean {
  const { parent } = start;
  if (start.type === T.Identifier && isFunction(parent) && parent.params[0] !== start) {
    // An error-first callback, unless it has left on an error by now.
    if (!body[0] || siblingOf(body[0], -1)?.type !== T.IfStatement) return true;
  }
  const handle = start.type === T.Identifier ? start : handleOf(start);
  const isInBody = (use: Node): boolean => body.some((statement) => contains(statement, use));
  return (
    (start.type === T.CallExpression && isOptional(source, start.callee)) ||
    (start.type === T.CallExpression && start.optional) ||
    enclosingBranches(outermostAwait(start)).some(
      ({ holder }) => contains(statementOf(start), holder) && holder.type !== T.IfStatement,
    ) ||
    source.find(stop, ({ type }) => type === T.TSNonNullExpression) !== undefined ||
    (!!handle &&
      source.occurrences(handle).some((use) => isInBody(use) && isTested(use) && !accessOn(use)))
  );
}

/** Refuses where the stop, once it runs on every exit, could run without a start. */
export function checkStopFollowsStart(
  source: Source,
  duty: Duty,
  body: Node[],
  stops: Node[],
): void {
  const region = body[0]?.parent;
  const isNested = (stop: Node): boolean => stop.parent !== region;
  const conditions = stops
    .flatMap(enclosingBranches)
    .filter(({ holder }) => body.some((statement) => contains(statement, holder)));
  if (conditions.some(({ test }) => asksAboutStart(source, test, duty))) {
    refuse("the stop shares a block that runs only if the start took place");
  }
  const exitsOnIt = (node: ES.IfStatement): boolean =>
    !stops.includes(node) && asksAboutStart(source, node.test, duty) && !!source.find(node, isJump);
  if (body.some((statement) => source.within(T.IfStatement, statement).some(exitsOnIt))) {
    refuse("an exit depends on whether the start took place");
  }
  const stop = stops.at(-1);
  if (!stop || stop.type === T.IfStatement || isOptional(source, stop)) return;
  const canBeSkipped =
    stops.some(isNested) || body.some((statement) => source.find(statement, isJump));
  if (canBeSkipped && mayNotHaveStarted(source, duty, body, stop)) {
    refuse("the start may not have taken place, and the stop does not check for that");
  }
}
