import { isStreamLink } from "../flow/streams";
import { T, ancestry } from "../syntax/ast";
import { chainAround, releaseInChain } from "./chain-finally";
import { Draft } from "./draft";
import { releaseOnError } from "./error-branch";
import { overlapping, releaseBoth } from "./overlap";
import type { Repair } from "./repair-grade";
import { Refusal, attempt } from "./rewrite";
import { pipelineAround, releaseInStream } from "./stream-finalize";
import { releaseInSurroundingTry } from "./surrounding-try";
import { releaseInFinally } from "./try-finally";

/** Repairs a stop in a handler of a promise chain, a stream or a call. Says whether it is one. */
function releaseInHandler(draft: Draft, repair: Repair): boolean {
  const stop = repair.stops.at(-1);
  const role = stop && repair.duty.releases.followed.get(stop)?.role;
  const calls = [...(stop ? ancestry(stop) : [])]
    .map(([parent]) => parent)
    .filter((node) => node.type === T.CallExpression);
  const [call] = role === "observer" ? calls.filter(isStreamLink) : calls;
  if (!call) return false;
  if (role === "observer") releaseInStream(draft, repair, pipelineAround(call));
  else if (role === "link") releaseInChain(draft, repair, chainAround(call));
  else if (role === "reply") releaseOnError(draft, repair, call);
  else return false;
  return true;
}

/** Writes one way, unless it is refused. A refusal must leave nothing behind in the draft. */
function writeIfPossible(draft: Draft, write: (draft: Draft) => void): boolean {
  const trial = attempt(() => {
    write(new Draft(draft.source, draft.project));
  });
  if (trial instanceof Refusal) return false;
  write(draft);
  return true;
}

/** Makes the stop run on every way out, in the form that suits the code. */
export function writeRepair(draft: Draft, repair: Repair): void {
  if (releaseInHandler(draft, repair)) return;
  const other = overlapping(repair);
  const isWritten =
    writeIfPossible(draft, (trial) => {
      releaseInSurroundingTry(trial, repair);
    }) ||
    (other !== undefined &&
      writeIfPossible(draft, (trial) => {
        releaseBoth(trial, repair, other);
      }));
  if (!isWritten) releaseInFinally(draft, repair);
}
