import type { Form } from "../edits/aspects";
import { isDirective } from "../edits/directives";
import type { Draft } from "../edits/draft";
import { TELLS_OF_KEEPING, TELLS_STEP } from "../knowledge/caches";
import { T } from "../syntax/ast";
import type { Cache } from "./caches";

/** Why the comments would be untrue or out of place once the cache is gone. The given ones move above the function. */
export function commentDoubt(
  { source, layout }: Draft,
  { fn, fill, home: { declaration } }: Cache,
  { member }: Form,
  { onSlot, onSteps }: { onSlot: string[]; onSteps: string[] },
): string | undefined {
  const { code } = source;
  if (onSlot.length > 0 && onSteps.length > 0) {
    return "the comments on the cache and on its use would be stacked";
  }
  const onFill = fill === fn.body ? [] : code.getCommentsBefore(fill);
  if (
    onSteps.some((note) => TELLS_STEP.test(note)) ||
    onFill.some(({ value }) => TELLS_OF_KEEPING.test(value))
  ) {
    return "a comment tells of a step that goes away";
  }
  const isDocumented = member && code.getCommentsBefore(member).at(-1)?.value.startsWith("*");
  if (isDocumented && onSlot.length + onSteps.length > 0) {
    return "a comment would come between the function and its documentation";
  }
  const statement = declaration?.type === T.VariableDeclarator ? declaration.parent : declaration;
  const above = statement
    ? code
        .getCommentsBefore(statement)
        .filter(({ range }) => range[0] >= layout.startWithComments(statement))
    : [];
  if (above.some(({ value }) => /@type\s*\{/.test(value)))
    return "the type in the cache's JSDoc would be lost";
  const movesType = !fn.returnType && !!declaration && /\bany\b/.test(source.text(declaration));
  return movesType && above.some(isDirective)
    ? "the result's type may need the cache's directive"
    : undefined;
}
