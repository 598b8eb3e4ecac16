import assert from "node:assert/strict";
import { useOfArgument } from "../../../rules/project/argument-uses";
import { probe } from "../../support/sources";

function useIn(callee) {
  const files = {
    "a.ts": 'import { f } from "./b"; probe(f(1, file))',
    "b.ts": `export ${callee}`,
  };
  const [use] = probe(files, (source, call) => useOfArgument(source, call.arguments[1]));
  return (
    use &&
    Object.entries(use).flatMap(([key, value]) =>
      value instanceof Set ? [...value].map((name) => `${key} ${name}`) : value ? [key] : [],
    )
  );
}

describe("useOfArgument", () => {
  for (const [callee, expected] of Object.entries({
    "function f(a, b) { a.close(); b.read(); }": ["calls read"],
    "function f(a, b) { try {} finally { g(b); } } function g(c) { c.close(); }": [
      "calls close",
      "callsFinally close",
    ],
    "function f(a, b) { closeSync(b); }": ["passedTo closeSync"],
    "function f(a, b) { const c = b; this.file = c; }": ["keeps"],
    "function f(a, b) { a.on('end', () => b.close()); }": ["calls close", "keeps"],
    "function f(a, b) { a.forEach(() => b.write()); }": ["calls write"],
    "function f(a, b) { f(a, b); }": [],
    "function f(...all) { all[1].close(); }": undefined,
    "declare function f(a, b);": undefined,
  })) {
    it(callee, () => {
      assert.deepEqual(useIn(callee), expected);
    });
  }
});
