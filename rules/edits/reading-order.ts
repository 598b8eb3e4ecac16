// A deferred clean-up stands above the work. These refuse it where the two would then read backwards.

import { type ES, type Node, T, contains, isFunction, isWritten } from "../syntax/ast";
import type { Source } from "../syntax/source";
import { awaitsIn } from "./deferral";
import { refuse } from "./rewrite";

/** The expression that is all of a block's work, if one is. */
function onlyExpressionOf({ body: [work, ...more] }: ES.BlockStatement): Node | undefined {
  if (more.length > 0) return undefined;
  if (work?.type === T.ReturnStatement) return work.argument ?? undefined;
  return work?.type === T.ExpressionStatement ? work.expression : undefined;
}

export function checkReadsAhead(source: Source, work: ES.BlockStatement, cleanUp: Node): void {
  const only = onlyExpressionOf(work);
  const awaited = only?.type === T.AwaitExpression ? only.argument : undefined;
  const isStored = awaited?.type === T.Identifier || awaited?.type === T.MemberExpression;
  const forgets = (use: Node): boolean => contains(cleanUp, use) && isWritten(use);
  if (isStored && source.occurrences(awaited).some(forgets)) {
    refuse("the promise would seem to be forgotten before it is awaited");
  }
  if (source.find(cleanUp, isFunction)) {
    refuse("the clean-up hands on work of its own, and reads better at the end");
  }
}

/** Set, call, restore: three short lines that a callback in the middle only blurs. */
export function checkIsMoreThanSetting(
  source: Source,
  work: ES.BlockStatement,
  cleanUp: ES.BlockStatement,
): void {
  const only = onlyExpressionOf(work);
  const isBrief = only && only.loc.start.line === only.loc.end.line && !awaitsIn(source, only);
  const assigns = (stop: Node): boolean =>
    stop.type === T.ExpressionStatement &&
    /^(Assignment|Update)Expression$/.test(stop.expression.type);
  if (isBrief && cleanUp.body.every(assigns)) {
    refuse("a value that is set for one synchronous call reads best with its `finally`");
  }
}
