import assert from "node:assert/strict";
import path from "node:path";
import { RuleTester } from "@typescript-eslint/rule-tester";
import { lint, lintFast, lintInFull } from "../../codemods/linter";
import { Folder } from "./folders";
import { STRICT_ONLY } from "../../rules/reporter";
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
  const reports = lintInFull({ file, text, config, program });
  const entries = Object.entries(rules).map(([rule, entry]) => [rule, [entry].flat()]);
  const request = {
    file,
    text,
    program,
    config: { ...config, rules: Object.fromEntries(entries) },
  };
  assert.deepEqual(lintFast(request) ?? reports, reports, "the fast parser gives other reports");
  return reports;
}

function offsetsOfReports(text, rules, settings) {
  const lines = text.split("\n");
  return reportsIn(text, rules, { settings }).map(
    ({ line, column }) =>
      lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0) + column - 1,
  );
}

/** A defect rule is not run on a test file outside strict mode. That must not lose a report. */
function assertTestFilesLoseNothing(text, rules) {
  const config = { namespace: "crosscut", rules, settings: SETTINGS };
  const request = { file: path.resolve(ROOT, "rules/input.test.tsx"), text, config };
  assert.deepEqual(
    lint(request),
    lint({ ...request, marksStrict: true }).filter(({ message }) => message !== STRICT_ONLY),
    "as a test file, it has a report that rules/rule.ts skips",
  );
}

/**
 * One test for each snippet: the rule reports where a `→` stands, and nowhere else.
 * In strict mode it also reports where a `⇢` stands.
 */
export function detects(rule, title, snippets, ...options) {
  describe(`${rule.name} ${title}`, () => {
    for (const [reason, marked] of Object.entries(snippets)) {
      it(reason, () => {
        const text = marked.replace(/[→⇢]/g, "");
        const marks = [...marked.matchAll(/[→⇢]/g)].map(({ 0: mark, index }, count) => ({
          mark,
          offset: index - count,
        }));
        const rules = { [rule.name]: ["error", ...options] };
        assertTestFilesLoseNothing(text, rules);
        assert.deepEqual(
          {
            plain: offsetsOfReports(text, rules, {}),
            strict: offsetsOfReports(text, rules, { strict: true }),
          },
          {
            plain: marks.filter(({ mark }) => mark === "→").map(({ offset }) => offset),
            strict: marks.map(({ offset }) => offset),
          },
        );
      });
    }
  });
}

/** One test for each set of files. The first has one report: by default for a `→`, in strict mode for a `⇢`. */
export function weighsInProject(rule, title, projects) {
  describe(`${rule.name} ${title}`, () => {
    for (const [reason, files] of Object.entries(projects)) {
      it(reason, () => {
        const [[first, marked]] = Object.entries(files);
        const text = marked.replace(/[→⇢]/, "");
        const name = new Folder({ "package.json": {}, ...files, [first]: text }).path(first);
        const counts = [false, true].map(
          (strict) =>
            reportsIn(text, { [rule.name]: ["error"] }, { name, settings: { strict } }).length,
        );
        assert.deepEqual(counts, [Number(marked.includes("→")), 1]);
      });
    }
  });
}

/** One test for each snippet: it is reported, but the rewrite is at most a suggestion. */
export function withholdsFix(rule, snippets) {
  describe(`${rule.name} withholds its fix`, () => {
    for (const [reason, text] of Object.entries(snippets)) {
      it(reason, () => {
        const reports = reportsIn(text, { [rule.name]: ["error"] }, { settings: { strict: true } });
        assert.ok(reports.length > 0, "there is no report");
        assert.deepEqual(
          reports.flatMap(({ fix }) => fix ?? []),
          [],
        );
      });
    }
  });
}
