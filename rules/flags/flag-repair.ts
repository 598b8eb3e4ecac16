import type { Draft } from "../edits/draft";
import { releaseInFinally } from "../edits/try-finally";
import type { StuckFlag } from "./stuck-flags";

export function repairFlag(draft: Draft, flag: StuckFlag): void {
  releaseInFinally(draft, flag, flag.stops);
}
