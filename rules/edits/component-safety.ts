import { type Node, T, lastName } from "../syntax/ast";
import {
  isMentionedByTemplate,
  isTemplateHidden,
  isTopLevel,
  scriptsIn,
} from "../syntax/components";
import type { Source } from "../syntax/source";
import { type Edit, refuse } from "./rewrite";

/** The names that a template can reach: outermost variables, and the members of classes and objects. */
function reachableNames(source: Source): Node[] {
  const variables = (source.code.scopeManager?.scopes ?? [])
    .filter(({ block }) => isTopLevel(block))
    .flatMap((scope) => scope.variables.flatMap(({ identifiers }) => identifiers));
  const members = ([T.PropertyDefinition, T.MethodDefinition, T.Property] as const).flatMap(
    (type) => source.all(type).map(({ key }) => key),
  );
  return [...variables, ...members];
}

/** Refuses edits to a component that leave its scripts, or take away what its template uses. */
export function requireTemplateIntact(source: Source, edits: Edit[]): void {
  const scripts = scriptsIn(source);
  if (!scripts) return;
  const covers = ({ range: outer }: Pick<Edit, "range">, { range }: Pick<Edit, "range">): boolean =>
    outer[0] <= range[0] && range[1] <= outer[1];
  const isInScript = (edit: Edit): boolean => scripts.some((script) => covers(script, edit));
  if (!isTemplateHidden(source) && !edits.every(isInScript)) {
    refuse("the rewrite would reach outside the component's script");
  }
  const written = new Set(edits.flatMap(({ text }) => text.match(/[\p{ID_Continue}$]+/gu) ?? []));
  for (const id of reachableNames(source)) {
    const name = lastName(id) ?? "";
    const isLost = !written.has(name) && edits.some((edit) => covers(edit, id));
    if (isLost && isMentionedByTemplate(source, name)) refuse(`the template uses '${name}'`);
  }
}
