import {
  type FunctionNode,
  type Node,
  T,
  isFunction,
  isUndefined,
  lastName,
  rootOf,
  unwrap,
} from "./ast";
import { type Source, isReassigned } from "./source";

/** Whether evaluating an expression only reads: no call, assignment or suspension. */
export function onlyReads(source: Source, node: Node): boolean {
  return !source.find(node, (part) => {
    switch (part.type) {
      case T.CallExpression:
      case T.NewExpression:
      case T.TaggedTemplateExpression:
      case T.ImportExpression:
      case T.AssignmentExpression:
      case T.UpdateExpression:
      case T.AwaitExpression:
      case T.YieldExpression:
      case T.SpreadElement:
      case T.ClassExpression:
        return true;
      default:
        return part.type === T.UnaryExpression && part.operator === "delete";
    }
  });
}

export function isPrimitiveLiteral(expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === T.Literal) return !("regex" in node);
  if (node.type === T.TemplateLiteral) return node.expressions.length === 0;
  if (node.type === T.UnaryExpression) return isPrimitiveLiteral(node.argument);
  return isUndefined(node);
}

/** Whether an expression has the same value before and after any call. */
export function isStable(source: Source, expression: Node | null): boolean {
  if (!expression || isPrimitiveLiteral(expression)) return true;
  const node = unwrap(expression);
  switch (node.type) {
    case T.Identifier: {
      const variable = source.variableOf(node);
      if (!variable || !isReassigned(variable)) return variable !== undefined;
      const home = source.code.getScope(node).variableScope;
      return (
        variable.scope.variableScope === home &&
        variable.references.every((use) => !use.isWrite() || use.from.variableScope === home)
      );
    }
    case T.ArrayExpression:
      return node.elements.every((element) => isStable(source, element));
    case T.ObjectExpression:
      return node.properties.every(
        (item) => item.type === T.Property && !item.computed && isStable(source, item.value),
      );
    case T.UnaryExpression:
      return node.operator === "!" && isStable(source, node.argument);
    default:
      return node.type === T.ThisExpression || isFunction(node);
  }
}

/** Whether binding a function's parameters runs code, which a skipped call would not run. */
export function bindingHasEffects(source: Source, fn: FunctionNode): boolean {
  return fn.params.some((param) =>
    source.within(T.AssignmentPattern, param).some(({ right }) => !onlyReads(source, right)),
  );
}

/** An enum member, a namespace's constant, or the like. No test narrows these. */
export function isConstant(source: Source, path: Node): boolean {
  const root = rootOf(path);
  const declared = source.variableOf(root)?.defs[0]?.node;
  if (root.type !== T.Identifier || !declared || !/^[A-Z]/.test(root.name)) return false;
  const value = source.constantValue(root);
  const isShared = declared.type.startsWith("Import") || declared.type === T.TSEnumDeclaration;
  return (
    (isShared && /^[A-Z]/.test(lastName(path) ?? "")) || (!!value && isPrimitiveLiteral(value))
  );
}
