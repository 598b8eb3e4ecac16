import type { TSESLint } from "@typescript-eslint/utils";
import type { Codemod } from "./codemod-names";
import { type Binding, type Edit, Refusal, inOrder } from "./edits/rewrite";
import { type Evidence, verdictOf } from "./flow/evidence";
import { type Plan, type PlanLimits, Planner, type Way } from "./planner";
import type { Context } from "./project/imported-files";
import { missingExports } from "./project/runtime-location";
import type { Settings } from "./project/settings";
import type { ES } from "./syntax/ast";
import type { Source } from "./syntax/source";

export interface Finding {
  /** The words at fault. */
  at: { loc: ES.SourceLocation; range: ES.Range };
  /** The code that it is about, where that is more, such as the whole handler. */
  subject?: { loc: ES.SourceLocation };
  messageId: string;
  data: Record<string, string>;
  /** The facts behind a defect, which decide whether it is reported. A migration has none. */
  evidence?: Evidence;
  /** The codemods that may rewrite it, the most fitting first. */
  codemods: Codemod[];
  /** Ways to rewrite it, the best first. */
  rewrites: Way[];
  /** A message for each way, where all are suggestions and the editor is to offer every one. */
  choices?: string[];
}

/** A finding as the command sees it. */
export interface Site extends Omit<Finding, "rewrites"> {
  rule: string;
  /** Whether its evidence is enough for the mode of this run. */
  isReported: boolean;
  plan: (limits: PlanLimits) => Plan | Refusal;
  imports: (bindings: Binding[]) => Edit[];
}

/** The command puts a function under this setting to be handed every finding, instead of fixes. */
export const RECORDER = "crosscut/recorder";

/**
 * With this setting on, what only strict mode would report is reported with this text as its
 * message. That way ESLint's disable comments apply to it, and the command can count the rest.
 */
export const STRICT_ONLY = "crosscut/strict-only";

type Report = TSESLint.ReportDescriptor<string>;

const INIT_HINT = " Run `crosscut init` to get an automatic fix.";

export interface ReporterMode {
  name: string;
  isMigration: boolean;
  onlyRewritable: boolean;
  /** Whether this is a second look, only to count what strict mode would report. */
  onlyCounts?: boolean;
}

/** Turns a rule's findings into reports, each with the best grade of rewrite that is safe. */
export class Reporter {
  private readonly planner: Planner;

  constructor(
    private readonly context: Context,
    source: Source,
    private readonly settings: Settings,
    private readonly rule: ReporterMode,
  ) {
    this.planner = new Planner(source, settings);
  }

  report(finding: Finding): void {
    const { context, planner } = this;
    const { at, messageId, data, evidence, rewrites } = finding;
    const verdict = evidence ? verdictOf(evidence) : "report";
    const isReported =
      !this.rule.onlyCounts &&
      (verdict === "report" || (verdict === "strict" && this.settings.strict === true));
    const record = context.settings[RECORDER] as ((site: Site) => void) | undefined;
    record?.({
      ...finding,
      rule: this.rule.name,
      isReported,
      plan: (limits) => planner.plan(rewrites, limits),
      imports: (bindings) => planner.imports(bindings),
    });
    if (isReported) {
      const report = { loc: at.loc, messageId, data: { ...data, hint: "" } };
      const { choices } = finding;
      const offered = (): Report | undefined =>
        choices ? this.withChoices(report, rewrites, choices) : this.withRewrite(report, rewrites);
      const complete = record ? report : offered();
      if (complete) context.report(complete);
    } else if (verdict !== "none" && context.settings[STRICT_ONLY]) {
      context.report({ loc: at.loc, message: STRICT_ONLY } as unknown as Report);
    }
  }

  private withChoices(report: Report, ways: Way[], choices: string[]): Report {
    const suggest = choices.flatMap((messageId, index) => {
      const plan = this.planner.plan(ways.slice(index, index + 1));
      if (plan instanceof Refusal) return [];
      if (plan.runtime && !missingExports(plan.runtime.path, [])) return [];
      const fix = (): TSESLint.RuleFix[] =>
        inOrder([...this.planner.imports(plan.bindings), ...plan.edits]);
      return { messageId, data: { doubt: plan.doubt }, fix };
    });
    return { ...report, suggest };
  }

  /** Nothing for an offer that has no rewrite, where the rule makes only those that have one. */
  private withRewrite(report: Report, ways: Way[]): Report | undefined {
    const withHint = (hint: string): Report => ({ ...report, data: { ...report.data, hint } });
    const plan = this.planner.plan(ways);
    if (plan instanceof Refusal) {
      if (this.rule.onlyRewritable) return undefined;
      // A migration report is an offer, so it says why the offer comes without a fix.
      return this.rule.isMigration ? withHint(` No automatic fix: ${plan.message}.`) : report;
    }
    if (plan.runtime && !missingExports(plan.runtime.path, [])) return withHint(INIT_HINT);
    const fix = (): TSESLint.RuleFix[] =>
      inOrder([...this.planner.imports(plan.bindings), ...plan.edits]);
    const suggest = [{ messageId: "suggestion", data: { doubt: plan.doubt }, fix }];
    return plan.doubt === undefined ? { ...report, fix } : { ...report, suggest };
  }
}
