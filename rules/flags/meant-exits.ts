import { type Exit, isFailure } from "../flow/exit";
import { readsFlag } from "../flow/flag-writes";
import { lastSteps } from "../flow/jumps";
import { outcomeHandlersOf } from "../flow/outcome-handlers";
import { namesRequest } from "../knowledge/flag-names";
import { RACE_TIMER } from "../knowledge/pair-words";
import { CALLED_OFF, HANDLER_PROP, LEAVES_VIEW, OWNER_STATE } from "../knowledge/stakes";
import {
  type Node,
  T,
  ancestry,
  callIn,
  contains,
  isBefore,
  isFunction,
  isInAsyncFunction,
  isLoop,
  lastName,
  routineOf,
  siblingOf,
} from "../syntax/ast";
import { atomOf, enclosingBranches, leadsTo, operandsOf } from "../syntax/conditions";
import { dottedName } from "../syntax/names";
import { type Source, isReassigned } from "../syntax/source";
import { anyGuardOf, gateOf } from "./flag-guards";
import {
  isChoiceOfHandler,
  isLeftToCallers,
  isLeftToOthers,
  mayTakeOver,
  resetsThrough,
  seesTo,
  setsByName,
} from "./other-resets";
import type { RaisedFlag } from "./raised-flags";

/** Whether some part of a node navigates away, closes its view or hands it over to a prop. */
export function leavesView(source: Source, outer: Node): boolean {
  const leaves = (part: Node): boolean => {
    if (part.type === T.AssignmentExpression) {
      return /location(\.href)?$/.test(dottedName(part.left));
    }
    if (part.type !== T.CallExpression) return false;
    const handsOver =
      HANDLER_PROP.test(lastName(part.callee) ?? "") && part.arguments.some(isFunction);
    return handsOver || LEAVES_VIEW.test(dottedName(part.callee));
  };
  // A timer lets the user read a message first.
  const timers = source
    .within(T.CallExpression, outer)
    .filter(({ callee }) => lastName(callee) === RACE_TIMER.start);
  const delayed = timers.flatMap(({ arguments: [run] }) => (isFunction(run) ? run.body : []));
  return [outer, ...delayed].some((code) => source.find(code, leaves));
}

/**
 * A test after a pause that asks nothing of what the pause gave. It asks what has happened
 * meanwhile: a newer call has taken over, or the work is no longer wanted.
 */
function pollsOutside(source: Source, { raise }: RaisedFlag, test: Node, exit: Exit): boolean {
  const routine = routineOf(test);
  const isCalledLater =
    exit.within && exit.within.role !== "callee" && exit.within.role !== "scope";
  const wait = source
    .within(T.AwaitExpression, routine)
    .find((node) => (!!exit.within || isBefore(raise.node, node)) && leadsTo(node, test));
  const pause = (isCalledLater ? routine : wait)?.range[0];
  if (pause === undefined || pause > test.range[0]) return false;
  const isResult = (part: Node): boolean =>
    part.type === T.AwaitExpression ||
    !!source
      .variableOf(part)
      ?.references.some(
        (use) =>
          use.isWrite() &&
          contains(routine, use.identifier) &&
          (use.writeExpr ?? use.identifier).range[1] > pause,
      ) ||
    !!source
      .variableOf(part)
      ?.identifiers.some(({ range }) => range[0] >= pause && range[1] < test.range[0]);
  return !source.find(test, isResult);
}

/** `asked !== this.id`, after `const asked = this.id`: this call is no longer the current one. */
function asksIfCurrent(source: Source, test: Node): boolean {
  const remembers = (kept: Node, current: Node): boolean =>
    source.keyOf(source.constantValue(kept) ?? kept) === source.keyOf(current);
  return operandsOf(test, false).some(
    (part) =>
      part.type === T.BinaryExpression &&
      part.operator.startsWith("!=") &&
      (remembers(part.left, part.right) || remembers(part.right, part.left)),
  );
}

/** `if (!this.job) return`, where the flag is `this.job.busy`. */
function lacksOwner(source: Source, { raise }: RaisedFlag, test: Node): boolean {
  const { subject, truthy } = atomOf(test);
  return !truthy && source.keyOf(raise.target).startsWith(`${source.keyOf(subject)}.`);
}

/** `if (!selected) return`, of a component's constant: the view offers the action only once it is there. */
function narrowsViewState(source: Source, test: Node): boolean {
  return operandsOf(test, false).every((part) => {
    const { subject, truthy } = atomOf(part);
    const variable = source.variableOf(subject);
    const name = variable && !isReassigned(variable) ? variable.identifiers[0] : undefined;
    const owner = name && routineOf(name);
    return (
      !truthy &&
      !!owner &&
      owner !== routineOf(test) &&
      isFunction(owner) &&
      source.within(T.JSXElement, owner).length > 0
    );
  });
}

/** The raise has a condition of its own, which may well rule out that of the exit. */
function followsOwnCondition(raise: Node, exit: Node): boolean {
  return enclosingBranches(raise).some(({ holder }) => !contains(holder, exit));
}

function isMeantReturn(source: Source, flag: RaisedFlag, exit: Exit): boolean {
  const { raise, isLoweredElsewhere, duty, stops } = flag;
  const locksOut = anyGuardOf(source, raise) !== undefined && !isLoweredElsewhere;
  const [branch] = enclosingBranches(exit.node);
  const test = branch && !contains(branch.holder, raise.node) ? branch.test : undefined;
  if (test && OWNER_STATE.test(source.text(test)) && pollsOutside(source, flag, test, exit)) {
    return true;
  }
  if (test && lacksOwner(source, flag, test)) return true;
  // `if (this.pending !== mine) return` leaves a later call's value in place.
  if (
    test?.type === T.BinaryExpression &&
    test.operator.startsWith("!=") &&
    readsFlag(source, test.left, raise)
  ) {
    return true;
  }
  const steps = lastSteps(raise.node, exit.node);
  if (steps.some((step) => source.find(step, (part) => mayTakeOver(source, flag, part)))) {
    return true;
  }
  if (steps.some((step) => leavesView(source, step) || setsByName(source, raise, step))) {
    return true;
  }
  if (test && narrowsViewState(source, test)) return true;
  if (locksOut) return false;
  if (isChoiceOfHandler(source, flag, exit.node)) return true;
  if (test && followsOwnCondition(raise.node, exit.node)) return true;
  // `pending = true; if (hidden) return; flush();` leaves the request standing.
  if (namesRequest(raise.name) && stops.every((stop) => duty.releases.kinds.get(stop) !== "stop")) {
    return true;
  }
  return (
    !!test &&
    (CALLED_OFF.test(source.text(test)) ||
      asksIfCurrent(source, test) ||
      pollsOutside(source, flag, test, exit))
  );
}

/** A `break` that leaves only a loop or a switch of the work is no way out by itself. */
function staysInWork({ raise }: RaisedFlag, { node }: Exit): boolean {
  if (node.type !== T.BreakStatement || node.label) return false;
  const [left] =
    [...ancestry(node)].find(([parent]) => isLoop(parent) || parent.type === T.SwitchStatement) ??
    [];
  return !!left && !contains(left, raise.node);
}

/** Whether the code shows that an exit may be meant to leave the flag up, or is too unlikely to count. */
export function mayBeMeant(source: Source, flag: RaisedFlag, exit: Exit): boolean {
  const { raise } = flag;
  if (staysInWork(flag, exit) || isLeftToOthers(source, flag, exit)) return true;
  if (exit.caughtBy) {
    const handler = isFunction(exit.caughtBy) ? exit.caughtBy.body : exit.caughtBy;
    const { deliberate } = flag.duty.releases;
    const goesOnToReset = deliberate.some(
      (reset) => isBefore(handler, reset) && leadsTo(handler, reset),
    );
    const clause = exit.caughtBy.type === T.CatchClause ? exit.caughtBy : undefined;
    const finalizer = clause?.parent.finalizer;
    return (
      (!!clause && goesOnToReset) ||
      leavesView(source, handler) ||
      (!!finalizer && leavesView(source, finalizer)) ||
      setsByName(source, raise, handler) ||
      source.within(T.CallExpression, handler).some((call) => resetsThrough(source, flag, call))
    );
  }
  if (isFailure(exit) && isLeftToCallers(source, flag)) return true;
  // Where the request is declared, it may have a failure handler of its own.
  if (exit.node.type === T.CallExpression && outcomeHandlersOf(exit.node)) {
    return flag.isLoweredElsewhere;
  }
  // Around async work, the plain calls only set that work up. Without a guard, little hangs on one.
  if (exit.kind === "call") {
    const isAroundAsyncWork = isInAsyncFunction(raise.node) || flag.duty.releases.followed.size > 0;
    return isAroundAsyncWork && !gateOf(source, raise);
  }
  if (exit.kind === "end") {
    const tests = (exit.within?.releases.deliberate ?? []).flatMap(enclosingBranches);
    return tests.some(({ test }) => CALLED_OFF.test(source.text(test)));
  }
  if (exit.kind === "throw") {
    const before = siblingOf(exit.node, -1);
    return !!before && !!callIn(before) && seesTo(source, flag, before);
  }
  return exit.kind === "return" && isMeantReturn(source, flag, exit);
}
