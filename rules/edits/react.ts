import { type Node, T, callTaking, functionName, isFunction, lastName } from "../syntax/ast";
import type { Source } from "../syntax/source";

function isComponentOrHook(source: Source, fn: Node): boolean {
  const wrapper = callTaking(fn);
  const isWrapped = /^(memo|forwardRef|observer)$/.test(
    (wrapper && lastName(wrapper.callee)) ?? "",
  );
  const holder = wrapper?.parent.type === T.VariableDeclarator ? wrapper.parent.id : undefined;
  const name = functionName(fn) ?? (holder && lastName(holder)) ?? "";
  const isNamedSo =
    /^(use[A-Z0-9]|[A-Z])/.test(name) || fn.parent?.type === T.ExportDefaultDeclaration;
  return (
    (isWrapped || isNamedSo) &&
    (source.within(T.JSXOpeningElement, fn).length > 0 ||
      source
        .within(T.CallExpression, fn)
        .some(({ callee }) => /^use[A-Z]/.test(lastName(callee) ?? "")))
  );
}

/** React Compiler is reported to skip code that has `finally` and to mishandle `using`. */
export function reactDoubt(source: Source, node: Node): string | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (isFunction(outer) && isComponentOrHook(source, outer)) {
      return "React Compiler may not handle `finally` or `using` in a component or hook";
    }
  }
  return undefined;
}
