import { type Evidence, verdictOf } from "../flow/evidence";
import type { FlagWrite } from "../flow/flag-writes";
import { groupBy } from "../syntax/collections";

const RANK = { report: 0, strict: 1, none: 2 };

/** One `setState` can raise several flags. The one with the most against it speaks for them. */
export function onePerWrite<Found extends { raise: FlagWrite; evidence: Evidence }>(
  found: Found[],
): Found[] {
  const rank = ({ evidence }: Found): number => RANK[verdictOf(evidence)];
  return [...groupBy(found, ({ raise }) => raise.node).values()].flatMap((group) =>
    group.toSorted((a, b) => rank(a) - rank(b)).slice(0, 1),
  );
}
