import { disposalIn } from "../edits/disposal";
import type { Draft } from "../edits/draft";
import { checkIsMoreThanSetting } from "../edits/reading-order";
import { type Cleanup, finallyToDisposal, finallyToUsing } from "../edits/using";
import { contains } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { disposesAsItStops } from "./disposers";
import { addDisposer } from "./new-disposer";

/** `using x = ...` where the value is disposable or its class can be made so, and otherwise `defer`. */
export function waysToUsing(source: Source, cleanup: Cleanup): ((draft: Draft) => void)[] {
  const disposal = disposalIn(source, cleanup.node);
  const defer = (draft: Draft): void => {
    finallyToUsing(draft, cleanup);
    checkIsMoreThanSetting(source, cleanup.node.block, cleanup.finalizer);
  };
  if (!disposal) return [defer];
  const declare = (draft: Draft): void => {
    finallyToDisposal(draft, cleanup, disposal);
    if (!disposesAsItStops(draft, disposal)) addDisposer(draft, disposal);
  };
  // A value that is made inside the `try` may not be there when the clean-up runs.
  return contains(cleanup.node, disposal.made) ? [declare] : [declare, defer];
}
