import {
  type Node,
  T,
  ancestry,
  booleanValue,
  contains,
  firstFrom,
  outermostAwait,
  routineOf,
  siblingOf,
  statementOf,
  unwrap,
} from "../syntax/ast";
import { lazy } from "../syntax/collections";
import { type Atom, type Facts, atomsOf, enclosingBranches, factOf } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { type Duty, findLeaks } from "./exits";
import type { Failures } from "./failures";
import type { Releases } from "./releases";

/** The releases that follow a start, up to the point where the next start takes over. */
export function releasesAfter({ start, releases }: Duty, nextStart: Node | undefined): Node[] {
  const { deliberate } = releases;
  const end = nextStart ? firstFrom(deliberate, nextStart.range[0]) : deliberate.length;
  const from = firstFrom(deliberate, start.range[1]);
  return deliberate.slice(from, end > from ? end : undefined);
}

/** `started = true` or `const began = true` beside a start is a witness to it. */
function witnessIn(statement: Node | undefined): Atom[] {
  const write = statement?.type === T.ExpressionStatement ? statement.expression : undefined;
  if (write?.type !== T.AssignmentExpression) return [];
  const truthy = booleanValue(write.right);
  return truthy === undefined ? [] : [{ subject: unwrap(write.left), truthy }];
}

export function witnessesOf(start: Node): Atom[] {
  return [-1, 1].flatMap((step) => witnessIn(siblingOf(statementOf(start), step)));
}

export function createDuty(
  source: Source,
  start: Node,
  releases: Releases,
  given: () => Atom[],
): Duty {
  return { start, releases, facts: lazy(() => factsAfter(source, start, releases, given())) };
}

function factsAfter(source: Source, start: Node, { deliberate }: Releases, given: Atom[]): Facts {
  const until = deliberate[firstFrom(deliberate, start.range[1])]?.range[0] ?? start.range[1];
  const isUnchanged = ({ subject }: Atom, from: number): boolean =>
    !source.find(subject, (part) => source.isWrittenBetween(part, from, until));
  const conditions = enclosingBranches(start)
    .flatMap(({ test, outcome }) => atomsOf(test, outcome))
    .filter((atom) => isUnchanged(atom, start.range[1]));
  const witnesses = witnessesOf(start).filter((atom) => isUnchanged(atom, atom.subject.range[1]));
  // A start that reports success has started only where it succeeded.
  const success = { subject: unwrap(outermostAwait(start)), truthy: true };
  const atoms = [...conditions, ...witnesses, success, ...given];
  return new Map(atoms.map((atom) => factOf(source, atom)));
}

/** Whether a statement is the last thing that its function does. */
function isFinal(statement: Node): boolean {
  for (const [parent, child] of ancestry(statement)) {
    if (parent.type === T.IfStatement && !parent.alternate) return false;
    if (siblingOf(child, 1)) return false;
  }
  return true;
}

/**
 * Whether the main path releases. If only failures and early exits do, the function is setting
 * up lasting state and rolling it back, which is no leak.
 */
export function bracketsWork(duty: Duty, failures: Failures): boolean {
  return !findLeaks(duty, failures, "none").some(({ kind, node, within }) => {
    const last = (within ?? duty).releases.deliberate.at(-1) ?? routineOf(duty.start);
    return (
      kind === "end" ||
      (kind === "return" &&
        (isFinal(node) || (node.range[0] > last.range[1] && !contains(node, last))))
    );
  });
}
