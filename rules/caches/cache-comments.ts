import type { Form } from "../edits/aspects";
import { isDirective } from "../edits/directives";
import type { Draft } from "../edits/draft";
import { TELLS_OF_KEEPING, TELLS_STEP } from "../knowledge/caches";
import { type ES, T } from "../syntax/ast";
import type { Cache } from "./caches";

function commentsAbove(
  { source, layout }: Draft,
  declaration: Cache["home"]["declaration"],
): ES.Comment[] {
  const statement = declaration?.type === T.VariableDeclarator ? declaration.parent : declaration;
  if (!statement) return [];
  const start = layout.startWithComments(statement);
  return source.code.getCommentsBefore(statement).filter(({ range }) => range[0] >= start);
}

/** The cache's JSDoc as it is, if that is all of the lifted comments. It then documents the function. */
export function slotDocumentation(
  draft: Draft,
  { fn, home }: Cache,
  lifted: string[],
): string | undefined {
  const { layout } = draft;
  const [doc, ...more] = commentsAbove(draft, home.declaration);
  const isAll =
    doc?.value.startsWith("*") &&
    more.length === 0 &&
    draft.notesIn(doc.range).join() === lifted.join();
  return doc && isAll && lifted.length > 0 && !/^[\s*]*@/m.test(doc.value)
    ? layout.moved(doc.range, layout.indentAt(fn.range[0]))
    : undefined;
}

/** Why the comments would be untrue or out of place once the cache is gone. The given ones move above the function. */
export function commentDoubt(
  draft: Draft,
  { fn, fill, home: { declaration } }: Cache,
  { member }: Form,
  { onSlot, onSteps }: { onSlot: string[]; onSteps: string[] },
): string | undefined {
  const { source } = draft;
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
  if (declaration && code.getCommentsInside(declaration).length > 0) {
    return "a comment stands inside the cache's declaration";
  }
  const above = commentsAbove(draft, declaration);
  if (above.some(({ value }) => /@type\s*\{/.test(value))) {
    return "the type in the cache's JSDoc would be lost";
  }
  if (above.length > 1 && above.some(({ value }) => value.startsWith("*"))) {
    return "the cache's JSDoc would run into another comment";
  }
  const movesType = !fn.returnType && !!declaration && /\bany\b/.test(source.text(declaration));
  return movesType && above.some(isDirective)
    ? "the result's type may need the cache's directive"
    : undefined;
}
