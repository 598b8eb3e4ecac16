import assert from "node:assert/strict";
import { Linter } from "eslint";
import { parser } from "typescript-eslint";
import { NodeIndex } from "../../../rules/syntax/node-index";

function accessesNamed(name, text) {
  const linter = new Linter();
  assert.deepEqual(linter.verify(text, { languageOptions: { parser } }), []);
  const index = new NodeIndex(linter.getSourceCode());
  return index.membersNamed(name).map(({ range }) => text.slice(...range));
}

// A rewrite removes a field only when it has seen every access to it.
describe("the accesses to a property", () => {
  for (const [spelling, name, access, place = (code) => `${code};`] of [
    ["plainly", "busy", "a.busy"],
    ["as a string", "busy", "a['busy']"],
    ["without a letter", "$", "a.$"],
    ["in another script", "忙", "a.忙"],
    ["with a Unicode escape", "busy", String.raw`a.b\u0075sy`],
    ["with a hexadecimal escape", "busy", String.raw`a["b\x75sy"]`],
    ["with an escaped quote", "it's", String.raw`a['it\'s']`],
    ["as a computed key", "", "a[key]"],
    ["as private", "#busy", "a.#busy", (code) => `class A { #busy; m() { ${code}; } }`],
    ["in a decorator ahead of export", "busy", "a.busy", (code) => `@d(${code}) export class A {}`],
    ["in a parameter's decorator", "busy", "a.busy", (code) => `class A { m(@d(${code}) x) {} }`],
  ]) {
    it(`are found when it is spelled ${spelling}`, () => {
      assert.deepEqual(accessesNamed(name, `a.other; /* busy */ ${place(access)}`), [access]);
    });
  }
});
