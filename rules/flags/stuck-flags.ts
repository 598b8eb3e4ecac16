import { type Evidence, absent, verdictOf } from "../flow/evidence";
import { type Exit, isFailure } from "../flow/exit";
import type { Failures } from "../flow/failures";
import { missOf } from "../flow/misses";
import { mayBeChosen, missesChoice } from "./conditional-resets";
import { dutyOfFlag } from "./flag-duty";
import { shutsOutForGood, stakesOfFlag } from "./flag-stakes";
import { mayBeMeant } from "./meant-exits";
import { type RaisedFlag, raisedFlags, roleOfLastStop } from "./raised-flags";

export interface JudgedFlag extends RaisedFlag {
  evidence: Evidence;
}

function judge(flag: RaisedFlag, failures: Failures): JudgedFlag {
  const { source } = failures;
  const { fact: duty, choice } = dutyOfFlag(flag, failures);

  const role = roleOfLastStop(flag);
  const isChained = role === "link" || role === "observer";
  const counts = (way: Exit): boolean => {
    // To make the promise that is stored, or the chain that resets, is part of the raise.
    if (way.kind === "call") return !choice && flag.raise.level !== "other" && !isChained;
    return !choice || missesChoice(flag, way, choice);
  };
  const isMeant = (way: Exit): boolean =>
    mayBeMeant(source, flag, way) || (!!choice && !isFailure(way) && mayBeChosen(source, flag));
  const { exit, fact: miss } =
    duty.strength === "absent"
      ? { exit: undefined, fact: absent("there is no reset to miss") }
      : missOf(flag.duty, failures, {
          counts,
          mayBeMeant: isMeant,
          isGrave: () => shutsOutForGood(source, flag.raise),
        });

  const stakes = exit ? stakesOfFlag(source, flag.raise, exit) : absent("it is not left up");
  return { ...flag, evidence: { duty, miss, stakes } };
}

/** Every flag that its function raises and lowers, with the facts on whether it can stay up. */
export function judgeFlags(failures: Failures): JudgedFlag[] {
  return raisedFlags(failures.source).map((flag) => {
    const alone = judge(flag, failures);
    if (verdictOf(alone.evidence) === "none") return alone;
    return failures.confirm((known) => (known === failures ? alone : judge(flag, known))) ?? alone;
  });
}
