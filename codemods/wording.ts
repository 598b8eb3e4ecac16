// Makes ESLint's messages out of the rules' reports, for a file in which no comment can silence one.
import type { Linter, Rule } from "eslint";
import { rules } from "../rules/all";
import { type Edit, applyEdits, inOrder } from "../rules/edits/rewrite";
import type { ES } from "../rules/syntax/ast";
import type { Reports } from "./fast-linter";

interface Naming {
  namespace: string;
  rules: Record<string, [Linter.RuleSeverity, ...unknown[]]>;
}

/** The part of ESLint's report that the reporter uses. */
interface Wordable {
  message?: string;
  messageId?: string;
  data?: Record<string, unknown>;
  fix?: () => Edit[];
}

type Report = Wordable & { loc: ES.SourceLocation; suggest?: Wordable[] };

function textOf({ message, messageId = "", data = {} }: Wordable, rule: string): string {
  const template = message ?? rules[rule]?.meta?.messages?.[messageId] ?? "";
  return template.replace(/\{\{(\w+)\}\}/g, (whole, name: string) =>
    name in data ? String(data[name]) : whole,
  );
}

/** One edit that spans them all. */
function fixOf({ fix }: Wordable, text: string): Rule.Fix | undefined {
  const edits = inOrder(fix?.() ?? []);
  const [start, end] = [edits[0]?.range[0], edits.at(-1)?.range[1]];
  if (start === undefined || end === undefined) return undefined;
  return { range: [start, end], text: applyEdits(text.slice(start, end), edits, start) };
}

function messageOf(
  report: Report,
  rule: string,
  { namespace, rules: entries }: Naming,
  text: string,
): Linter.LintMessage {
  const {
    loc: { start, end },
    messageId,
    suggest = [],
  } = report;
  const level = entries[rule]?.[0];
  const fix = fixOf(report, text);
  const suggestions = suggest.flatMap((offer) => {
    const edit = fixOf(offer, text);
    return edit ? { ...offer, fix: edit, desc: textOf(offer, rule) } : [];
  });
  return {
    ruleId: `${namespace}/${rule}`,
    severity: level === 1 || level === "warn" ? 1 : 2,
    message: textOf(report, rule),
    line: start.line,
    column: start.column + 1,
    ...(messageId && { messageId }),
    endLine: end.line,
    endColumn: end.column + 1,
    ...(fix && { fix }),
    ...(suggestions.length > 0 && { suggestions }),
  };
}

export function messagesOf(reports: Reports, config: Naming, text: string): Linter.LintMessage[] {
  return [...reports]
    .flatMap(([rule, own]) => own.map((report) => messageOf(report as Report, rule, config, text)))
    .sort((a, b) => a.line - b.line || a.column - b.column);
}
