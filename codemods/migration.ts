import type ts from "typescript";
import { CODEMODS_BY_RULE } from "../rules/all";
import type { Codemod } from "../rules/codemod-names";
import { type Binding, type Range, Refusal, applyEdits, inOrder } from "../rules/edits/rewrite";
import type { RuntimeFile } from "../rules/project/runtime-location";
import type { Site } from "../rules/reporter";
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
  /** Whether it reworks what an earlier rewrite wrote, as `using` does a new `finally`. */
  isFollowUp: boolean;
  claims: Range[];
  runtime: RuntimeFile | undefined;
}

export type LeftSite = SiteRecord & { reason: string };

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
export function migrationConfig(job: Job): FileConfig {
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
  readonly history = new History();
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

  /** Applies every rewrite that does not touch another. Returns whether there was any. */
  step(program?: ts.Program): boolean {
    if (++this.passes > MAX_PASSES) throw new FileProblem("the rewrites did not settle");
    const sites = this.sites(program);
    const edits: OwnedEdit[] = [];
    const bindings: Binding[] = [];
    const taken = new Uint8Array(this.text.length + 1);
    this.left = [];
    for (const site of sites) {
      const codemod = site.codemods.find((name) => this.job.codemods.includes(name));
      const { offset, writer } = this.history.origin(site.at.range[0]);
      const id = `${site.rule} ${writer ?? String(offset)}`;
      if (!codemod || this.restraints.only?.has(id) === false) continue;
      const record = { codemod, rule: site.rule, line: this.lineOf(offset) };
      const veto = this.restraints.vetoes?.get(id);
      const plan = site.plan(veto?.skip ?? 0);
      if (plan instanceof Refusal || plan.doubt !== undefined) {
        const reason =
          plan instanceof Refusal ? plan.message : `only a suggestion: ${plan.doubt ?? ""}`;
        if (writer === undefined) this.left.push({ ...record, reason: veto?.reason ?? reason });
        continue;
      }
      const mustWait = plan.claims.some(([from, to]) => taken.subarray(from, to + 1).includes(1));
      // A rewrite that waits still keeps those of lower precedence away from its code.
      for (const [from, to] of plan.claims) taken.fill(1, from, to + 1);
      if (mustWait) continue;
      for (const edit of plan.edits) edits.push({ ...edit, owner: id });
      bindings.push(...plan.bindings);
      const claims = plan.claims.map(([from, to]): Range => [
        this.history.origin(from).offset,
        this.history.origin(to).offset,
      ]);
      this.applied.push({
        ...record,
        id,
        claims,
        way: plan.way,
        runtime: plan.runtime,
        isFollowUp: writer !== undefined,
      });
    }
    if (edits.length === 0) return false;
    const ordered = inOrder<OwnedEdit>([...(sites[0]?.imports(bindings) ?? []), ...edits]);
    this.text = applyEdits(this.text, ordered);
    this.history.add(ordered);
    return true;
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
        record: (site) => sites.push(site),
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

/** Migrates one text without type information. A quick test for a clean result can spare the last pass. */
export function migrateText(job: Job, isClean?: (text: string) => boolean): Outcome {
  const migration = new Migration(job);
  while (migration.step()) {
    if (migration.left.length === 0 && isClean?.(migration.text)) break;
  }
  const { text, applied, left } = migration;
  return { text, applied, left };
}

export function runtimesOf({ applied }: Outcome): RuntimeFile[] {
  return applied.flatMap(({ runtime }) => runtime ?? []);
}
