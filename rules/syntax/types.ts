import type ts from "typescript";
import { type Node, T } from "./ast";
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

/** `Either` for `Either<A, B>` and `E.Either<A, B>`. */
export function typeName(type: Node): string | undefined {
  const name = type.type === T.TSTypeReference ? type.typeName : undefined;
  if (name?.type === T.TSQualifiedName) return name.right.name;
  return name?.type === T.Identifier ? name.name : undefined;
}

/** The name of an expression's type and the file that declares it, by the checker. */
export function typeDeclaration(
  source: Source,
  node: Node,
): { name: string; file: string } | undefined {
  const type = typeOf(source, node)?.type.getNonNullableType();
  const symbol = type?.getSymbol() ?? type?.aliasSymbol;
  const file = symbol?.getDeclarations()?.[0]?.getSourceFile().fileName;
  return symbol && file !== undefined ? { name: symbol.getName(), file } : undefined;
}

/** By the checker, the options of the type that awaiting an expression gives. */
export function awaitedTypeParts(
  source: Source,
  node: Node,
): { name: string; properties: string[] }[] {
  const typed = typeOf(source, node);
  const type = typed?.checker.getAwaitedType(typed.type);
  if (!type) return [];
  return (type.isUnion() ? type.types : [type]).map((part) => ({
    name: type.aliasSymbol?.getName() ?? "",
    properties: part.getProperties().map((property) => property.getName()),
  }));
}

/** The members of a written union, or else the type itself. */
export function partsOf(type: Node): Node[] {
  return type.type === T.TSUnionType ? type.types : [type];
}
