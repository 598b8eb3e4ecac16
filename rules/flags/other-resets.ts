// Signs that other code sees to a flag on a path that has no reset of its own.
import { type Exit, isFailure } from "../flow/exit";
import { type FlagWrite, undoes, writesLike } from "../flow/flag-writes";
import { isLoggingCall } from "../flow/trusted-calls";
import { definitionOf } from "../project/definitions";
import {
  type Node,
  T,
  ancestry,
  booleanValue,
  callTaking,
  contains,
  lastName,
  routineOf,
} from "../syntax/ast";
import { functionOf } from "../syntax/declarations";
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
  return (
    depth < MAX_HELPERS &&
    source.within(T.CallExpression, code).some(({ callee }) => {
      const helper = functionOf(source, callee);
      return !!helper && !contains(helper, raise.node) && seesTo(source, flag, helper, depth + 1);
    })
  );
}

/** A handler that returns for some failures, and resets the flag for the rest, has weighed them. */
export function isChoiceOfHandler(source: Source, flag: RaisedFlag, exit: Node): boolean {
  const routine = routineOf(exit);
  const handler =
    [...ancestry(exit)].find(([parent]) => parent.type === T.CatchClause)?.[0] ??
    (lastName(callTaking(routine)?.callee ?? routine) === "catch" ? routine : undefined);
  return !!handler && seesTo(source, flag, handler);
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
