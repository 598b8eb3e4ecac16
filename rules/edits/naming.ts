import { type Node, T } from "../syntax/ast";
import { memoized } from "../syntax/collections";
import type { Source } from "../syntax/source";

function isPropertyName(id: Node): boolean {
  const { parent } = id;
  if (parent?.type === T.MemberExpression) return parent.property === id && !parent.computed;
  const isShorthand = parent?.type === T.Property && parent.shorthand;
  return (
    !!parent &&
    "key" in parent &&
    parent.key === id &&
    !isShorthand &&
    !("computed" in parent && parent.computed)
  );
}

const namesIn = memoized((source: Source) =>
  memoized((node: Node) => {
    const ids =
      node.type === T.Program ? source.all(T.Identifier) : source.within(T.Identifier, node);
    return new Set(ids.filter((id) => !isPropertyName(id)).map(({ name }) => name));
  }),
);

/** Whether anything inside a node declares or refers to a variable of this name. */
export function isNameUsed(source: Source, name: string, within: Node = source.code.ast): boolean {
  return namesIn(source)(within).has(name);
}

/** The first of the wanted names that is free, or else the last one with a number. */
export function freeName(source: Source, wanted: string[], within?: Node): string {
  let name = wanted.find((candidate) => !isNameUsed(source, candidate, within));
  for (let count = 2; name === undefined; count++) {
    const numbered = `${wanted.at(-1) ?? ""}${String(count)}`;
    if (!isNameUsed(source, numbered, within)) name = numbered;
  }
  return name;
}

/** Whether the names that a block declares would mean something else in the block around it. */
export function clashesWhenUnwrapped(source: Source, block: Node, outer: Node): boolean {
  const scope = source.code.scopeManager?.acquire(block);
  const home = outer.parent && "params" in outer.parent ? outer.parent : outer;
  return (scope?.variables ?? []).some(({ name }) =>
    source
      .within(T.Identifier, home)
      .some(
        (id) =>
          id.name === name &&
          !isPropertyName(id) &&
          (id.range[0] < block.range[0] || id.range[0] >= block.range[1]),
      ),
  );
}
