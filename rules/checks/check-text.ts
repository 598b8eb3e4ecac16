import type { Draft } from "../edits/draft";
import type { OpeningGuard } from "../edits/opening-guard";
import { Refusal, attempt, refuse } from "../edits/rewrite";
import { type Node, T, functionName } from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Checks } from "./checks";

export function forEachCheck<Plan>(checks: Checks, plan: (check: OpeningGuard) => Plan): Plan[] {
  return checks.map((check) => {
    const result = attempt(() => plan(check));
    return result instanceof Refusal
      ? refuse(`in '${functionName(check.fn) ?? "a function"}', ${result.message}`)
      : result;
  });
}

export function usesThis(source: Source, node: Node): boolean {
  return source.within(T.ThisExpression, node).length > 0;
}

export function namesTypeParameter(source: Source, node: Node): boolean {
  return source
    .within(T.Identifier, node)
    .some((id) => source.variableOf(id)?.defs[0]?.node.type === T.TSTypeParameter);
}

/** The check's own text, for a function whose body is indented like this. */
export function checkText({ source, layout }: Draft, [{ holder }]: Checks, indent: string): string {
  if (namesTypeParameter(source, holder)) refuse("the check involves a type parameter");
  return layout.moved([holder.range[0], layout.end(holder)], indent);
}
