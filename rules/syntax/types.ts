import type ts from "typescript";
import type { Node } from "./ast";
import type { Source } from "./source";

// Only the checker's own methods are used, so that the plugin never loads TypeScript.

export interface Typed {
  checker: ts.TypeChecker;
  type: ts.Type;
}

export function typeOf(source: Source, node: Node): Typed | undefined {
  const services = source.code.parserServices;
  const compilerNode = services?.program && services.esTreeNodeToTSNodeMap?.get(node);
  if (!compilerNode) return undefined;
  const checker = services.program?.getTypeChecker();
  return checker && { checker, type: checker.getTypeAtLocation(compilerNode) };
}

export function typeText(source: Source, node: Node): string | undefined {
  const typed = typeOf(source, node);
  return typed?.checker.typeToString(typed.type);
}

export function isPromiseTyped(source: Source, node: Node): boolean {
  return typeOf(source, node)?.type.getProperty("then") !== undefined;
}

export type Disposer = "dispose" | "asyncDispose";

export function disposerOf(source: Source, node: Node, kind: Disposer): ts.Symbol | undefined {
  return typeOf(source, node)
    ?.type.getNonNullableType()
    .getProperties()
    .find((property) => (property.escapedName as string).startsWith(`__@${kind}@`));
}

/** Whether a reference has a narrower type where it stands than where it is declared. */
export function isNarrowed(source: Source, node: Node): boolean | undefined {
  const typed = typeOf(source, node);
  const compilerNode = source.code.parserServices?.esTreeNodeToTSNodeMap?.get(node);
  const symbol = compilerNode && typed?.checker.getSymbolAtLocation(compilerNode);
  return typed && symbol && typed.checker.getTypeOfSymbol(symbol) !== typed.type;
}
