import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { presets, rules } from "../rules/all";
import { CODEMODS } from "../rules/codemod-names";
import { ROOT, migrated } from "./support/programs";
import { reportsIn } from "./support/rules";

const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");

/** The TypeScript blocks under one heading of a page. */
function examples(page, heading) {
  const section = page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`)) ?? "";
  return [...section.matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code]) => code);
}

/** The pages are formatted by Prettier, and a rewrite is not. */
const withoutLayout = (code) => code.replace(/\s+/g, " ");
const settings = { runtime: "@/crosscut-runtime" };

for (const name of Object.keys(rules)) {
  describe(`the page of ${name}`, () => {
    const page = read(`docs/rules/${name}.md`);
    const [incorrect, correct, rewrites] = ["Incorrect", "Correct", "The rewrite"].map((heading) =>
      examples(page, heading),
    );

    it("shows code that is reported, and code that is not", () => {
      assert.ok(incorrect.length > 0 && correct.length > 0);
      for (const code of incorrect) {
        assert.notDeepEqual(reportsIn(code, { [name]: ["error"] }), [], code);
      }
      for (const code of [...correct, ...rewrites]) {
        assert.deepEqual(reportsIn(code, { ...presets.defects, [name]: ["error"] }), [], code);
      }
    });

    if (rules[name].meta.fixable) {
      it("shows what the fix makes of its first example", () => {
        const others = Object.fromEntries(
          Object.keys(rules).map((rule) => [rule, [rule === name ? "error" : "off"]]),
        );
        assert.equal(
          withoutLayout(
            migrated(incorrect[0], { rules: others, settings, codemods: CODEMODS }).text,
          ),
          withoutLayout(rewrites[0]),
        );
      });
    }
  });
}

describe("the manual", () => {
  it("opens with a migration that is real", () => {
    const [, diff] = /^```diff\n([^]*?)^```/m.exec(read("README.md"));
    const without = (sign) =>
      diff
        .split("\n")
        .filter((line) => !line.startsWith(sign))
        .map((line) => line.slice(1))
        .join("\n");
    assert.equal(migrated(without("+"), { settings }).text, without("-"));
  });

  it("links only to files that exist", () => {
    const pages = fs
      .readdirSync(path.join(ROOT, "docs"), { recursive: true })
      .filter((file) => file.endsWith(".md"));
    for (const page of ["README.md", ...pages.map((file) => `docs/${file}`)]) {
      for (const [, target] of read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)) {
        assert.ok(
          fs.existsSync(path.join(ROOT, path.dirname(page), target)),
          `${page} links to ${target}`,
        );
      }
    }
  });
});
