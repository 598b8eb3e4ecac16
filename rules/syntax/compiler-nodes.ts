// Gives the fast parser's tree the compiler's types, by finding each node again at its place.
import type { ParserServices } from "@typescript-eslint/utils";
import type ts from "typescript";
import { type Node, T } from "./ast";
import { lazy } from "./collections";
import type { Code } from "./fast-code";

/** For these, the compiler's node is the innermost one with the same extent. */
const PLACED = new Set([
  T.ArrayExpression,
  T.ArrowFunctionExpression,
  T.AssignmentExpression,
  T.AwaitExpression,
  T.BinaryExpression,
  T.CallExpression,
  T.ChainExpression,
  T.ConditionalExpression,
  T.Identifier,
  T.ImportExpression,
  T.LogicalExpression,
  T.MemberExpression,
  T.NewExpression,
  T.ObjectExpression,
  T.TaggedTemplateExpression,
  T.ThisExpression,
  T.TSAsExpression,
  T.TSNonNullExpression,
  T.TSSatisfiesExpression,
  T.UnaryExpression,
]);

export function compilerNodeOf(node: Node, file: ts.SourceFile): ts.Node | undefined {
  const isPlaced =
    PLACED.has(node.type) || (node.type === T.Literal && !/Type$/.test(node.parent.type));
  if (!isPlaced) return undefined;
  const [start] = node.range;
  // The range of a name takes in its type annotation.
  const end = node.type === T.Identifier ? start + node.name.length : node.range[1];
  if (node.type === T.Identifier && !file.text.startsWith(node.name, start)) return undefined;
  const around = (child: ts.Node): ts.Node | undefined =>
    child.pos <= start && end <= child.end ? child : undefined;
  let inner: ts.Node = file;
  for (let next = file.forEachChild(around); next; next = next.forEachChild(around)) inner = next;
  return inner.end === end && inner.getStart(file) === start ? inner : undefined;
}

/** The node that stands at the same place in another parser's tree of the same text. */
function counterpartOf(node: Node, root: Node): Node | undefined {
  if (!node.parent) return root;
  const other = counterpartOf(node.parent, root) as Record<string, unknown> | undefined;
  for (const [key, value] of Object.entries(node.parent)) {
    if (value === node) return other?.[key] as Node | undefined;
    const index = Array.isArray(value) ? value.indexOf(node) : -1;
    if (index >= 0) return (other?.[key] as Node[] | undefined)?.[index];
  }
  return undefined;
}

/** What the rules use of typescript-eslint's services. That parser itself is asked only about the rare nodes. */
export function servicesOf(
  program: ts.Program,
  file: ts.SourceFile,
  parseInFull: () => { ast: unknown; services: Pick<ParserServices, "esTreeNodeToTSNodeMap"> },
): Code["parserServices"] {
  const full = lazy(parseInFull);
  const byFullParser = (node: Node): ts.Node | undefined => {
    const other = counterpartOf(node, full().ast as Node);
    return other && full().services.esTreeNodeToTSNodeMap.get(other);
  };
  const get = (node: Node): ts.Node | undefined => compilerNodeOf(node, file) ?? byFullParser(node);
  return { program, esTreeNodeToTSNodeMap: { get } } as unknown as Code["parserServices"];
}
