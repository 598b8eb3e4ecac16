// The walk cannot relate one condition to another, so a release that it skips may in fact always run.
import { CALLED_OFF } from "../knowledge/stakes";
import { type Node, catchAround, contains, isBefore } from "../syntax/ast";
import { atomOf, enclosingBranches } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { witnessesOf } from "./duties";
import { type Exit, isFailure } from "./exit";
import type { Duty } from "./exits";

function asksOfError(source: Source, handler: Node, test: Node): boolean {
  const error = "params" in handler ? handler.params[0] : "param" in handler && handler.param;
  return !!error && source.occurrences(error).some((use) => contains(test, use));
}

/** `began = true`, beside the start. */
function isWitness(source: Source, { start }: Duty, test: Node): boolean {
  const key = source.keyOf(atomOf(test).subject);
  return witnessesOf(start).some(({ subject, truthy }) => truthy && source.keyOf(subject) === key);
}

/**
 * Whether an exit comes past a release whose condition only keeps the books: it asks whether the
 * start was made, or, in a handler, anything but what the error is. Work that was called off
 * leaves the release to the call that replaced it.
 */
export function passesBookkeeping(source: Source, duty: Duty, exit: Exit): boolean {
  const handler = exit.caughtBy ?? catchAround(exit.node);
  return (exit.within ?? duty).releases.deliberate.some((release) => {
    const [branch] = enclosingBranches(release);
    if (!branch || contains(branch.holder, duty.start) || contains(branch.holder, exit.node)) {
      return false;
    }
    const { holder, test } = branch;
    if (handler && contains(handler, holder)) {
      return CALLED_OFF.test(source.text(test)) || !asksOfError(source, handler, test);
    }
    return !isFailure(exit) && isBefore(holder, exit.node) && isWitness(source, duty, test);
  });
}
