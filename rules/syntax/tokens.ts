// The tokens of a parsed text. The tree tells what a lexer could not: where a pattern, a template or JSX text is.
import type { TSESLint } from "@typescript-eslint/utils";
import { type ES, type Node, T } from "./ast";
import { eachChild } from "./node-index";
import { type Locate, Place } from "./places";

const WORD = /[\p{ID_Continue}$#\\]+/uy;
const PUNCTUATOR =
  /\.\.\.|=>|\+\+|--|\?\.|[=!]==?|(?:\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^<>])=?|[^]/y;
const SPACE = /\s*/y;

function leafType(node: Node): string | undefined {
  if (node.type === T.TemplateElement) return "Template";
  if (node.type === T.JSXText || node.type === T.JSXIdentifier) return node.type;
  if (node.type !== T.Literal) return undefined;
  if ("regex" in node) return "RegularExpression";
  if (node.value === null) return "Null";
  const kind = typeof node.value;
  return kind === "string" ? "String" : kind === "boolean" ? "Boolean" : "Numeric";
}

/** Ranges and values are those of typescript-eslint. Of the types, keywords are not told from names. */
export function tokensOf(
  ast: ES.Program,
  text: string,
  visitorKeys: TSESLint.SourceCode.VisitorKeys,
  locate: Locate,
): ES.Token[] {
  const whole = new Map<number, [end: number, type?: string]>();
  // No token reaches over the edge of a node, which parts the `>>` of nested type arguments.
  const isEdge = new Uint8Array(text.length + 1);
  const visit = (node: Node): void => {
    const [start, end] = node.range;
    const type = leafType(node);
    if (type && end > start) whole.set(start, [end, type]);
    isEdge[start] = isEdge[end] = 1;
    eachChild(node, visitorKeys, visit);
  };
  visit(ast);
  for (const { range } of ast.comments ?? []) whole.set(range[0], [range[1]]);

  const endOf = (pattern: RegExp, at: number): number => {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : at;
  };
  const read = (at: number): [end: number, type?: string] => {
    const [word, space] = [endOf(WORD, at), endOf(SPACE, at)];
    if (word > at) return [word, "Identifier"];
    if (space > at) return [space];
    const longest = endOf(PUNCTUATOR, at);
    let end = at + 1;
    while (end < longest && !isEdge[end]) end++;
    return [end, "Punctuator"];
  };
  const tokens: object[] = [];
  for (let at = 0; at < text.length;) {
    const [end, type] = whole.get(at) ?? read(at);
    const range: ES.Range = [at, end];
    // The value of a private name is without its `#`.
    const value = text.slice(type === "Identifier" && text[at] === "#" ? at + 1 : at, end);
    if (type) tokens.push({ type, value, range, loc: new Place(range, locate) });
    at = end;
  }
  return tokens as ES.Token[];
}
