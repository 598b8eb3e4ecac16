import { arrivesOpen } from "../flow/exits";
import { Failures } from "../flow/failures";
import { type ES, type Node, T, contains, ownStatement, siblingOf } from "../syntax/ast";
import { onlyReads } from "../syntax/purity";
import { checkSameStops, doubtBusyHelpers, isInertJump, isLastStep } from "./bracket";
import type { Draft } from "./draft";
import { checkStopIsMovable } from "./movable-stop";
import { doubtFinallyInComponent } from "./react";
import { type Repair, changedExits, gradeRepair } from "./repair-grade";
import { awaitReturnedWork } from "./returned-work";
import { refuse } from "./rewrite";
import { takeStop } from "./stop-removal";
import { checkOwnerRemains } from "./vanishing-owner";

/** The `try` that a start opens, if nothing in it can fail before the start has taken place. */
function tryOpenedBy(draft: Draft, start: Node): ES.TryStatement | undefined {
  const statement = ownStatement(start);
  const node = statement?.parent.parent;
  if (!statement || node?.type !== T.TryStatement || node.block !== statement.parent) {
    return undefined;
  }
  const { source } = draft;
  const cannotFail = (step: Node): boolean => {
    const value = step.type === T.ExpressionStatement ? step.expression : step;
    if (value.type === T.AssignmentExpression) return onlyReads(source, value.right);
    const isSetter = value.type === T.CallExpression && value.callee.type === T.Identifier;
    return isSetter && !new Failures(source).canFail(value);
  };
  const opening = node.block.body.slice(0, node.block.body.indexOf(statement) + 1);
  return opening.every(cannotFail) ? node : undefined;
}

/**
 * Gives the stop to the `try` that the start stands in, where a second one inside it would be one
 * too many. Refuses unless every stop is the last thing that the `try` does, or follows it.
 */
export function releaseInSurroundingTry(draft: Draft, repair: Repair): void {
  const { source, layout } = draft;
  const { duty } = repair;
  const node = tryOpenedBy(draft, duty.start) ?? refuse("the start does not open a `try`");
  const stops = repair.stops.map((stop) => ownStatement(stop) ?? refuse("a stop is no statement"));
  const stop = stops.at(-1) ?? refuse("there is no stop to move");
  const follows = stops.length === 1 && siblingOf(node, 1) === stop;
  const isLast = (one: Node): boolean =>
    one.parent?.type === T.BlockStatement &&
    contains(node, one) &&
    isLastStep(one, node, (jump) => isInertJump(source, jump));
  const isPlain = [...duty.releases.kinds].every(
    ([release, kind]) =>
      !contains(node, release) || (repair.stops.includes(release) && kind !== "handler"),
  );
  if (!isPlain || (node.finalizer ? !follows : !follows && !stops.every(isLast))) {
    refuse("the stops do not end the `try`");
  }
  if (node.handler?.body.body.every((step) => stops.some((one) => one === step))) {
    refuse("the `catch` would be left empty");
  }
  const next = siblingOf(follows ? stop : node, 1);
  if (next && arrivesOpen(duty, new Failures(source), next) && !isInertJump(source, next)) {
    draft.doubt("the code after the `try` may still need what was started");
  }
  checkSameStops(source, stops);
  checkStopIsMovable(draft, stop, node.range);
  checkOwnerRemains(draft, duty, [node], stop);
  doubtBusyHelpers(draft, duty.releases, repair.stops);
  const exits = changedExits(source, repair).filter(
    (exit) => exit.kind === "end" || contains(node, exit.node),
  );
  gradeRepair(draft, repair, { exits, leaves: node });
  awaitReturnedWork(draft, repair, exits);
  doubtFinallyInComponent(draft, node);

  const indent = layout.indentAt(node.range[0]);
  const text = layout.unit + takeStop(draft, stops, indent + layout.unit);
  const last = node.finalizer?.body.at(-1);
  if (!node.finalizer) {
    draft.insert(node.range[1], [" finally {", text, "}"].join(layout.eol + indent));
  } else if (last && layout.endsLine(layout.endWithComments(last)) && /^\s*[\w$/]/.test(text)) {
    draft.insert(layout.endWithComments(last), layout.eol + indent + text);
  } else {
    refuse("the `finally` has no room for another line");
  }
}
