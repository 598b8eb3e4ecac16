// Signs that other code sees to a flag on a path that has no reset of its own.
import { type Exit, isFailure } from "../flow/exit";
import { type FlagWrite, undoes, writesByName, writesLike } from "../flow/flag-writes";
import { handlerAround } from "../flow/promise-uses";
import { isLoggingCall } from "../flow/trusted-calls";
import { RESET_BY_ITS_LIBRARY } from "../knowledge/state-setters";
import { definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  ancestry,
  booleanValue,
  callOf,
  callTaking,
  contains,
  isFunction,
  lastName,
  rootOf,
  routineOf,
} from "../syntax/ast";
import { functionOf, mentionsOf, returnedBy } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { guardsOf } from "./flag-guards";
import type { RaisedFlag } from "./raised-flags";

const MAX_HELPERS = 3;

/** Whether a call may see to the flag: it writes the flag itself, or cannot be read. */
export function mayTakeOver(source: Source, flag: RaisedFlag, call: Node): boolean {
  if (call.type !== T.CallExpression || isLoggingCall(call)) return false;
  const callee = definitionOf(source, call.callee)?.fn;
  const writes = writesLike(source, flag.raise).filter(({ node }) => routineOf(node) === callee);
  // A callee with a guard of its own is shut out by the flag.
  if (writes.length > 0) {
    return !writes.some(
      (write) => guardsOf(source, write).length > 0 && write.level === flag.raise.level,
    );
  }
  return flag.isLoweredElsewhere && callee !== undefined;
}

/** An object with the flag's name in it, kept in a constant, may be the next state. */
export function setsByName(source: Source, { name }: FlagWrite, code: Node): boolean {
  const given = source.within(T.CallExpression, code).flatMap((call) => call.arguments);
  return [code, ...given.flatMap((value) => source.constantValue(value) ?? [])].some((part) =>
    source
      .within(T.Property, part)
      .some(
        ({ key, value, parent }) =>
          lastName(key) === name && booleanValue(value) === false && !callTaking(parent),
      ),
  );
}

/** Whether some code names the flag, or calls a function of this file that gets to a reset. */
export function seesTo(source: Source, flag: RaisedFlag, code: Node, depth = 0): boolean {
  const { raise } = flag;
  if (setsByName(source, raise, code)) return true;
  if (
    writesLike(source, raise).some((write) => undoes(write, raise) && contains(code, write.node))
  ) {
    return true;
  }
  return source
    .within(T.CallExpression, code)
    .some((call) => resetsThrough(source, flag, call, depth));
}

/** Whether a call runs a function of this file that gets to a reset. */
export function resetsThrough(
  source: Source,
  flag: RaisedFlag,
  { callee }: ES.CallExpression,
  depth = 0,
): boolean {
  const helper = depth < MAX_HELPERS ? functionOf(source, callee) : undefined;
  if (!helper || contains(helper, flag.raise.node)) return false;
  // A helper knows the flag's owner by a parameter of its own.
  const namesakes =
    flag.raise.target.type === T.MemberExpression ? writesByName(source).get(flag.raise.name) : [];
  return (
    !!namesakes?.some((write) => undoes(write, flag.raise) && contains(helper, write.node)) ||
    seesTo(source, flag, helper, depth + 1)
  );
}

/** A handler that returns for some failures, and resets the flag for the rest, has weighed them. */
export function isChoiceOfHandler(source: Source, flag: RaisedFlag, exit: Node): boolean {
  const handler = handlerAround(exit);
  return !!handler && seesTo(source, flag, handler);
}

/** Whether the failure of a function reaches code that resets the flag: its library, or each of its callers. */
export function isLeftToCallers(source: Source, flag: RaisedFlag): boolean {
  const { node, target } = flag.raise;
  const routine = routineOf(node);
  if (!isFunction(routine)) return false;
  const isLent = source.variableOf(rootOf(target))?.defs[0]?.node === routine;
  if (isLent && RESET_BY_ITS_LIBRARY.test(lastName(target) ?? "")) {
    return routine.async || returnedBy(source, routine).length > 0;
  }
  const resets = ([parent, child]: [Node, Node]): boolean =>
    parent.type === T.TryStatement &&
    parent.block === child &&
    [parent.handler, parent.finalizer].some((part) => part && seesTo(source, flag, part));
  // A hook's list of dependencies only names the function.
  const uses = mentionsOf(source, routine).filter(
    ({ parent }) => parent?.type !== T.ArrayExpression,
  );
  return uses.length > 0 && uses.every((use) => callOf(use) && [...ancestry(use)].some(resets));
}

/** Where other functions lower the flag too, a helper or a callback that does not may leave it to them. */
export function isLeftToOthers(source: Source, flag: RaisedFlag, exit: Exit): boolean {
  const { raise, isLoweredElsewhere } = flag;
  const { within } = exit;
  if (!isLoweredElsewhere || !within || isFailure(exit)) return false;
  const isElsewhere = ({ node }: FlagWrite): boolean =>
    !contains(within.fn, node) && !contains(routineOf(raise.node), node);
  return writesLike(source, raise).some((write) => undoes(write, raise) && isElsewhere(write));
}
