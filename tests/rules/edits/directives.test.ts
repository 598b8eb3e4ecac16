import assert from "node:assert/strict";
import { migrated } from "../../support/programs";

const tracker = ({ method = "", guard = "", raise = "" }) =>
  `export class A {
  private done = false;
  ${method}
  m(): void {
    ${guard}
    if (this.done) return;
    this.done = true; ${raise}
    work();
  }
}`
    .replace(/ +\n/g, "\n")
    .replace(/\n\n/g, "\n");

describe("a comment that another tool reads", () => {
  for (const comment of [
    "// eslint-disable-next-line no-unused-vars",
    "// @ts-expect-error wrong upstream",
    "/* c8 ignore next */",
    "// eslint-disable-next-line ban-ts-comment\n  // @ts-ignore",
  ]) {
    it(`stays above its line: ${comment}`, () => {
      assert.ok(
        migrated(tracker({ method: comment })).text.includes(`  @once\n  ${comment}\n  m()`),
      );
    });
  }

  it("stays above the decorator where it governs the whole member", () => {
    const { text } = migrated(tracker({ method: "/* istanbul ignore next */" }));
    assert.ok(text.includes("  /* istanbul ignore next */\n  @once\n  m()"), text);
  });

  it("goes with the code that it governs", () => {
    const { text } = migrated(
      tracker({ guard: "// eslint-disable-next-line curly", raise: "// eslint-disable-line x" }),
    );
    assert.ok(text.includes("  @once\n  m(): void {\n    work();"), text);
    assert.doesNotMatch(text, /eslint/);
  });

  it("keeps a rewrite from deleting a line whose error the compiler was told to expect", () => {
    const { left } = migrated(tracker({ guard: "// @ts-expect-error" }));
    assert.match(left[0].reason, /comment on line 4 would no longer govern/);
  });

  it("keeps a rewrite from moving the end of a region", () => {
    const { left } = migrated(tracker({ guard: "/* eslint-enable */" }));
    assert.match(left[0].reason, /opens or closes a region/);
  });

  it("makes a suggestion of a rewrite that would take code out from under it", () => {
    const text =
      "export class A {\n  private done = false;\n  m(): void {\n    /* istanbul ignore next */\n    if (!this.done) {\n      this.done = true;\n      work();\n    }\n  }\n}";
    assert.match(migrated(text).left[0].reason, /suggestion: the comment on line 4/);
  });

  it("stays above a function that is wrapped, below the guard's comment", () => {
    const text =
      "let done = false;\n// eslint-disable-next-line x\nexport function f(): void {\n  if (done) return; // again\n  done = true;\n  work();\n}";
    assert.ok(
      migrated(text).text.includes(
        "// again\n// eslint-disable-next-line x\nexport const f = once(",
      ),
    );
  });
});
