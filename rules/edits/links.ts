import { type ES, T, unwrap } from "../syntax/ast";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

/** The offset of the dot in `.name(...)`. */
function dotOf({ source }: Draft, link: ES.CallExpression): number {
  const callee = unwrap(link.callee);
  const dot = callee.type === T.MemberExpression && source.code.getTokenBefore(callee.property);
  return dot && dot.value === "." ? dot.range[0] : refuse("the chain may not run at all");
}

/** The indentation of the line on which a link of a method chain starts. */
export function indentOfLink(draft: Draft, link: ES.CallExpression): string {
  return draft.layout.indentAt(dotOf(draft, link));
}

/** Adds `.name(...)` next to a link of a method chain, on a line of its own if that link has one. */
export function appendLink(
  draft: Draft,
  link: ES.CallExpression,
  side: "before" | "after",
  text: string,
): void {
  const { layout } = draft;
  const dot = dotOf(draft, link);
  const gap = layout.startsLine(dot) ? layout.eol + layout.indentAt(dot) : "";
  if (side === "after") {
    draft.insert(link.range[1], gap + text);
    return;
  }
  // The comments above the link stay with it.
  const token = draft.source.code.getTokenByRangeStart(dot);
  const previous = token && draft.source.code.getTokenBefore(token);
  draft.insert(gap && previous ? layout.pastComments(previous) : dot, gap + text);
}
