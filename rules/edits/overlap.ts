import { Failures } from "../flow/failures";
import { type Node, T, isJump, ownStatement, siblingOf, statementOf } from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import type { Repair } from "./repair-grade";
import { refuse } from "./rewrite";
import { takeStop } from "./stop-removal";
import { planFinally, writeFinally } from "./try-finally";

// `a.start(); b.start(); work(); a.stop(); b.stop();`: a `finally` for `a` alone would cut `b` in two.

/** The duty that begins inside this one, in the same block, and is stopped right after it. */
export function overlapping(repair: Repair): Repair | undefined {
  const [only, ...more] = repair.stops;
  const stop = only && more.length === 0 ? ownStatement(only) : undefined;
  const next = stop && siblingOf(stop, 1);
  const other = next && repair.endedBy(next);
  if (!stop || other?.stops.length !== 1) return undefined;
  const start = statementOf(other.duty.start);
  const isInside = start.range[0] >= repair.duty.start.range[1] && start.range[1] <= stop.range[0];
  // A stop that only its name vouches for must not cost the other its fix.
  const isAsSure = other.stopDoubt === undefined || repair.stopDoubt !== undefined;
  return isInside && isAsSure && start.parent === stop.parent ? other : undefined;
}

function canLeave(source: Source, statements: Node[]): boolean {
  const failures = new Failures(source);
  const leaves = (node: Node): boolean =>
    isJump(node) || node.type === T.AwaitExpression || failures.causeOf(node) !== undefined;
  return statements.some((statement) => source.find(statement, leaves));
}

/**
 * Where nothing fails between the starts, one `finally` holds both stops in their order.
 * Otherwise each needs its own, and the second stop comes first.
 */
export function releaseBoth(draft: Draft, first: Repair, second: Repair): void {
  const { source, layout } = draft;
  const outer = planFinally(draft, first);
  const inner = planFinally(draft, second);
  const dropped = [outer.stop, inner.stop];
  if (outer.body.at(-1) !== outer.stop || inner.body.at(-2) !== outer.stop) {
    refuse("the two stops do not follow each other");
  }
  const between = outer.body.filter(({ range }) => range[0] < inner.opensAt);
  const indent = outer.indent + layout.unit;
  const firstStop = takeStop(draft, outer.stops, indent);
  if (!canLeave(source, between)) {
    const stops = [firstStop, takeStop(draft, inner.stops, indent)];
    writeFinally(draft, { ...inner, dropped }, stops);
    return;
  }
  if (!first.onlyCloses || !second.onlyCloses) {
    draft.doubt("the two stops would run in the opposite order");
  }
  const secondStop = takeStop(draft, inner.stops, indent + layout.unit);
  const body = [...outer.body, inner.stop];
  writeFinally(draft, { ...outer, body, dropped }, [firstStop], (around) => {
    writeFinally(draft, { ...inner, ...around }, [secondStop]);
  });
}
