import assert from "node:assert/strict";
import { analyze } from "@typescript-eslint/scope-manager";
import { parseFast } from "../../rules/syntax/fast-parser";

const at = (node) => node && `${node.type} ${node.range.join("-")}`;
const scopeText = (scope) => scope && `${scope.type} of ${at(scope.block)}`;

const referenceText = (use) =>
  [at(use.identifier), scopeText(use.from), use.isWrite(), use.init, at(use.writeExpr)].join();

function outline(manager) {
  const declared = (node) => node && manager.getDeclaredVariables(node).map(({ name }) => name);
  return manager.scopes.map((scope) => ({
    scopes: [
      scope,
      scope.upper,
      scope.variableScope,
      manager.acquire(scope.block),
      manager.acquire(scope.block, true),
    ].map(scopeText),
    references: scope.references.map(referenceText),
    // The scope manager declares a type `const`, for `as const`.
    variables: scope.variables
      .filter(({ name }) => name !== "const")
      .map(({ name, identifiers, defs, references }) => ({
        name,
        identifiers: identifiers.map(at),
        references: references.map(referenceText),
        defs: defs.map(({ type, name, node, parent, isVariableDefinition }) =>
          [
            type,
            isVariableDefinition,
            ...[name, node, parent].map(at),
            declared(node),
            declared(parent),
          ].join(),
        ),
      })),
  }));
}

/** Holds the fast parser's scopes equal to those of typescript-eslint's scope manager. */
export function assertSameScopes(name, text) {
  const { ast, visitorKeys, scopeManager } = parseFast(name, text).code;
  const theirs = analyze(ast, {
    lib: [],
    jsxPragma: null,
    sourceType: ast.sourceType,
    childVisitorKeys: visitorKeys,
  });
  assert.deepEqual(outline(scopeManager), outline(theirs), name);
}
