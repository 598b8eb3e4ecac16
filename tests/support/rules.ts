import assert from "node:assert/strict";
import path from "node:path";
import { RuleTester } from "@typescript-eslint/rule-tester";
import { isClean } from "../../codemods/first-look";
import { lint } from "../../codemods/linter";
import { ROOT, SETTINGS } from "./programs";

RuleTester.afterAll = after;

export const ruleTester = new RuleTester({ settings: { crosscut: SETTINGS } });

export function reportsIn(
  text,
  rules,
  { name = "input.tsx", settings = {}, program = undefined } = {},
) {
  const config = { namespace: "crosscut", rules, settings: { ...SETTINGS, ...settings } };
  const file = path.resolve(ROOT, "rules", name);
  const reports = lint({ file, text, config, program });
  if (reports.length > 0 && !program) {
    const entries = Object.entries(rules).map(([rule, entry]) => [rule, [entry].flat()]);
    const subject = { file, text, config: { ...config, rules: Object.fromEntries(entries) } };
    assert.ok(!isClean(subject), "the first look would skip this file");
  }
  return reports;
}

/** One test for each snippet: the rule reports where a `→` stands, and nowhere else. */
export function detects(rule, title, snippets, ...options) {
  describe(`${rule.name} ${title}`, () => {
    for (const [reason, marked] of Object.entries(snippets)) {
      it(reason, () => {
        const text = marked.replaceAll("→", "");
        const expected = [...marked.matchAll(/→/g)].map(({ index }, count) => index - count);
        const offsetOf = ({ line, column }) =>
          text
            .split("\n")
            .slice(0, line - 1)
            .join("\n").length +
          (line > 1 ? 1 : 0) +
          column -
          1;
        assert.deepEqual(
          reportsIn(text, { [rule.name]: ["error", ...options] }).map(offsetOf),
          expected,
        );
      });
    }
  });
}

/** One test for each snippet: it is reported, but the rewrite is at most a suggestion. */
export function withholdsFix(rule, snippets) {
  describe(`${rule.name} withholds its fix`, () => {
    for (const [reason, text] of Object.entries(snippets)) {
      it(reason, () => {
        const reports = reportsIn(text, { [rule.name]: ["error"] });
        assert.ok(reports.length > 0, "there is no report");
        assert.deepEqual(
          reports.flatMap(({ fix }) => fix ?? []),
          [],
        );
      });
    }
  });
}
