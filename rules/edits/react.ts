import {
  COMPILER_OPT_OUT,
  COMPONENT_OR_HOOK_NAME,
  COMPONENT_WRAPPER,
  HOOK_CALL,
} from "../knowledge/react";
import { hasReactCompiler } from "../project/react-compiler";
import { type Node, T, callTaking, functionName, isFunction, lastName } from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

export function isComponentOrHook(source: Source, fn: Node): boolean {
  const wrapper = callTaking(fn);
  const isWrapped = COMPONENT_WRAPPER.test((wrapper && lastName(wrapper.callee)) ?? "");
  const holder = wrapper?.parent.type === T.VariableDeclarator ? wrapper.parent.id : undefined;
  const name = functionName(fn) ?? (holder && lastName(holder)) ?? "";
  const isNamedSo =
    COMPONENT_OR_HOOK_NAME.test(name) || fn.parent?.type === T.ExportDefaultDeclaration;
  return (
    (isWrapped || isNamedSo) &&
    (source.within(T.JSXOpeningElement, fn).length > 0 ||
      source
        .within(T.CallExpression, fn)
        .some(({ callee }) => HOOK_CALL.test(lastName(callee) ?? "")))
  );
}

/** The component or hook that a node stands in, however deep. */
export function componentAround(source: Source, node: Node): Node | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (isFunction(outer) && isComponentOrHook(source, outer)) return outer;
  }
  return undefined;
}

function optsOut(holder: Node): boolean {
  const block = isFunction(holder) ? holder.body : holder;
  return (
    (block.type === T.BlockStatement || block.type === T.Program) &&
    block.body.some(
      (node) => node.type === T.ExpressionStatement && node.directive === COMPILER_OPT_OUT,
    )
  );
}

/** A `finally` is right in any component, but costs it React Compiler's memoising. */
export function doubtFinallyInComponent(draft: Draft, node: Node): void {
  const { source, project } = draft;
  const component = componentAround(source, node);
  if (component && !optsOut(component) && !optsOut(source.code.ast) && hasReactCompiler(project)) {
    draft.doubt("React Compiler skips a component or hook that contains `finally`");
  }
}

/** Even without the compiler: switching it on later would undo the clean-up with no warning. */
export function refuseUsingInComponent({ source }: Draft, node: Node): void {
  if (componentAround(source, node)) {
    refuse("React Compiler drops a `using` in a component or hook");
  }
}
