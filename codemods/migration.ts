import type ts from "typescript";
import { CODEMODS_BY_RULE } from "../rules/all";
import type { Codemod } from "../rules/codemod-names";
import { type Binding, type Range, Refusal, applyEdits, inOrder } from "../rules/edits/rewrite";
import type { SharedChange } from "../rules/edits/shared-change";
import type { Plan } from "../rules/planner";
import type { RuntimeFile } from "../rules/project/runtime-location";
import type { Site } from "../rules/reporter";
import { type Form, formOf } from "./forms";
import { History, type OwnedEdit, countUpTo } from "./history";
import { type FileConfig, lint } from "./linter";
import { FileProblem } from "./problems";

const PRECEDENCE = Object.keys(CODEMODS_BY_RULE);

// Each pass settles one level of nesting, so only a rewrite that undoes another gets this far.
const MAX_PASSES = 500;

export interface Job {
  file: string;
  text: string;
  config: FileConfig;
  codemods: readonly Codemod[];
  /** The suggestions to apply. With a list of keys, the others come with their edits, to be shown. */
  suggestions?: "all" | string[];
  /** Whether the caller makes the shared changes that a rewrite asks for. */
  mayShare?: boolean;
  /** Whether a check also counts what only strict mode would report. */
  countsStrict?: boolean;
}

export interface SiteRecord {
  codemod: Codemod;
  rule: string;
  /** In the file as it was before the migration. */
  line: number;
}

export interface AppliedSite extends SiteRecord {
  id: string;
  way: number;
  /** The site whose rewrite it reworks, as `using` does a new `finally`. */
  reworks: string | undefined;
  form: Form;
  /** Set if it was only a suggestion. */
  doubt: string | undefined;
  shared: SharedChange[];
  claims: Range[];
  runtime: RuntimeFile | undefined;
}

/** A suggestion that was not applied. */
export interface Offer {
  key: string;
  doubt: string;
  form: Form;
  changes: SharedChange[];
}

export type LeftSite = SiteRecord & { reason: string; offer?: Offer };

interface Candidate {
  site: Site;
  plan: Plan;
  id: string;
  record: SiteRecord;
  writer: string | undefined;
}

function offerKey({ id, plan }: Candidate): string {
  return `${id} ${String(plan.way)}`;
}

export interface Outcome {
  text: string;
  applied: AppliedSite[];
  left: LeftSite[];
}

/** Limits on a migration, set after the compiler has objected to one of its rewrites. */
export interface Restraints {
  /** For a site, how many of its ways to pass over, and why. */
  vetoes?: ReadonlyMap<string, { skip: number; reason: string }>;
  /** The only sites to rewrite. */
  only?: ReadonlySet<string>;
}

/** The file's config, with just the rules that serve the chosen codemods. */
function migrationConfig(job: Job): FileConfig {
  const rules = Object.entries(CODEMODS_BY_RULE)
    .filter(([, codemods]) => codemods.some((codemod) => job.codemods.includes(codemod)))
    .map(([name]) => [name, job.config.rules[name] ?? ["warn"]] as const);
  return { ...job.config, rules: Object.fromEntries(rules) };
}

/** One file on its way through the rules' rewrites, a pass at a time. */
export class Migration implements Outcome {
  text: string;
  readonly applied: AppliedSite[] = [];
  left: LeftSite[] = [];
  history = new History();
  private readonly config: FileConfig;
  private lineStarts: number[] | undefined;
  private passes = 0;

  constructor(
    readonly job: Job,
    private readonly restraints: Restraints = {},
  ) {
    this.text = job.text;
    this.config = migrationConfig(job);
  }

  /**
   * Applies every rewrite that does not touch another. Returns whether there was any. Suggestions
   * wait until no fix is left, so that they add to a plain migration and never displace part of it.
   */
  step(program?: ts.Program): boolean {
    if (++this.passes > MAX_PASSES) throw new FileProblem("the rewrites did not settle");
    const fixes: Candidate[] = [];
    const suggestions: Candidate[] = [];
    this.left = [];
    for (const site of this.sites(program)) {
      const codemod = site.codemods.find((name) => this.job.codemods.includes(name));
      const { offset, writer } = this.history.origin(site.at.range[0]);
      const id = `${site.rule} ${writer ?? String(offset)}`;
      if (!codemod || this.restraints.only?.has(id) === false) continue;
      const record = { codemod, rule: site.rule, line: this.lineOf(offset) };
      const veto = this.restraints.vetoes?.get(id);
      const plan = site.plan({ skip: veto?.skip ?? 0, takesShared: this.job.mayShare ?? false });
      if (plan instanceof Refusal) {
        const reason = veto?.reason ?? plan.message;
        if (writer === undefined) this.left.push({ ...record, reason });
        continue;
      }
      const candidate = { site, plan, id, record, writer };
      if (plan.doubt === undefined) fixes.push(candidate);
      else if (writer !== undefined) continue;
      else if (this.accepts(candidate)) suggestions.push(candidate);
      else this.left.push(this.suggested(candidate, plan.doubt));
    }
    return this.apply(fixes) || this.apply(suggestions);
  }

  private accepts(candidate: Candidate): boolean {
    const { suggestions = [] } = this.job;
    // A suggestion that does not silence its rule would otherwise be applied without end.
    if (this.applied.some(({ id, doubt }) => id === candidate.id && doubt)) return false;
    return suggestions === "all" || suggestions.includes(offerKey(candidate));
  }

  private suggested(candidate: Candidate, doubt: string): LeftSite {
    const { job, text } = this;
    const { site, plan, record } = candidate;
    const edits = inOrder([...site.imports(plan.bindings), ...plan.edits]);
    const changes = Array.isArray(job.suggestions)
      ? [{ file: job.file, text, edits }, ...plan.shared]
      : [];
    return {
      ...record,
      reason: `only a suggestion: ${doubt}`,
      offer: { key: offerKey(candidate), doubt, form: formOf(text, plan), changes },
    };
  }

  private apply(candidates: Candidate[]): boolean {
    const edits: OwnedEdit[] = [];
    const bindings: Binding[] = [];
    const taken = new Uint8Array(this.text.length + 1);
    for (const { plan, id, record, writer } of candidates) {
      const mustWait = plan.claims.some(([from, to]) => taken.subarray(from, to + 1).includes(1));
      // A rewrite that waits still keeps those of lower precedence away from its code.
      for (const [from, to] of plan.claims) taken.fill(1, from, to + 1);
      if (mustWait) continue;
      for (const edit of plan.edits) edits.push({ ...edit, owner: id });
      bindings.push(...plan.bindings);
      this.applied.push({
        ...record,
        id,
        claims: plan.claims.map((range) => this.originOf(range)),
        way: plan.way,
        runtime: plan.runtime,
        reworks: writer,
        form: formOf(this.text, plan),
        doubt: plan.doubt,
        shared: plan.shared.map((change) => this.againstOriginal(change)),
      });
    }
    if (edits.length === 0) return false;
    const ordered = inOrder<OwnedEdit>([
      ...(candidates[0]?.site.imports(bindings) ?? []),
      ...edits,
    ]);
    this.text = applyEdits(this.text, ordered);
    this.history = this.history.after(ordered);
    return true;
  }

  private originOf([from, to]: Range): Range {
    return [this.history.origin(from).offset, this.history.origin(to).offset];
  }

  /** Other files ask for a change to this one as it is on disk, and the same change must look alike. */
  private againstOriginal(change: SharedChange): SharedChange {
    const { file, text } = this.job;
    if (change.file !== file) return change;
    const edits = change.edits.map((edit) => ({ ...edit, range: this.originOf(edit.range) }));
    return { file, text, edits };
  }

  /** The findings that no `eslint-disable` comment silences. This also parses the last pass's result. */
  private sites(program: ts.Program | undefined): Site[] {
    const { job, text, config } = this;
    const sites: Site[] = [];
    let live: Set<string>;
    try {
      const messages = lint({
        file: job.file,
        text,
        config,
        program,
        record: (site) => {
          if (site.isReported) sites.push(site);
        },
      });
      live = new Set(messages.map(({ ruleId, line, column }) => [ruleId, line, column - 1].join()));
    } catch (error) {
      if (text === job.text || !(error instanceof FileProblem)) throw error;
      throw new Error(`left as it was, because a rewrite did not parse (${error.message})`, {
        cause: error,
      });
    }
    return sites
      .filter(({ rule, at }) =>
        live.has([`${config.namespace}/${rule}`, at.loc.start.line, at.loc.start.column].join()),
      )
      .sort(
        (a, b) =>
          PRECEDENCE.indexOf(a.rule) - PRECEDENCE.indexOf(b.rule) || a.at.range[0] - b.at.range[0],
      );
  }

  private lineOf(offset: number): number {
    this.lineStarts ??= [
      0,
      ...[...this.job.text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length),
    ];
    return countUpTo(this.lineStarts, offset, (start) => start);
  }
}

/** Migrates one text without type information. */
export function migrateText(job: Job): Outcome {
  const migration = new Migration(job);
  while (migration.step());
  const { text, applied, left } = migration;
  return { text, applied, left };
}

export function runtimesOf({ applied }: Outcome): RuntimeFile[] {
  return applied.flatMap(({ runtime }) => runtime ?? []);
}
