import path from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import type { Codemod } from "./codemod-names";
import { Draft } from "./edits/draft";
import { importEdits, runtimeAccess } from "./edits/imports";
import {
  type Binding,
  type Edit,
  Refusal,
  type Rewrite,
  attempt,
  inOrder,
  refuse,
} from "./edits/rewrite";
import { type Evidence, verdictOf } from "./flow/evidence";
import type { Context } from "./project/imported-files";
import { type Project, projectOf } from "./project/project";
import { type RuntimeFile, missingExports } from "./project/runtime-location";
import type { Settings } from "./project/settings";
import type { ES } from "./syntax/ast";
import type { Source } from "./syntax/source";

export interface Finding {
  /** The words at fault. */
  at: { loc: ES.SourceLocation; range: ES.Range };
  messageId: string;
  data: Record<string, string>;
  /** The facts behind a defect, which decide whether it is reported. A migration has none. */
  evidence?: Evidence;
  /** The codemods that may rewrite it, the most fitting first. */
  codemods: [Codemod, ...Codemod[]];
  /** Ways to rewrite it, the best first. */
  rewrites: ((draft: Draft) => void)[];
}

/** A finding as a codemod sees it. */
export interface Site extends Pick<Finding, "at" | "codemods"> {
  rule: string;
  /** Works out the rewrite, leaving out the first `skip` ways. */
  plan: (skip: number) => (Rewrite & { way: number; runtime: RuntimeFile | undefined }) | Refusal;
  imports: (bindings: Binding[]) => Edit[];
}

/** A codemod puts a function under this setting to be handed the sites instead of fixes. */
export const RECORDER = "crosscut/recorder";

const INIT_HINT = " Run `crosscut init` to get an automatic fix.";

/** Turns a rule's findings into reports, each with the best grade of rewrite that is safe. */
export class Reporter {
  private knownProject: Project | undefined;

  constructor(
    private readonly context: Context,
    private readonly source: Source,
    private readonly settings: Settings,
    private readonly rule: { name: string; isMigration: boolean; onlyRewritable: boolean },
  ) {}

  private get project(): Project {
    return (this.knownProject ??= projectOf(this.context.physicalFilename, this.settings));
  }

  report({ at, messageId, data, evidence, codemods, rewrites }: Finding): void {
    const verdict = evidence ? verdictOf(evidence) : "report";
    if (verdict === "none" || (verdict === "strict" && !this.settings.strict)) return;
    const plan: Site["plan"] = (skip) => this.plan(rewrites, skip);
    const imports: Site["imports"] = (bindings) =>
      bindings.length > 0
        ? importEdits(this.source, runtimeAccess(this.source, this.project), bindings)
        : [];
    const report = { loc: at.loc, messageId, data: { ...data, hint: "" } };
    const record = this.context.settings[RECORDER] as ((site: Site) => void) | undefined;
    if (record) {
      record({ rule: this.rule.name, at, codemods, plan, imports });
      this.context.report(report);
      return;
    }

    const rewrite = plan(0);
    if (rewrite instanceof Refusal) {
      if (this.rule.onlyRewritable) return;
      // A migration report is an offer, so it says why the offer comes without a fix.
      const hint = this.rule.isMigration ? ` No automatic fix: ${rewrite.message}.` : "";
      this.context.report({ ...report, data: { ...data, hint } });
    } else if (rewrite.runtime && !missingExports(rewrite.runtime.path, [])) {
      this.context.report({ ...report, data: { ...data, hint: INIT_HINT } });
    } else {
      const fix = (): TSESLint.RuleFix[] =>
        inOrder([...imports(rewrite.bindings), ...rewrite.edits]);
      const suggest = [{ messageId: "suggestion", data: { doubt: rewrite.doubt }, fix }];
      this.context.report(
        rewrite.doubt === undefined ? { ...report, fix } : { ...report, suggest },
      );
    }
  }

  private plan(rewrites: Finding["rewrites"], skip: number): ReturnType<Site["plan"]> {
    const reasons = new Set<string>();
    for (const [way, write] of rewrites.entries()) {
      if (way < skip) continue;
      const result = attempt(() => {
        const draft = new Draft(this.source, this.project);
        write(draft);
        const rewrite = draft.finish();
        return { ...rewrite, way, runtime: this.runtimeFor(rewrite.bindings) };
      });
      if (!(result instanceof Refusal)) return result;
      reasons.add(result.message);
    }
    return new Refusal([...reasons].join("; "));
  }

  private runtimeFor(bindings: Binding[]): RuntimeFile | undefined {
    const file = bindings.length > 0 ? runtimeAccess(this.source, this.project).file : undefined;
    const missing =
      file &&
      missingExports(
        file.path,
        bindings.map(({ imported }) => imported),
      );
    if (file && missing?.length) {
      refuse(`${path.basename(file.path)} does not export ${missing.join(" or ")}`);
    }
    return file;
  }
}
