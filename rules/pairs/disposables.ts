import { handovers } from "../flow/handles";
import { CREATES, MAY_RELEASE, SELF_ENDING } from "../knowledge/clean-ups";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  isFunction,
  lastName,
  outermostAwait,
  ownStatement,
  routineOf,
  unwrapAwait,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import { disposerOf, typeText } from "../syntax/types";

/** Local `Disposable` values that are neither disposed nor handed on. Needs type information. */
export function findUndisposed(source: Source): ES.VariableDeclarator[] {
  if (!source.code.parserServices?.program) return [];
  return source.all(T.VariableDeclarator).filter(({ id, init, parent }) => {
    if (!init || id.type !== T.Identifier || parent.kind.endsWith("using")) return false;
    const made = unwrapAwait(init);
    const isFresh =
      made.type === T.NewExpression ||
      (made.type === T.CallExpression && CREATES.test(lastName(made.callee) ?? ""));
    if (!isFresh || !isFunction(routineOf(id))) return false;
    if (!disposerOf(source, id, "dispose") && !disposerOf(source, id, "asyncDispose")) return false;
    const releases = (use: Node): boolean => {
      const access = accessOn(use);
      const call = access && callOf(access);
      // `return client.connect()` hands on the client itself.
      if (
        call &&
        typeText(source, outermostAwait(call))?.includes(typeText(source, id) ?? "") &&
        !ownStatement(call)
      ) {
        return true;
      }
      return (
        access !== undefined && MAY_RELEASE.test(lastName(access) ?? source.text(access.property))
      );
    };
    return (
      !SELF_ENDING.test(typeText(source, id) ?? "") &&
      !source.occurrences(id).some(releases) &&
      handovers(source, id, made, false).length === 0
    );
  });
}
