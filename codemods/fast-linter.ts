// Runs the rules over the fast parser's tree. ESLint sees at most their reports, to filter them.
import type { TSESLint } from "@typescript-eslint/utils";
import type { ESLint, Linter } from "eslint";
import { rules } from "../rules/all";
import { memoized, pushTo } from "../rules/syntax/collections";
import type { Code } from "../rules/syntax/fast-code";
import type { Parsed } from "../rules/syntax/fast-parser";

type Report = TSESLint.ReportDescriptor<string>;
export type Reports = Map<string, Report[]>;

/** The reports of each rule that has any. */
export function runRules(
  { code, walk }: Parsed,
  file: string,
  entries: Record<string, [Linter.RuleSeverity, ...unknown[]]>,
  settings: object,
): Reports {
  const reports: Reports = new Map();
  const active = Object.entries(entries).filter(([, [level]]) => level !== 0 && level !== "off");
  const listeners = active.map(([name, [, ...options]]) => {
    const context = {
      sourceCode: code,
      options,
      physicalFilename: file,
      settings,
      report(report: Report) {
        pushTo(reports, name, report);
      },
    };
    return (rules[name] as unknown as TSESLint.AnyRuleModule).create(context as never);
  });
  // The first rule listens for all of them.
  walk(listeners[0] ?? {});
  for (const listener of listeners) listener["Program:exit"]?.(code.ast);
  return reports;
}

/** A parser that gives only the comments, among which are ESLint's directives. */
export function commentParser({ ast: { comments, range, loc } }: Code): Linter.Parser {
  const ast = { type: "Program", body: [], tokens: [], comments, range, loc };
  return { parse: () => ast };
}

export const REPORTS = "crosscut/reports";

type Rule = (typeof rules)[string];

// ESLint compiles the schema of each rule object once.
const repeating = memoized((rule: Rule): Rule => {
  const create = (context: TSESLint.RuleContext<string, []>): TSESLint.RuleListener => ({
    Program() {
      const reportsOf = context.settings[REPORTS] as (name: string) => Report[] | undefined;
      const name = context.id.slice(context.id.lastIndexOf("/") + 1);
      for (const report of reportsOf(name) ?? []) context.report(report);
    },
  });
  return { ...rule, create } as unknown as Rule;
});

/** Our rules, each of which only repeats the reports that it is given in that setting. */
export function repeatingPlugin(): ESLint.Plugin {
  const entries = Object.entries(rules).map(([name, rule]) => [name, repeating(rule)] as const);
  return { rules: Object.fromEntries(entries) };
}
