import assert from "node:assert/strict";
import rule from "../../rules/no-repeated-guard";
import { leavesAlone } from "../support/migrations";
import { migrated } from "../support/programs";
import { detects, ruleTester, withholdsFix } from "../support/rules";

const three = (make) => ["a", "b", "c"].map(make).join("\n");
const methods = (guard, params = "x: string", fields = "") =>
  `export class A { ${fields}\n${three((name) => `${name}(${params}) { ${guard} work(x); }`)} }`;

detects(rule, "stays quiet on", {
  "two copies": "class A { a(x) { if (!x) return; f(); } b(x) { if (!x) return; f(); } }",
  "falsy, nullish and blank":
    "class A { a(x) { if (!x) return; f(); } b(x) { if (x == null) return; f(); } c(x) { if (!x?.trim()) return; f(); } }",
  "copies in different classes": three((name) => `class ${name} { m(x) { if (!x) return; f(); } }`),
  validation: methods("if (!x) throw new Error();"),
  "a real branch": methods("if (!x) return other(x);"),
  "a guard that bundlers strip": methods("if (process.env.NODE_ENV === 'production') return;"),
  "a shared reentry flag": methods("if (this.busy) return; this.busy = true;"),
});

detects(rule, "reports", {
  "module functions, once":
    "function a(x) { if (→!x) return; f(); } export const b = (y) => { if (!y) return; f(); }; function c(z) { if (z) { f(); } }",
});
detects(
  rule,
  "with minimum",
  { "two copies": "class A { a(x) { if (→!x) return; f(); } b(x) { if (!x) return; f(); } }" },
  { minimum: 2 },
);

const typed = (test, ...params) =>
  `export class A { ${params.map((param, index) => `m${index}(${param}) { if (${test.replaceAll("x", param.split(":")[0])}) return; work(${param.split(":")[0]}); }`).join(" ")} }`;

detects(
  rule,
  "under onlyRewritable",
  {
    "counts one blank check on three names": typed(
      "!x?.trim()",
      "name: string",
      "surname: string",
      "city: string",
    ).replace("if (", "if (→"),
    "leaves unrelated types to strict mode": typed(
      "!x",
      "user: User",
      "file: File",
      "count: number",
    ).replace("if (", "if (⇢"),
    "leaves untyped values of different names to strict mode": typed(
      "!x",
      "user",
      "file",
      "count",
    ).replace("if (", "if (⇢"),
  },
  { onlyRewritable: true },
);

describe("no-repeated-guard names the condition", () => {
  const fields =
    "className = String(); off = false; enabled = true; closed = false; paused = false; canEdit = true; items: string[] = []; view?: object; state = State.Idle; protected hidden = false;";
  for (const [test, name] of Object.entries({
    "this.off": "isOff",
    "!this.enabled": "isDisabled",
    "!this.canEdit": "cannotEdit",
    "this.view == null": "lacksView",
    "this.items.length === 0": "lacksItems",
    "this.state !== State.Idle": "isNotIdle",
    "this.closed || this.paused": "isClosedOrPaused",
    "this.hidden": "isHidden",
    "this.className !== 'User'": "isNotUserClassName",
  })) {
    it(`${test} as ${name}`, () => {
      const { text } = migrated(
        `enum State { Idle, Busy }\n${methods(`if (${test}) return;`, "x: string", fields)}`,
      );
      assert.equal(text.split(`@skipIf(${name})`).length, 4, text);
    });
  }
});

leavesAlone("no-repeated-guard leaves", {
  "a private field": [
    methods("if (this.off) return;", "x: string", "private off = false;"),
    /cannot read 'off'/,
  ],
  "another object's protected field": [
    methods("if (x.off) return;", "x: A", "protected off = false;"),
    /cannot read 'off'|narrows/,
  ],
  "a condition with no short name": [
    methods("if (this.row > this.last) return;", "x: string", "row = 0; last = 0;"),
    /needs a name/,
  ],
  "a method that narrows this": [
    methods(
      "if (!this.isLeaf()) return; work(this.leaf);",
      "x: string",
      "isLeaf(): this is Leaf { return true; }",
    ),
    /narrows 'this'/,
  ],
  "a named condition that a helper would only negate": [
    methods("if (!this.isReady()) return;", "x: string", "isReady(): boolean { return true; }"),
    /would only negate/,
  ],
  "results that each call makes anew": [
    `export class A { off = false; ${three((name) => `${name}(): unknown[] { if (this.off) return []; return work(); }`)} }`,
    /makes anew/,
  ],
  "a check that an object is there": [
    typed("!x", "a: User", "b: User", "c: User"),
    /reads best in place/,
  ],
  "functions that would each need options": [
    three((name) => `export function ${name}(x: string) { if (!x) return 0; return work(x); }`),
    /read better/,
  ],
});

withholdsFix(rule, {
  "a destructured parameter": methods("if (!x) return;", "{ x }: { x: string }"),
  "a #private field": methods("if (this.#off) return;", "x: string", "#off = false;"),
  "a type guard": methods("if (!isNode(x)) return;", "x: unknown"),
  "a result that depends on the call": methods("if (!x) return x;"),
});

ruleTester.run(rule.name, rule, {
  valid: [],
  invalid: [
    {
      code: `export class A {\n${three((name) => `  ${name}(text: string) {\n    if (!text?.trim()) return;\n    work(text);\n  }`)}\n}`,
      output: `import { isBlank, skipIf } from "crosscut-runtime";\n\nexport class A {\n${three((name) => `  @skipIf(isBlank)\n  ${name}(text: string) {\n    work(text);\n  }`)}\n}`,
      errors: [
        {
          messageId: "methods",
          line: 3,
          column: 9,
          endColumn: 22,
          data: { count: "3", names: "a, b, c", hint: "" },
        },
      ],
    },
  ],
});
