import { BUILT_IN_ERROR } from "../knowledge/errors";
import { type ES, type Node, T, keyName, lastName, stringValue, unwrap } from "../syntax/ast";
import { classNamed, constructorOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";

type Entry = Exclude<ES.ObjectLiteralElement, ES.SpreadElement>;

/** The callee that runs for `new X()`: a same-file class without a constructor leaves it to its parent. */
export function effectiveClass(source: Source, callee: Node, depth = 0): Node {
  const declared = classNamed(source, callee);
  return declared?.superClass && !constructorOf(declared) && depth < 8
    ? effectiveClass(source, declared.superClass, depth + 1)
    : callee;
}

/** The name of the global that a callee is. */
export function globalName(source: Source, callee: Node): string {
  const node = unwrap(callee);
  const isGlobal =
    node.type === T.MemberExpression
      ? /^(globalThis|window|global|self)$/.test(source.text(node.object))
      : !source.variableOf(node);
  return (isGlobal ? lastName(node) : undefined) ?? "";
}

/** Where a built-in error takes its options, or nothing for any other callee. */
export function builtInOptionsIndex(source: Source, callee: Node): number | undefined {
  const name = globalName(source, callee);
  if (!BUILT_IN_ERROR.test(name)) return undefined;
  return name === "AggregateError" ? 2 : 1;
}

/** The entry that gives an object its `cause`. Of two, the later one wins. */
export function causeIn(source: Source, options: ES.ObjectExpression): Entry | undefined {
  return options.properties.findLast(
    (item): item is Entry =>
      item.type === T.Property &&
      (keyName(item.key, item.computed) ?? stringValue(source.constantValue(item.key))) === "cause",
  );
}
