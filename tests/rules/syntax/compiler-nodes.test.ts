import assert from "node:assert/strict";
import { parseForESLint } from "@typescript-eslint/parser";
import { compilerNodeOf, servicesOf } from "../../../rules/syntax/compiler-nodes";
import { parseFast } from "../../../rules/syntax/fast-parser";
import { eachChild } from "../../../rules/syntax/node-index";

const TEXT = `import { a as b } from "c";
class A<T> extends b.C<T> {
  #d?: 1 | "e" = 1;
  constructor(private f: T, { g = 2, h }: I, ...j: number[]) { super(); }
  async k(this: A<T>, l?: string) {
    const m: N = (await (this.f as O)!.p?.[l]?.(\`q\${l}\`)) ?? new R, [s] = [{ m, t() {} }];
    return l ? (u) => -u + \\u0076 : <W x={/y/} />;
  }
}`;

describe("the compiler's node for one of the fast parser's", () => {
  it("is the one that typescript-eslint gives, mostly without asking it", () => {
    const full = parseForESLint(TEXT, { filePath: "a.tsx" });
    const expected = full.services.esTreeNodeToTSNodeMap;
    const file = expected.get(full.ast);
    const { ast, visitorKeys } = parseFast("a.tsx", TEXT).code;
    const nodesIn = (node) => {
      const nodes = [node];
      eachChild(node, visitorKeys, (child) => nodes.push(...nodesIn(child)));
      return nodes;
    };
    const { esTreeNodeToTSNodeMap: found } = servicesOf(undefined, file, () => full);
    const [ours, theirs] = [nodesIn(ast), nodesIn(full.ast)];
    assert.equal(ours.length, theirs.length);
    ours.forEach((node, index) => {
      assert.ok(found.get(node) === expected.get(theirs[index]), TEXT.slice(...node.range));
    });
    const common = ours.filter(({ type }) => /^(Call|Member|Await|New)Expression$/.test(type));
    assert.ok(common.every((node) => compilerNodeOf(node, file)));
  });
});
