import type { Duty, Exit } from "../flow/exits";
import { type FlagWrite, undoes, writesLike } from "../flow/flag-writes";
import {
  type ES,
  type Node,
  T,
  isBefore,
  isFunction,
  isInAsyncFunction,
  lastName,
  rootOf,
  routineOf,
  siblingOf,
  unwrapAwait,
} from "../syntax/ast";
import { enclosingBranches, operandsOf } from "../syntax/conditions";
import { functionOf } from "../syntax/declarations";
import { dottedName } from "../syntax/names";
import { isConstant, isPrimitiveLiteral } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { guardsOf } from "./flag-guards";

// Exits that skip a flag's reset, and that the authors may well have meant to.

/** `return this.retry()`, where that function raises the flag anew, unguarded, and lowers it. */
export function passesToAnotherBracket(source: Source, { node }: Exit, raise: FlagWrite): boolean {
  const value =
    node.type === T.ReturnStatement && node.argument ? unwrapAwait(node.argument) : undefined;
  const callee = value?.type === T.CallExpression && functionOf(source, value.callee);
  if (!callee || raise.style === "counter" || callee === routineOf(node)) return false;
  const writes = writesLike(source, raise).filter((write) => routineOf(write.node) === callee);
  return (
    writes.some((write) => undoes(write, raise) && write.level !== "restore") &&
    writes.every((write) => write.level !== raise.level || guardsOf(source, write).length === 0)
  );
}

const LEAVES_VIEW =
  /^(on(Finished|Close|Done|Success|Complete)|close\w*|dismiss|navigate|redirect|goTo)$|^(push|replace)$/;

/** A navigation, or a prop that is given a callback with which to go on. */
function handsViewOver({ callee, arguments: given }: ES.CallExpression): boolean {
  const name = lastName(callee) ?? "";
  return (
    LEAVES_VIEW.test(name) ||
    /location\.(assign|reload)$/.test(dottedName(callee)) ||
    (/^on[A-Z]/.test(name) && given.some(isFunction))
  );
}

/**
 * View state around async work is stuck when that work fails or the function gives up. The plain
 * calls that prepare it are not the worry, and a view that is closing or superseded needs no reset.
 */
export function mattersToView(source: Source, { kind, node }: Exit, { start }: Duty): boolean {
  if (kind === "call") return !isInAsyncFunction(start);
  if (kind !== "return") return true;
  const leaves = (part: Node): boolean =>
    part.type === T.AssignmentExpression
      ? /(^|\.)location(\.href)?$/.test(dottedName(part.left))
      : part.type === T.CallExpression && handsViewOver(part);
  const [branch] = enclosingBranches(node);
  const isCalledOff = branch && /cancel|abort|stale|ignore|latest/i.test(source.text(branch.test));
  return (
    !isCalledOff && ![node, siblingOf(node, -1)].some((part) => part && source.find(part, leaves))
  );
}

const CALLED_OFF = /cancel|abort|stale|supersed|latest|^!.*pending/i;
const SHUT_DOWN = /^this\.[_#]?(is)?(stopped|closed)$/i;

/**
 * A return after an await, because the owner has shut down, a newer call has taken over or the work
 * was called off. A flag that would keep later calls out is excused by the first alone.
 */
export function isSuperseded(
  source: Source,
  { kind, node }: Exit,
  { start }: Duty,
  locksOut: boolean,
): boolean {
  const [branch] = kind === "return" ? enclosingBranches(node) : [];
  const routine = routineOf(start);
  if (!branch?.outcome) return false;
  // Code that asks this knows of a newer call, which has the flag now.
  if (!locksOut && /stale|supersed/i.test(source.text(branch.test))) return true;
  const waits = source
    .within(T.AwaitExpression, routine)
    .filter((wait) => isBefore(start, wait) && isBefore(wait, branch.test));
  if (waits.length === 0) return false;
  if (SHUT_DOWN.test(source.text(branch.test))) return true;
  if (locksOut) return false;
  const declarationIn = (value: Node): ES.Identifier | undefined =>
    source.variableOf(value)?.identifiers.find((id) => routineOf(id) === routine);
  // What the call remembers from before the wait is no longer what is current.
  const isRemembered = (value: Node): boolean => {
    const declared = declarationIn(value);
    return (
      !!declared &&
      !waits.some((wait) => wait.range[0] < declared.parent.range[1] && declared.parent !== routine)
    );
  };
  const isCurrent = (value: Node): boolean =>
    !isPrimitiveLiteral(value) && !isConstant(source, value) && !declarationIn(rootOf(value));
  return operandsOf(branch.test, false).every(
    (test) =>
      CALLED_OFF.test(source.text(test)) ||
      (test.type === T.BinaryExpression &&
        test.operator.startsWith("!=") &&
        ((isRemembered(test.left) && isCurrent(test.right)) ||
          (isRemembered(test.right) && isCurrent(test.left)))),
  );
}
