import {
  type Node,
  T,
  accessOn,
  callOf,
  isFunction,
  isNullish,
  isWritten,
  lastName,
  outermost,
  unwrap,
} from "../syntax/ast";
import { memberOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";

/** The parameter that an identifier names, as its function lists it. */
export function parameterNamed(source: Source, node: Node): Node | undefined {
  const name = source.variableOf(node)?.defs[0]?.name;
  const listed = name?.parent.type === T.AssignmentPattern ? name.parent : name;
  const fn = listed?.parent;
  return isFunction(fn) && fn.params.some((param) => param === listed) ? listed : undefined;
}

/** All that a file stores in a variable or a field. Nothing where it cannot tell. */
export function storedIn(source: Source, place: Node): Node[] | undefined {
  const { node: declared, name } = source.variableOf(place)?.defs[0] ?? {};
  const isVariable = declared?.type === T.VariableDeclarator && declared.id === name;
  if (!isVariable && place.type !== T.MemberExpression) return undefined;
  const first = isVariable ? declared.init : memberOf(source, place)?.value;
  const values: Node[] = first ? [first] : [];
  for (const write of source.occurrences(place).filter(isWritten)) {
    const { parent } = outermost(write);
    if (parent?.type === T.AssignmentExpression) values.push(parent.right);
    else if (parent?.type !== T.UnaryExpression) return undefined;
  }
  // What only ever starts empty here is filled somewhere else.
  const isEmpty = (value: Node): boolean =>
    isNullish(unwrap(value)) ||
    (source.text(unwrap(value)) === "[]" && pushedTo(source, place).length === 0);
  return values.every(isEmpty) ? undefined : values;
}

/** What a file adds to a list after making it. */
export function pushedTo(source: Source, list: Node): Node[] {
  return source.occurrences(list).flatMap((use) => {
    const access = accessOn(use);
    const { parent } = outermost(access ?? use);
    if (access?.computed && parent?.type === T.AssignmentExpression) return [parent.right];
    const isAdding = access && /^(push|unshift|add)$/.test(lastName(access) ?? "");
    return (isAdding && callOf(access)?.arguments) || [];
  });
}
