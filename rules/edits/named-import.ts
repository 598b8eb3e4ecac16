import { type ES, type Node, T } from "../syntax/ast";
import type { Draft } from "./draft";
import { isNameUsed } from "./naming";
import { refuse } from "./rewrite";

/** What this file calls a module's export, if it imports it by name. */
export function localNameOf(declaration: ES.ImportDeclaration, name: string): string | undefined {
  return declaration.specifiers.find(
    (item) =>
      item.type === T.ImportSpecifier &&
      item.imported.type === T.Identifier &&
      item.imported.name === name,
  )?.local.name;
}

export function checkNameIsFree({ source }: Draft, name: string): void {
  if (isNameUsed(source, name)) refuse(`the name '${name}' is taken`);
}

/** Adds a name to the import list, or the destructured `require`, that another name stands in. */
export function importBeside(draft: Draft, neighbour: Node, name: string): void {
  const { layout } = draft;
  checkNameIsFree(draft, name);
  const [start] = neighbour.range;
  const gap = layout.startsLine(start) ? layout.eol + layout.indentAt(start) : " ";
  draft.insert(start, `${name},${gap}`);
}
