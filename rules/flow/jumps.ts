// Evidence that a jump is taken in ordinary use. Most others guard against a state that never arises.
import { TELLS_OF_FAILURE } from "../knowledge/stakes";
import {
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  positionOf,
  routineOf,
  siblingOf,
  statementOf,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Exit } from "./exit";
import type { Duty } from "./exits";
import { isLoggingCall } from "./trusted-calls";

/** What a branch does on its way out: the jump, and the statements of its block after the start. */
export function lastSteps(start: Node, jump: Node): Node[] {
  const { siblings, index } = positionOf(jump);
  return siblings
    .slice(0, index + 1)
    .filter((statement) => routineOf(jump) !== routineOf(start) || isBefore(start, statement));
}

function tellsOfFailure(source: Source, step: Node): boolean {
  const written = source.within(T.AssignmentExpression, step).map(({ left }) => left);
  const called = source.within(T.CallExpression, step).map(({ callee }) => callee);
  return [...written, ...called].some((name) => TELLS_OF_FAILURE.test(dottedName(name)));
}

/** Whether a test asks what its function was given, what an await gave, or what a loop has come to. */
function asksInput(source: Source, test: Node, countsArguments = true): boolean {
  const isWait = ({ type }: Node): boolean => type === T.AwaitExpression;
  const isInput = (part: Node): boolean => {
    const variable = source.variableOf(part);
    const declared = variable?.defs[0]?.node;
    if (!declared || !contains(routineOf(test), declared)) return isWait(part);
    return (
      (countsArguments && isFunction(declared)) ||
      /^For(Of|In)/.test(declared.parent.parent?.type ?? "") ||
      variable.references.some(({ writeExpr }) => writeExpr && source.find(writeExpr, isWait))
    );
  };
  return !!source.find(test, isInput);
}

/** Another early return releases first, so the authors expect such returns to be taken. */
function hasCarefulSibling({ releases }: Duty, jump: Node): boolean {
  return releases.deliberate.some((release) => {
    const next = siblingOf(statementOf(release), 1);
    return (
      next?.type === T.ReturnStatement &&
      routineOf(next) === routineOf(jump) &&
      enclosingBranches(next).some(({ holder }) => !contains(holder, jump))
    );
  });
}

export function isOrdinaryJump(source: Source, duty: Duty, { kind, node, within }: Exit): boolean {
  if (kind === "throw" || within?.role === "callee") return false;
  if (kind === "end") {
    const { deliberate } = within?.releases ?? duty.releases;
    return deliberate.flatMap(enclosingBranches).some(({ test }) => asksInput(source, test, false));
  }
  const steps = lastSteps(duty.start, node);
  if (steps.some((step) => tellsOfFailure(source, step))) return true;
  // Any other step may hand the duty over, or do away with its view.
  const calls = steps.flatMap((step) => source.within(T.CallExpression, step));
  if (!calls.every(isLoggingCall)) return false;
  const [branch] = enclosingBranches(node);
  return (!!branch && asksInput(source, branch.test)) || hasCarefulSibling(duty, node);
}
