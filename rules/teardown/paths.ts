// A start and its stop stand in different functions, and often spell one thing in different ways.
import {
  type Node,
  T,
  contains,
  isBefore,
  keyName,
  lastName,
  outermost,
  unwrap,
} from "../syntax/ast";
import { groupBy, memoized, memoizedIn } from "../syntax/collections";
import type { Source } from "../syntax/source";

const MAX_ALIASES = 3;

/** `this.a.b`, `a` or `this.a()`. Any `this` is the owner's: a component has several objects of methods. */
export const pathOf = memoizedIn((source: Source, expression: Node): string => {
  const node = unwrap(expression);
  if (node.type === T.ThisExpression || source.constantValue(node)?.type === T.ThisExpression) {
    return "this";
  }
  if (node.type !== T.MemberExpression) return source.text(node).replace(/\s+|[?!](?=\.)/g, "");
  return `${pathOf(source, node.object)}.${lastName(node) ?? "[]"}`.replace(
    /^(window|globalThis)\./,
    "",
  );
});

/** The places to which an expression is assigned where it stands. */
export function assignedTargets(expression: Node): Node[] {
  const value = outermost(expression);
  const { parent } = value;
  if (parent?.type === T.AssignmentExpression && parent.right === value) {
    return [parent.left, ...assignedTargets(parent)];
  }
  return parent?.type === T.VariableDeclarator && parent.init === value ? [parent.id] : [];
}

/** By the list of a variable's uses, which is the same for each of them. */
const targetsOf = memoized((uses: Node[]) => uses.flatMap(assignedTargets));

function aliasesOf(source: Source, id: Node, depth: number): string[] {
  const definition = source.variableOf(id)?.defs[0];
  const { parent } = definition?.name ?? {};
  const copies = targetsOf(source.occurrences(id)).map((target) => pathOf(source, target));
  if (parent?.type === T.TSParameterProperty) return [...copies, `this.${source.text(id)}`];
  const init = definition?.node.type === T.VariableDeclarator ? definition.node.init : null;
  if (!init || !isBefore(init, id)) return copies;
  const key = parent?.type === T.Property ? keyName(parent.key, parent.computed) : undefined;
  return [
    ...copies,
    ...spellingsOf(source, init, depth + 1).map((path) => (key ? `${path}.${key}` : path)),
  ];
}

/** The paths under which a value is known: its own, those that it was read from, and those it was copied to. */
export function spellingsOf(source: Source, expression: Node, depth = 0): string[] {
  const node = unwrap(expression);
  const own = pathOf(source, node);
  if (depth > MAX_ALIASES) return [own];
  switch (node.type) {
    case T.Identifier:
      return [own, ...aliasesOf(source, node, depth)];
    case T.MemberExpression:
      return [
        own,
        ...spellingsOf(source, node.object, depth + 1).map(
          (path) => `${path}.${lastName(node) ?? "[]"}`,
        ),
      ];
    case T.AssignmentExpression:
      return spellingsOf(source, node.left, depth);
    default:
      // Two like calls or literals in two declarations are two values.
      return depth === 0 ||
        (node.type === T.CallExpression && node.arguments.length === 0) ||
        own === "this"
        ? [own]
        : [];
  }
}

export function isSameValue(source: Source, first: Node, second: Node): boolean {
  const spellings = spellingsOf(source, first);
  return spellingsOf(source, second).some((path) => spellings.includes(path));
}

/** The accesses to a property, under each path that they are known by. */
const accessesByPath = memoizedIn((source: Source, name: string) =>
  groupBy(
    source
      .membersNamed(name)
      .flatMap((use) => [...new Set(spellingsOf(source, use))].map((path) => ({ use, path }))),
    ({ path }) => path,
  ),
);

/** What the patterns in an owner take out of objects, by its name there. */
const pickedIn = memoizedIn((source: Source, owner: Node) =>
  groupBy(
    source
      .within(T.ObjectPattern, owner)
      .flatMap(({ properties }) => properties)
      .filter((item) => item.type === T.Property),
    (item) => keyName(item.key, item.computed),
  ),
);

/** Where a variable is used, or a property inside an owner. */
export function usesOf(source: Source, holder: Node, owner: Node): Node[] {
  const node = unwrap(holder);
  if (node.type === T.Identifier && node.parent.type !== T.PropertyDefinition) {
    return source.occurrences(node);
  }
  const name = node.type === T.PrivateIdentifier ? `#${node.name}` : (lastName(node) ?? "");
  const path = node.type === T.MemberExpression ? pathOf(source, node) : `this.${name}`;
  const picked = (pickedIn(source, owner).get(name) ?? [])
    .flatMap((item) => source.occurrences(item.value))
    .filter((use) => spellingsOf(source, use).includes(path));
  const accesses = accessesByPath(source, name).get(path) ?? [];
  return [...accesses.map(({ use }) => use), ...picked].filter((use) => contains(owner, use));
}

export function isPartOf(path: string, wholes: readonly string[]): boolean {
  return wholes.some((whole) => path === whole || path.startsWith(`${whole}.`));
}
