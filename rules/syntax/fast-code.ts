// ESLint's `SourceCode` over a tree that has neither scopes nor tokens until a rule asks for them.
import type { TSESLint } from "@typescript-eslint/utils";
import { type ES, type Node, T } from "./ast";
import { lazy } from "./collections";
import { sourceCodeClass } from "./eslint-parts";
import type { Locate } from "./places";
import type { Scope, Scopes } from "./scopes/model";
import { scopesOf } from "./scopes/value-walk";
import { tokensOf } from "./tokens";

export type Code = Readonly<TSESLint.SourceCode>;

function scopeAt(scopes: Scopes, inner: Node): Scope | undefined {
  for (let node: Node | undefined = inner; node; node = node.parent) {
    const scope = scopes.acquire(node, inner.type !== T.Program);
    if (scope) return scope;
  }
  return scopes.scopes[0];
}

/** `parsed` is what the parser was given. It differs from the text in a component, whose markup is blanked. */
export function codeOf(
  ast: ES.Program,
  { text, parsed }: { text: string; parsed: string },
  visitorKeys: Code["visitorKeys"],
  locate: Locate,
  parserServices: Code["parserServices"],
): Code {
  const scopes = lazy(() => scopesOf(ast, visitorKeys));
  Object.defineProperty(ast, "tokens", {
    get: lazy(() => tokensOf(ast, parsed, visitorKeys, locate)),
  });
  const complete = lazy(() => new (sourceCodeClass())({ text, ast, visitorKeys } as never));
  const rest = new Proxy(
    {},
    {
      get(_, key): unknown {
        if (key === "scopeManager") return scopes();
        const member: unknown = Reflect.get(complete(), key);
        return typeof member === "function" ? member.bind(complete()) : member;
      },
    },
  );
  return {
    __proto__: rest,
    ast,
    text,
    visitorKeys,
    parserServices,
    getScope: (node: Node) => scopeAt(scopes(), node),
    getDeclaredVariables: (node: Node) => scopes().getDeclaredVariables(node),
    getAllComments: () => ast.comments,
    // No other plugin's rule runs on this tree.
    markVariableAsUsed: () => false,
  } as unknown as Code;
}
