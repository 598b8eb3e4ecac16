import { type Duty, findLeaks } from "../flow/exits";
import { Failures } from "../flow/failures";
import { isLoggingCall } from "../flow/trusted-calls";
import {
  type Node,
  T,
  accessOn,
  contains,
  isInConstructor,
  isNullish,
  outermost,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

const MAX_HOPS = 2;

/** What a stop reaches through without a check: `this.view` in `this.view.busy = false`. */
function ownersIn(source: Source, stop: Node): Node[] {
  const checked = stop.type === T.IfStatement ? source.text(stop.test) : "";
  return source
    .within(T.MemberExpression, stop)
    .flatMap(({ object, optional }) => (optional ? [] : unwrap(object)))
    .filter((owner) => owner.type !== T.ThisExpression && source.text(owner) !== checked);
}

function clearingsOf(source: Source, owner: Node): Node[] {
  return source.occurrences(owner).filter((use) => {
    const { parent } = outermost(use);
    if (parent?.type === T.UnaryExpression) return parent.operator === "delete";
    return (
      parent?.type === T.AssignmentExpression &&
      parent.left === use &&
      isNullish(unwrap(parent.right)) &&
      !isInConstructor(use)
    );
  });
}

function isClearedSomewhere(source: Source, owner: Node): boolean {
  return clearingsOf(source, owner).length > 0;
}

/** Whether some code clears the owner, itself or through the functions of this file. */
function clears(source: Source, code: Node, owner: Node, hops = 0): boolean {
  if (clearingsOf(source, owner).some((use) => contains(code, use))) return true;
  return (
    hops < MAX_HOPS &&
    source
      .within(T.CallExpression, code)
      .flatMap(({ callee }) => functionOf(source, callee) ?? [])
      .some((called) => clears(source, called, owner, hops + 1))
  );
}

/** Whether a test is about the owner itself, as `!this.view` is and `this.view.empty` is not. */
function asksFor(source: Source, test: Node, owner: Node): boolean {
  const isOwner = (part: Node): boolean =>
    part.type === owner.type &&
    source.keyOf(part) === source.keyOf(owner) &&
    accessOn(part)?.optional !== false;
  return source.find(test, isOwner) !== undefined;
}

function runsOtherCode(node: Node): boolean {
  return (
    node.type === T.AwaitExpression ||
    node.type === T.YieldExpression ||
    (node.type === T.CallExpression && !isLoggingCall(node))
  );
}

/** An early exit may skip the stop just because the object that it acts on has gone by then. */
export function checkOwnerRemains(draft: Draft, duty: Duty, body: Node[], stop: Node): void {
  const { source } = draft;
  const owners = ownersIn(source, stop).filter(
    (owner) => owner.type === T.MemberExpression || isClearedSomewhere(source, owner),
  );
  const [first] = body;
  if (owners.length === 0 || !first) return;
  const exits = findLeaks(duty, new Failures(source), "none")
    .filter(({ kind }) => kind !== "end")
    .map(({ node }) => node);
  const tests = exits
    .flatMap(enclosingBranches)
    .filter(({ test }) => test.range[0] >= first.range[0]);
  const lastExitEnd = exits.reduce((end, { range }) => Math.max(end, range[1]), 0);
  const followsOtherCode = body.some((statement) =>
    source.find(statement, (node) => node.range[1] <= lastExitEnd && runsOtherCode(node)),
  );
  const handlers = body.flatMap((statement) => source.within(T.CatchClause, statement));
  for (const owner of owners) {
    const name = source.text(owner);
    if (tests.some(({ test }) => asksFor(source, test, owner))) {
      refuse(`an exit depends on '${name}', which the stop needs`);
    }

    if (isClearedSomewhere(source, owner) && followsOtherCode) {
      draft.doubt(`'${name}' may have been cleared by the time of an early exit`);
    }
    if (handlers.some((handler) => clears(source, handler, owner))) {
      draft.doubt(`a \`catch\` clears '${name}', which the stop needs`);
    }
  }
}
