// A flag that its function resets only under a condition. The other paths may keep it up on purpose.
import { type Exit, isFailure } from "../flow/exit";
import { GIVES_UP, namesBusy } from "../knowledge/flag-names";
import { CALLED_OFF, OWNER_STATE } from "../knowledge/stakes";
import {
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  isInCatch,
  routineOf,
  unwrap,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import type { Source } from "../syntax/source";
import { endsOneBranchOfWork } from "./flag-duty";
import { leavesView } from "./meant-exits";
import type { RaisedFlag } from "./raised-flags";

/** A failure ahead of the condition never gets to choose. Any other way out counts if the work is to end. */
export function missesChoice({ raise }: RaisedFlag, exit: Exit, choice: Node): boolean {
  const { node, within } = exit;
  const isAhead = isFailure(exit) && exit.kind !== "throw" && (!!within || !isBefore(choice, node));
  return isAhead || namesBusy(raise.status ?? raise.name);
}

/** The resets themselves, behind the helpers and callbacks that lead to them. */
function resetsOf({ duty, stops }: RaisedFlag): Node[] {
  const behind = (releases: typeof duty.releases, nodes: Node[], depth: number): Node[] =>
    nodes.flatMap((node) => {
      const inner = depth < 3 ? releases.followed.get(node)?.releases : undefined;
      return inner ? behind(inner, inner.deliberate, depth + 1) : node;
    });
  return behind(duty.releases, stops, 0);
}

/** False only where a branch that succeeds resets the flag, and the other has nowhere to go. */
export function mayBeChosen(source: Source, flag: RaisedFlag): boolean {
  if (flag.isLoweredElsewhere) return true;
  const routine = routineOf(flag.duty.start);
  const functions = [
    routine,
    ...source.within(T.ArrowFunctionExpression, routine),
    ...source.within(T.FunctionExpression, routine),
  ];
  if (functions.some((fn) => isFunction(fn) && leavesView(source, fn.body))) return true;
  return !resetsOf(flag).some((reset) => {
    const [branch] = enclosingBranches(reset);
    if (!branch || isInCatch(reset) || !contains(routine, reset) || !endsOneBranchOfWork(reset)) {
      return false;
    }
    const test = source.text(branch.test);
    const compares =
      unwrap(branch.test).type === T.BinaryExpression &&
      !/=\s*(\d+|["'].*["']|true)$|[<>]/.test(test);
    return !compares && ![CALLED_OFF, OWNER_STATE, GIVES_UP].some((words) => words.test(test));
  });
}
