import type { Draft } from "../edits/draft";
import { writeRepair } from "../edits/repair";
import { type Repair, gradeRepair } from "../edits/repair-grade";
import { refuse } from "../edits/rewrite";
import { readsFlag } from "../flow/flag-writes";
import { namesAvailability, namesResult } from "../knowledge/flag-names";
import { CANCELS } from "../knowledge/unfinished-work";
import {
  type Node,
  T,
  isBefore,
  isFunction,
  isWritten,
  lastName,
  ownStatement,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { turnsCallersAway } from "./flag-guards";
import { type RaisedFlag, raisedFlags } from "./raised-flags";

/** The fields that a call sets besides passing on the old state: `a` and `b` in `set({ ...old, a, b })`. */
function fieldsSetBy(source: Source, write: Node): string[] {
  const helper = write.type === T.CallExpression ? functionOf(source, write.callee) : undefined;
  return [write, ...(helper ? [helper] : [])]
    .flatMap((node) => source.within(T.Property, node))
    .filter(
      ({ parent, value }) =>
        parent.type === T.ObjectExpression && value.type !== T.ObjectExpression,
    )
    .map(({ key }) => source.text(key));
}

/** `controller.abort()` and then a new controller: the earlier call fails, with the flag up for this one. */
function cancelsEarlierCall(source: Source, raise: Node): boolean {
  const routine = routineOf(raise);
  return source.within(T.CallExpression, routine).some((call) => {
    const target = CANCELS.test(lastName(call.callee) ?? "") ? receiverOf(call) : undefined;
    const isRenewed = (use: Node): boolean =>
      isWritten(use) && isBefore(call, use) && routineOf(use) === routine;
    return !!target && routineOf(call) === routine && source.occurrences(target).some(isRenewed);
  });
}

function resetDoubt(source: Source, { raise, stops }: RaisedFlag): string | undefined {
  if (raise.level === "off" && !namesAvailability(raise.name)) {
    return "the flag may be meant to stay false after a failure";
  }
  if (namesResult(raise.name)) return "the flag may be meant to record that the work failed";
  if (cancelsEarlierCall(source, raise.node)) {
    return "a call that the next one cancels would lower the flag under it";
  }
  const other = stops
    .filter((stop) => stop.type === T.CallExpression || stop.type === T.AssignmentExpression)
    .map((stop) => fieldsSetBy(source, stop))
    .find((fields) => fields.length > 1);
  return other && `the reset sets ${other.join(" and ")}, which may only suit a run that succeeded`;
}

function repairOf(source: Source, flag: RaisedFlag): Repair {
  const { raise, duty, stops } = flag;
  // To lower a counter twice does harm. To lower any other flag twice does none.
  const isIdempotent = raise.style !== "counter";
  return {
    duty,
    stops,
    subject: raise.style === "value" ? raise.target : undefined,
    stopDoubt: resetDoubt(source, flag),
    protectsWork: turnsCallersAway(source, raise),
    notices: (node) =>
      /^(Identifier|MemberExpression|CallExpression)$/.test(node.type) &&
      // A hook's state keeps its value for the rest of the render.
      !(raise.style === "setter" && raise.target.type === T.Identifier) &&
      !(isIdempotent && isWritten(node)) &&
      readsFlag(source, node, raise),
    isIdempotent,
    sparesResults: true,
    endedBy(statement) {
      const other = raisedFlags(source).find((candidate) =>
        candidate.stops.some((stop) => ownStatement(stop) === statement),
      );
      return other && repairOf(source, other);
    },
  };
}

/** Any rewrite that lowers a flag on every exit calls this: where the flag leaks, it is a repair. */
export function gradeFlagRepair(draft: Draft, flag: RaisedFlag): void {
  gradeRepair(draft, repairOf(draft.source, flag));
}

export function repairFlag(draft: Draft, flag: RaisedFlag): void {
  if (flag.raise.status) refuse("a failure needs a status of its own");
  if (isFunction(flag.duty.start)) refuse("the flag is raised anew for each value of a chain");
  writeRepair(draft, repairOf(draft.source, flag));
}
