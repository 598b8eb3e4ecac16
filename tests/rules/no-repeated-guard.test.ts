import rule from "../../rules/no-repeated-guard";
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
