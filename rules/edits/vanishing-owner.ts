import { type Duty, findLeaks } from "../flow/exits";
import { Failures } from "../flow/failures";
import { isLoggingCall } from "../flow/trusted-calls";
import {
  type Node,
  T,
  accessOn,
  isInConstructor,
  isNullish,
  outermost,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

/** What a stop reaches through without a check: `this.view` in `this.view.busy = false`. */
function ownersIn(source: Source, stop: Node): Node[] {
  const checked = stop.type === T.IfStatement ? source.text(stop.test) : "";
  return source
    .within(T.MemberExpression, stop)
    .flatMap(({ object, optional }) => (optional ? [] : unwrap(object)))
    .filter((owner) => owner.type !== T.ThisExpression && source.text(owner) !== checked);
}

function isClearedSomewhere(source: Source, owner: Node): boolean {
  return source.occurrences(owner).some((use) => {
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
  for (const owner of owners) {
    const name = source.text(owner);
    if (tests.some(({ test }) => asksFor(source, test, owner))) {
      refuse(`an exit depends on '${name}', which the stop needs`);
    }

    if (isClearedSomewhere(source, owner) && followsOtherCode) {
      draft.doubt(`'${name}' may have been cleared by the time of an early exit`);
    }
  }
}
