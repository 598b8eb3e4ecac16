// ESLint's `SourceCode` over a tree that has neither scopes nor tokens until a rule asks for them.
import type * as scopeManager from "@typescript-eslint/scope-manager";
import type { TSESLint } from "@typescript-eslint/utils";
import { type ES, type Node, T } from "./ast";
import { lazy } from "./collections";
import { sourceCodeClass } from "./eslint-parts";
import type { Locate } from "./places";
import { tokensOf } from "./tokens";

export type Code = Readonly<TSESLint.SourceCode>;
type Scopes = scopeManager.ScopeManager;

// eslint-disable-next-line @typescript-eslint/no-require-imports -- The build points this at a shipped copy, which is loaded late.
const analyser = lazy(() => require("@typescript-eslint/scope-manager") as typeof scopeManager);

function scopesOf(ast: ES.Program, childVisitorKeys: Code["visitorKeys"]): Scopes {
  const scopes = analyser().analyze(ast, { lib: [], sourceType: ast.sourceType, childVisitorKeys });
  // As ESLint does, this ties the names at the top of a script to their uses.
  scopes.addGlobals([]);
  return scopes;
}

function scopeAt(scopes: Scopes, inner: Node): TSESLint.Scope.Scope | undefined {
  for (let node: Node | undefined = inner; node; node = node.parent) {
    const scope = scopes.acquire(node, inner.type !== T.Program);
    if (scope && "functionExpressionScope" in scope && scope.functionExpressionScope) {
      return scope.childScopes[0];
    }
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
