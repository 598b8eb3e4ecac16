import { type Duty, arrivesOpen } from "../flow/exits";
import { Failures } from "../flow/failures";
import { type Releases, hasOneStatement } from "../flow/releases";
import {
  type Node,
  T,
  alwaysJumps,
  ancestry,
  contains,
  firstFrom,
  isBefore,
  isInCatch,
  isJump,
  isLoop,
  lastName,
  listedBy,
  ownStatement,
  siblingOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { evaluate } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { isStable } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { checkStopFollowsStart } from "./absent-start";
import type { Draft } from "./draft";
import { checkStopIsMovable } from "./movable-stop";
import { DIFFERENT_BLOCKS, openRegion } from "./open-region";
import { doubtFinallyInComponent } from "./react";
import { refuse } from "./rewrite";
import { checkOwnerRemains } from "./vanishing-owner";

/** The statements between a start and its stop, checked so that the stop can run on every exit. */
export interface Bracket {
  /** The offset from which on the duty is open: the end of a statement, or the brace of a callback. */
  opensAt: number;
  /** The indentation of the body. */
  indent: string;
  /** From there to the last statement that holds a stop. */
  body: Node[];
  /** Every copy of the stop, as a statement. The last is the one to keep. */
  stops: Node[];
  stop: Node;
}

/** Whether a jump does the same before and after a stop. */
export function isInertJump(source: Source, node: Node | undefined): boolean {
  if (!isJump(node)) return false;
  const value = "argument" in node && node.argument ? unwrap(node.argument) : null;
  const isNewError = value?.type === T.NewExpression && lastName(value.callee)?.endsWith("Error");
  return isNewError
    ? value.arguments.every((part) => isStable(source, part))
    : isStable(source, value);
}

function staysInside(jump: Node, region: Node): boolean {
  for (const [parent, child] of ancestry(jump)) {
    if (parent === region) break;
    const catches = parent.type === T.TryStatement && parent.handler && child === parent.block;
    if (jump.type === T.ThrowStatement && catches) return true;
    if (jump.type !== T.BreakStatement && jump.type !== T.ContinueStatement) continue;
    const isTarget = jump.label
      ? parent.type === T.LabeledStatement && parent.label.name === jump.label.name
      : isLoop(parent) || (jump.type === T.BreakStatement && parent.type === T.SwitchStatement);
    if (isTarget) return true;
  }
  return false;
}

/** Whether control can get from one stop to a later one, also by a `break` or a caught `throw`. */
function goesOnTo(source: Source, earlier: Node, later: Node): boolean {
  const holders = [...ancestry(earlier)].map(([parent]) => parent);
  const shared = holders.find((holder) => contains(holder, later)) ?? later;
  const leaves = (block: Node): boolean =>
    alwaysJumps(block) &&
    !source.find(
      block,
      (node) =>
        isJump(node) && isBefore(earlier, node) && staysInside(node, shared.parent ?? shared),
    );
  return shared.type !== T.IfStatement && !holders.slice(0, holders.indexOf(shared)).some(leaves);
}

/**
 * Whether nothing that could tell the difference runs between a stop and the end of `last`,
 * a statement of the region.
 */
export function isLastStep(stop: Node, last: Node, isInert: (node: Node) => boolean): boolean {
  const region = last.parent ?? last;
  let hasLeft = false;
  for (const [parent, child] of ancestry(stop)) {
    if (parent === region) return hasLeft || child === last;
    if (parent.type === T.TryStatement && parent.finalizer && parent.finalizer !== child) {
      return false;
    }
    if (hasLeft) continue;
    const next = siblingOf(child, 1);
    if (next && (!isInert(next) || staysInside(next, region))) return false;
    if (!next && (isLoop(parent) || parent.type === T.SwitchCase)) return false;
    hasLeft = next !== undefined;
  }
  return false;
}

/** The stop, with the `if` around it that only asks whether there was a start. */
export function stopStatement(source: Source, { facts }: Duty, stop: Node): Node {
  const statement = ownStatement(stop) ?? refuse("the result of the stop is used");
  const holder =
    statement.parent.type === T.BlockStatement ? statement.parent.parent : statement.parent;
  const isWrapper =
    holder.type === T.IfStatement &&
    !holder.alternate &&
    statementsIn(holder.consequent).length === 1 &&
    evaluate(source, holder.test, facts()) === true;
  const found = isWrapper ? holder : statement;
  return listedBy(found.parent) ? found : refuse("a stop is the whole body of a branch");
}

export function checkSameStops(source: Source, stops: readonly Node[]): void {
  const spelling = (node: Node): string =>
    source.code
      .getTokens(node)
      .map(({ value }) => value)
      .join(" ")
      .replace(/ ;$/, "");
  if (new Set(stops.map(spelling)).size > 1) refuse("different paths use different stops");
}

export function doubtBusyHelpers(draft: Draft, { kinds }: Releases, stops: readonly Node[]): void {
  for (const stop of stops) {
    const isHelper = kinds.get(stop) === "helper" && stop.type === T.CallExpression;
    const helper = isHelper && functionOf(draft.source, stop.callee);
    if (helper && !hasOneStatement(helper)) {
      draft.doubt("the helper that releases does other work too");
    }
  }
}

function checkReleases(draft: Draft, duty: Duty, stops: Node[], body: Node[]): void {
  doubtBusyHelpers(draft, duty.releases, stops);
  const isInBody = (node: Node): boolean =>
    node.range[0] >= (body[0]?.range[0] ?? 0) && node.range[1] <= (body.at(-1)?.range[1] ?? 0);
  for (const [node, kind] of duty.releases.kinds) {
    if (kind === "handover" && isInBody(node) && !stops.some((stop) => contains(stop, node))) {
      refuse("on some paths other code takes over the release");
    }
  }
}

export function planBracket(draft: Draft, duty: Duty, releases: Node[]): Bracket {
  const { source } = draft;
  if (releases.some((node) => duty.releases.kinds.get(node) === "handler")) {
    refuse("the release is in a callback or a helper, which a `finally` here cannot cover");
  }
  const stops = releases.map((node) => stopStatement(source, duty, node));
  const stop = stops.at(-1) ?? refuse("there is no stop to move");
  checkSameStops(source, stops);

  const { statements, opensAt, indent } = openRegion(draft, duty, stop);
  const last = statements[firstFrom(statements, stop.range[0] + 1) - 1];
  if (!last || !contains(last, stop)) refuse(DIFFERENT_BLOCKS);
  const body = statements.slice(0, statements.indexOf(last) + 1);
  checkReleases(draft, duty, releases, body);
  const startsAgain = (node: Node): boolean =>
    node.type === duty.start.type && source.text(node) === source.text(duty.start);
  if (stops.length > 1 && body.some((statement) => source.find(statement, startsAgain))) {
    refuse("one of the stops belongs to a second start");
  }
  const following = siblingOf(last, 1);
  if (
    following &&
    !isInertJump(source, following) &&
    arrivesOpen(duty, new Failures(source), following)
  ) {
    refuse("the code after the last stop may still need what was started");
  }

  checkStopFollowsStart(source, duty, body, stops);
  checkOwnerRemains(draft, duty, body, stop);
  checkStopIsMovable(draft, stop, [body[0]?.range[0] ?? opensAt, last.range[1]]);
  const isLast = (node: Node): boolean => {
    const next = siblingOf(node, 1);
    return (
      isLastStep(node, last, (jump) => isInertJump(source, jump)) ||
      (node.parent === last.parent && isInertJump(source, next))
    );
  };
  const isFollowed = (node: Node): boolean =>
    stops.some(
      (later) => isBefore(node, later) && !isInCatch(later) && goesOnTo(source, node, later),
    );
  if (stops.some((node) => !isLast(node) && isFollowed(node))) refuse("some paths stop twice");
  if (!stops.every(isLast)) {
    draft.doubt("other code runs after one of the stops, and would now run before it");
  }
  const isCaught = (node: Node): boolean =>
    [...ancestry(node)].some(
      ([parent, child]) =>
        parent.type === T.TryStatement && child === parent.block && !contains(parent, duty.start),
    );
  if (releases.some((node) => node.type === T.CallExpression && isCaught(node))) {
    draft.doubt("an error from the stop would no longer reach the `catch` around it");
  }
  if (
    last !== stop &&
    !alwaysJumps(last) &&
    last.type !== T.TryStatement &&
    last.type !== T.IfStatement
  ) {
    draft.doubt("the last stop is nested in a loop or a switch");
  }
  doubtFinallyInComponent(draft, last);
  return { opensAt, indent, body, stops, stop };
}
