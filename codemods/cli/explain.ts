import fs from "node:fs";
import type { Linter } from "eslint";
import { rules } from "../../rules/all";
import { Refusal, inOrder } from "../../rules/edits/rewrite";
import { type Evidence, verdictOf } from "../../rules/flow/evidence";
import type { Settings } from "../../rules/project/settings";
import type { Site } from "../../rules/reporter";
import type { ES } from "../../rules/syntax/ast";
import { ProjectConfigs } from "../eslint-config";
import { formOf } from "../forms";
import { type FileConfig, lint, withRecommended } from "../linter";
import { UsageError, problemWith } from "../problems";
import { previewOf } from "./diff";
import { type Target, loadTargets, skippedLines } from "./targets";
import { colorsFor, displayPath, warn } from "./terminal";

export interface ExplainOptions {
  /** Whether the project's ESLint config is run. */
  config: boolean;
  settings: Settings;
}

const FACTS = ["duty", "miss", "stakes"] as const;
const NEARBY_SHOWN = 5;

function parsePlace(place: string): [file: string, line: number] {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(place) ?? [];
  if (file === undefined) throw new UsageError(`Name a file and a line, as in src/app.ts:12.`);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`There is no file "${file}".`);
  }
  return [file, Number(line)];
}

const isOff = ([severity]: FileConfig["rules"][string]): boolean =>
  severity === 0 || severity === "off";

/** Every finding of every rule, whatever its evidence, under the options that the config gives. */
function findingsIn(target: Target): Site[] {
  const entries = Object.keys(rules).map((name) => [
    name,
    ["warn", ...(target.config.rules[name]?.slice(1) ?? [])],
  ]);
  const config = { ...target.config, rules: Object.fromEntries(entries) as FileConfig["rules"] };
  const sites: Site[] = [];
  lint({ ...target, config, marksStrict: true, record: (site) => sites.push(site) });
  return sites;
}

/** The findings at a line. Else those of the handler that it is in, or those that cite it. */
function findingsAt(sites: Site[], line: number): Site[] {
  const covers = ({ loc }: { loc: ES.SourceLocation }): boolean =>
    loc.start.line <= line && line <= loc.end.line;
  const citation = new RegExp(`\\bline ${String(line)}\\b`);
  const cites = ({ evidence }: Site): boolean =>
    evidence !== undefined && FACTS.some((name) => citation.test(evidence[name].text));
  const matches = [
    sites.filter(({ at }) => covers(at)),
    sites.filter(({ subject }) => subject !== undefined && covers(subject)),
    sites.filter(cites),
  ];
  return matches.find(({ length }) => length > 0) ?? [];
}

function factsThatAre(evidence: Evidence, strength: "weak" | "absent"): string {
  const names = FACTS.filter((name) => evidence[name].strength === strength);
  const verb = names.length > 1 || names[0] === "stakes" ? "are" : "is";
  return `the ${names.join(" and the ")} ${verb} ${strength}`;
}

/** What `check` says of a finding, and why. */
function statusOf(
  { rule, evidence }: Site,
  config: FileConfig,
  [plain, strict]: (Linter.LintMessage | undefined)[],
): string {
  if (plain) return `reported as ${plain.severity === 2 ? "an error" : "a warning"}`;
  if (strict) {
    const why = evidence ? factsThatAre(evidence, "weak") : "no rewrite is offered by default";
    return `reported in strict mode only: ${why}`;
  }
  if (evidence && verdictOf(evidence) === "none") {
    return `not reported: ${factsThatAre(evidence, "absent")}`;
  }
  const entry = config.rules[rule];
  if (!entry) return "not reported: the rule is not in `recommended`, but migrate can run it";
  return `not reported: ${isOff(entry) ? "the config switches the rule off" : "a comment disables the rule"}`;
}

function rewriteLines(site: Site, { file, text }: Target): string[] {
  const plan = site.plan({ takesShared: true });
  if (plan instanceof Refusal) {
    return [`Rewrite: none, because ${plan.message || "the rule has none"}.`];
  }
  const form = formOf(text, plan);
  const why = site.evidence
    ? "it changes only what happens after a failure, and is known to be right then"
    : "it is exact, and the project is known to run the result";
  const grade =
    plan.doubt === undefined ? `a fix (${form}): ${why}` : `a suggestion (${form}): ${plan.doubt}`;
  const edits = inOrder([...site.imports(plan.bindings), ...plan.edits]);
  return [
    `Rewrite: ${grade}.`,
    ...plan.refusals.map((reason) => `Another form was passed over, because ${reason}.`),
    "",
    ...previewOf([{ file, text, edits }, ...plan.shared], process.stdout)
      .trimEnd()
      .split("\n"),
  ];
}

function describe(sites: Site[], target: Target): string[] {
  const { bold, dim } = colorsFor(process.stdout);
  const config = withRecommended(target.config);
  const reports = [config.settings, { ...config.settings, strict: true }].map((settings) =>
    lint({ ...target, config: { ...config, settings } }),
  );
  return sites.flatMap((site) => {
    const { rule, evidence } = site;
    const { line, column } = site.at.loc.start;
    const ruleId = `${config.namespace}/${rule}`;
    const own = reports.map((messages) =>
      messages.find(
        (message) =>
          message.ruleId === ruleId && message.line === line && message.column === column + 1,
      ),
    );
    const isMoot = evidence !== undefined && verdictOf(evidence) === "none";
    const shown = isMoot ? [] : own;
    const facts = FACTS.flatMap((name) =>
      evidence ? `${name.padEnd(8)}${evidence[name].strength.padEnd(8)}${evidence[name].text}` : [],
    );
    const place = [displayPath(target.file), line, column + 1].join(":");
    const message = shown.find(Boolean)?.message;
    const details = [
      ...(message ? [message] : []),
      ...facts,
      ...(isMoot ? [] : rewriteLines(site, target)),
    ];
    return [
      `${bold(place)}  ${statusOf(site, config, shown)}  ${dim(ruleId)}`,
      ...details.map((detail) => detail && `  ${detail}`),
      "",
    ];
  });
}

function nothingAt(line: number, sites: Site[]): string[] {
  const nearby = [...new Set(sites.map(({ at }) => at.loc.start.line))]
    .sort((a, b) => Math.abs(a - line) - Math.abs(b - line))
    .slice(0, NEARBY_SHOWN)
    .sort((a, b) => a - b);
  return [
    `No rule has a finding on line ${String(line)}. Either the duty is absent: no flag is raised, no known`,
    "pair is started and no error is caught there. Or the miss is: every way out does what it must.",
    ...(nearby.length > 0 ? [`The nearest lines with a finding: ${nearby.join(", ")}.`] : []),
    "",
  ];
}

export async function explain(place: string, options: ExplainOptions): Promise<number> {
  const [file, line] = parsePlace(place);
  const configs = new ProjectConfigs(options.settings, warn, options.config ? "optional" : "none");
  const { targets, problems, skipped } = await loadTargets([file], configs, []);
  const [target] = targets;
  if (problems[0]) throw new Error(`${file}: ${problems[0].message}`);
  if (!target) {
    process.stdout.write(`${skippedLines(skipped).join("\n")}\n`);
    return 0;
  }
  const count = target.text.replace(/(\r\n?|\n)$/, "").split(/\r\n?|\n/).length;
  if (line < 1 || line > count) {
    throw new UsageError(`${file} has no line ${String(line)}: it ends on line ${String(count)}.`);
  }
  try {
    const sites = findingsIn(target);
    const here = findingsAt(sites, line);
    const lines = here.length > 0 ? describe(here, target) : nothingAt(line, sites);
    process.stdout.write(lines.join("\n"));
    return 0;
  } catch (error) {
    const { line: at, message } = problemWith(file, error);
    throw new Error(`${[file, at].filter(Boolean).join(":")}: ${message}`, { cause: error });
  }
}
