import assert from "node:assert/strict";
import { parseForESLint } from "@typescript-eslint/parser";
import { parseFast } from "../../../rules/syntax/fast-parser";

const plain = ({ value, range, loc: { start, end } }) => ({ value, range, start, end });

function fieldsOf(value) {
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value).filter(([key]) => !/^(parent|start|end|loc)$/.test(key));
  return Object.fromEntries(entries.map(([key, field]) => [key, fieldsOf(field)]));
}

describe("the fast parser", () => {
  for (const [name, text] of Object.entries({
    "a.ts":
      "let a: A<B<C>>= b >> 1, c = x?.y ?? z ? .5 : 1n; a >>>= /[/]>/g.test(`a${`b${c}`}\n`);",
    "b.ts": "class A<T> { @d() #é1?: T; get x() { return #y in this; } } // end",
    "e.ts": "class B extends A { constructor(private a, b = 1, ...c) { super(); f(); } }",
    "c.tsx":
      "const a = <a.b c-d='x\n' {...e}>it's 😀 {/* c */}<></>{f}</a.b>;\r\nx++ + --y;\u2028z",
  })) {
    it(`gives the tree, tokens and comments of typescript-eslint in ${name}`, () => {
      const { ast } = parseForESLint(text, { filePath: name });
      const { body, tokens, comments } = parseFast(name, text).code.ast;
      assert.deepEqual(fieldsOf(body), fieldsOf(ast.body));
      assert.deepEqual(tokens.map(plain), ast.tokens.map(plain));
      assert.deepEqual(comments.map(plain), ast.comments.map(plain));
    });
  }

  // Were one of these let through, the native parser would end the process.
  for (const link of [
    "(",
    "x =>\n",
    "!",
    "new ",
    "a ? b : ",
    "if (a) b;\nelse ",
    "<a>,",
    "`${",
    '";" + ',
  ]) {
    it(`declines a long chain of ${JSON.stringify(link)}`, () => {
      assert.equal(parseFast("a.tsx", `${link.repeat(200_000)}1`), undefined);
    });
  }

  it("takes a long file that is flat", () => {
    for (const line of ["const a = b < c\n", "f(a, b);\n", "// a comment (\n"]) {
      assert.ok(parseFast("a.ts", line.repeat(5000)), line);
    }
  });
});
