import { type FunctionNode, type Node, T, isFunction, lastName, unwrap } from "../syntax/ast";
import type { ImportReader, Source } from "../syntax/source";
import { typeDeclaration } from "../syntax/types";
import { Tracer } from "./tracer";
import { type Value, termAt } from "./values";
import { packageName } from "./workspaces";

export interface Definition {
  source: Source;
  fn: FunctionNode;
}

/** The package that a value comes from. */
export interface Origin {
  /** As it is imported, less `node:`: `mysql2/promise`, `fs`. */
  module: string;
  /** The exports, types and members on the way: `["Pool", "connect"]` for `new pg.Pool().connect`. */
  names: readonly string[];
}

/** What an expression or a type stands for. For a parameter, that is what its type says. */
export function traced(
  source: Source,
  node: Node,
  read: ImportReader | undefined,
): Value | undefined {
  const value = new Tracer(read).valueOf(termAt(source, node));
  return value?.kind === "given" ? value.declared : value;
}

/**
 * The function that a callee most likely is, though a subclass may override it. Without a reader,
 * the search ends at the file's imports.
 */
export function definitionOf(
  source: Source,
  callee: Node,
  read?: ImportReader,
): Definition | undefined {
  const found = traced(source, callee, read);
  return found?.kind === "code" && isFunction(found.node)
    ? { source: found.source, fn: found.node }
    : undefined;
}

function originByChecker(source: Source, expression: Node): Origin | undefined {
  const node = unwrap(expression);
  const { name, file } = typeDeclaration(source, node) ?? {};
  const [, ...installed] = file?.split("/node_modules/") ?? [];
  const inside = installed.at(-1)?.replace(/^@types\/(?:node\/)?/, "");
  if (!name || !inside || inside.startsWith("typescript/")) return undefined;
  const module = packageName(inside.replace(/\.d\.[cm]?ts$/, "").replace(/^(\w+)__/, "@$1/"));
  const owner = node.type === T.MemberExpression && originByChecker(source, node.object);
  return owner && owner.module === module
    ? { module, names: [...owner.names, lastName(node) ?? name] }
    : { module, names: [name] };
}

/** The package that made a value or declares its type. This reads other files: ask it last. */
export function originOf(
  source: Source,
  expression: Node,
  read = source.readImport,
): Origin | undefined {
  const value = traced(source, expression, read);
  if (value?.kind === "package") return { module: value.module, names: value.names };
  return originByChecker(source, expression);
}
