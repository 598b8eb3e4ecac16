// oxc-parser, made to give the tree that typescript-eslint would, in a fraction of the time.
import { createRequire } from "node:module";
import type { TSESLint } from "@typescript-eslint/utils";
import type * as oxcParser from "oxc-parser";
import { type ES, type Node, T } from "./ast";
import { lazy } from "./collections";
import { type Code, codeOf } from "./fast-code";
import { nestingOf } from "./nesting";
import { type Locate, Place, locatorFor } from "./places";
import { scriptTextOf } from "./script-text";

export interface Parsed {
  code: Code;
  /** Calls the listeners for the types of node, in the order of ESLint's walk. */
  walk: (listeners: TSESLint.RuleListener) => void;
}

/** A step takes under a kilobyte of native stack, and a thread has four megabytes. */
const MAX_DEPTH = 2500;

/** It is an optional package, and there is no build of it for some platforms. */
const oxc = lazy(() => {
  try {
    return createRequire(__filename)("oxc-parser") as typeof oxcParser;
  } catch {
    return undefined;
  }
});

let transfersRaw = true;

/** Reading the tree straight from the parser's memory is fastest, but reserves gigabytes of addresses. */
function parseWith(
  parser: typeof oxcParser,
  file: string,
  text: string,
  options: oxcParser.ParserOptions,
): oxcParser.ParseResult {
  try {
    if (transfersRaw) return parser.parseSync(file, text, { ...options, rawTransfer: true });
  } catch {
    transfersRaw = false;
  }
  return parser.parseSync(file, text, options);
}

/** What is `null` in oxc's tree when it is absent, and `undefined` in typescript-eslint's. */
const OPTIONAL_KEY =
  /^(typeAnnotation|returnType|typeParameters|(superT|t)ypeArguments|accessibility|directive|constraint|default|initializer)$/;

interface Fields {
  children: readonly string[];
  optional: string[];
}

const fieldsByType = new Map<string, Fields>();

function fieldsOf(node: Node, visitorKeys: Code["visitorKeys"]): Fields {
  const optional = Object.keys(node).filter((key) => OPTIONAL_KEY.test(key));
  if (node.type === T.RestElement) optional.push("value");
  const fields = { children: visitorKeys[node.type] ?? [], optional };
  fieldsByType.set(node.type, fields);
  return fields;
}

/** Gives each node its parent and its place. Returns them in the order of a walk. */
function complete(ast: Node, visitorKeys: Code["visitorKeys"], locate: Locate): Node[] {
  const nodes: Node[] = [];
  const visit = (node: Node, parent: Node | null): void => {
    const { children, optional } = fieldsByType.get(node.type) ?? fieldsOf(node, visitorKeys);
    const values = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
    node.loc = new Place(node.range, locate);
    values.parent = parent;
    nodes.push(node);
    for (const key of optional) values[key] ??= undefined;
    for (const key of children) {
      const value = values[key];
      if (!value) continue;
      if (!Array.isArray(value)) visit(value, node);
      else for (const child of value) if (child) visit(child, node);
    }
  };
  visit(ast, null);
  return nodes;
}

/** Nothing where typescript-eslint has to decide: on a syntax error, on deep nesting, or without oxc. */
export function parseFast(
  file: string,
  text: string,
  services?: Code["parserServices"],
): Parsed | undefined {
  const parser = oxc();
  const { code, dialect } = scriptTextOf(file, text);
  if (!parser || nestingOf(code).depth > MAX_DEPTH) return undefined;
  const parsed = code.replace(/^#!/, "//");
  const { visitorKeys } = parser;
  const sourceType = file.endsWith(".cjs") ? "script" : "module";
  const result = parseWith(parser, file, parsed, {
    lang: dialect,
    sourceType,
    astType: "ts",
    preserveParens: false,
    range: true,
  });
  if (result.errors.length > 0) return undefined;

  const locate = locatorFor(text);
  const ast = result.program as unknown as ES.Program;
  ast.comments = result.comments as unknown as ES.Comment[];
  for (const comment of ast.comments) comment.loc = new Place(comment.range, locate);
  if (parsed !== code) Object.assign(ast.comments[0] ?? {}, { type: "Shebang" });
  const nodes = complete(ast, visitorKeys, locate);
  return {
    code: codeOf(ast, { text, parsed }, visitorKeys, locate, services),
    walk(listeners) {
      const byType = new Map(Object.entries(listeners as Record<string, (node: Node) => void>));
      for (const node of nodes) byType.get(node.type)?.(node);
    },
  };
}
