import { type Exit, isFailure } from "../flow/exit";
import { type Duty, findLeaks } from "../flow/exits";
import { type Failure, Failures } from "../flow/failures";
import { Releases } from "../flow/releases";
import { type Node, T, lineOf, routineOf } from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { laterWitness, witnessElsewhere } from "./later-witness";
import type { Range } from "./rewrite";
import { openTransaction, unfinishedWork, workStartedBy } from "./unfinished-work";

/** A rewrite after which a stop runs on every way out. */
export interface Repair {
  duty: Duty;
  /** The stops that it replaces. */
  stops: Node[];
  /** What is started, where a caller may have handed that in. */
  subject?: Node | undefined;
  /** Why nothing proves the stop right after a failure, if nothing does. */
  stopDoubt: string | undefined;
  /** Whether the work relies on what was started, as on a lock and unlike a spinner. */
  protectsWork: boolean;
  /** Whether a node of this file could tell that the stop has run. */
  notices: (node: Node) => boolean;
  /** The repair of the duty that a statement of the same function ends, if it ends one. */
  endedBy: (statement: Node) => Repair | undefined;
  /** Whether the stop only closes a handle, so that its order among other such stops is free. */
  onlyCloses?: boolean;
  /** Whether to run the stop twice does no harm. */
  isIdempotent?: boolean;
  /** Whether the stop is known to leave the results of the work as they are. */
  sparesResults: boolean;
}

/** What a form of repair covers, where that is not all from the start to the stops. */
export interface Reach {
  /** The offset from which on it covers the exits. */
  opensAt?: number;
  /** The exits that it changes. */
  exits?: Exit[];
  /** The node that a failure leaves with the stop already run. */
  leaves?: Node;
  /** The handlers that a failure runs, besides the `catch` blocks of the function. */
  onError?: Node[];
  /** Whether the same rewrite rolls back the transaction in it. */
  rollsBack?: boolean;
}

/** A report needs a failure that is likely. A rewrite has to hold for any that is possible. */
export class AnyFailure extends Failures {
  override of(node: Node): Failure | undefined {
    if (node.type === T.AwaitExpression) return "await";
    return super.of(node) ?? (/^(Call|New|Member)Expression$/.test(node.type) ? "call" : undefined);
  }

  override canReject(): boolean {
    return true;
  }
}

/** The exits that miss the stops, with none of the allowances that keep a report quiet. */
export function changedExits(source: Source, { duty, stops }: Repair, opensAt?: number): Exit[] {
  const releases = new Releases();
  for (const stop of stops) releases.add(stop, "stop");
  for (const holder of releases.holders) {
    // Otherwise a `switch` that holds a stop counts as exhaustive, and a `finally` as certain to run it.
    if (holder.type === T.SwitchStatement || holder.parent?.type === T.TryStatement) {
      releases.holders.delete(holder);
    }
  }
  const bare = { start: duty.start, releases, facts: () => new Map() };
  const failures = new AnyFailure(source);
  return [...findLeaks(bare, failures), ...findLeaks(bare, failures, "none")].filter(
    ({ node }) => node.range[1] > (opensAt ?? duty.start.range[1]),
  );
}

function choiceDoubt({ kind, node }: Exit): string {
  return kind === "end"
    ? "some paths skip the release without failing, and may be meant to"
    : `the ${kind} on ${lineOf(node)} may be meant to skip the release`;
}

/**
 * Decides whether a repair is a fix. It is one only if all the exits that it changes are failures,
 * the stop is known to be right after one, and nothing that outlasts the failure can miss the start.
 */
export function gradeRepair(draft: Draft, repair: Repair, reach: Reach = {}): void {
  const { source } = draft;
  const exits = reach.exits ?? changedExits(source, repair, reach.opensAt);
  if (exits.length === 0) return;
  const choice = exits.find((exit) => !isFailure(exit));
  draft.doubt(choice && choiceDoubt(choice));
  draft.doubt(repair.stopDoubt);

  const { start } = repair.duty;
  const span: Range = [start.range[1], repair.stops.at(-1)?.range[0] ?? start.range[1]];
  const running =
    unfinishedWork(source, routineOf(start), span, repair.protectsWork) ??
    workStartedBy(source, routineOf(start), reach.onError ?? []);
  draft.doubt(running && `the work on ${lineOf(running)} may still be running after a failure`);
  const isExposed = repair.protectsWork && !reach.rollsBack;
  const open = isExposed ? openTransaction(source, routineOf(start), span) : undefined;
  draft.doubt(open && `a failure would leave the transaction on ${lineOf(open)} open`);
  const witness = laterWitness(source, reach.leaves ?? start, repair);
  draft.doubt(
    witness && `${lineOf(witness)} runs after a failure, and may count on there being no release`,
  );
  const reader = draft.isDoubted ? undefined : witnessElsewhere(draft, start, repair.subject);
  draft.doubt(reader && `a \`catch\` in ${reader} may count on there being no release`);
}
