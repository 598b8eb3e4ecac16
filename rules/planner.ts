import path from "node:path";
import { requireTemplateIntact } from "./edits/component-safety";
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
import { type SharedChange, sharedChangesOf } from "./edits/shared-change";
import { heldStillSince } from "./project/config-files";
import { type Project, projectOf } from "./project/project";
import { TOOLCHAIN, relyOn } from "./project/reliance";
import { type RuntimeFile, missingExports } from "./project/runtime-location";
import type { Settings } from "./project/settings";
import { lazy } from "./syntax/collections";
import { isComponent } from "./syntax/components";
import type { Source } from "./syntax/source";

export type Way = (draft: Draft) => void;

export interface Plan extends Rewrite {
  /** Which of the finding's ways it takes. */
  way: number;
  /** Why the ways before it were not taken. */
  refusals: string[];
  runtime: RuntimeFile | undefined;
  shared: SharedChange[];
}

export interface PlanLimits {
  /** How many of the first ways to leave out. */
  skip?: number;
  /** Whether the caller makes shared changes itself. If not, only those to this file can be made. */
  takesShared?: boolean;
}

/** In a file whose lines end in a bare CR, new lines do too. */
function withLineEnds(text: string, edits: Edit[]): Edit[] {
  if (text.includes("\n") || !text.includes("\r")) return edits;
  return edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", "\r") }));
}

let latest: { source: Source; key: string; project: Project } | undefined;

/** All rules on a file ask, and in a migration they do so again in each pass. */
function projectFor(source: Source, settings: Settings): Project {
  const { file, code } = source;
  const key = JSON.stringify([file, settings, heldStillSince()]);
  const isLasting = heldStillSince() !== undefined && !isComponent(file);
  if (latest?.key !== key || (latest.source !== source && !isLasting)) {
    latest = { source, key, project: projectOf(file, settings, code.text) };
  }
  return latest.project;
}

/** Works out the rewrites of one file. */
export class Planner {
  private readonly project = lazy(() => projectFor(this.source, this.settings));

  constructor(
    private readonly source: Source,
    private readonly settings: Settings,
  ) {}

  /** The first way that can be written, or else why none can. */
  plan(ways: Way[], { skip = 0, takesShared = false }: PlanLimits = {}): Plan | Refusal {
    relyOn(this.source.file, TOOLCHAIN);
    const reasons = new Set<string>();
    for (const [way, write] of ways.entries()) {
      if (way < skip) continue;
      const result = attempt(() => this.follow(write, takesShared));
      if (!(result instanceof Refusal)) return { ...result, way, refusals: [...reasons] };
      reasons.add(result.message);
    }
    return new Refusal([...reasons].join("; "));
  }

  imports(bindings: Binding[]): Edit[] {
    if (bindings.length === 0) return [];
    const { source } = this;
    const edits = importEdits(source, runtimeAccess(source, this.project()), bindings);
    return withLineEnds(source.code.text, edits);
  }

  private follow(write: Way, takesShared: boolean): Omit<Plan, "way" | "refusals"> {
    const { source } = this;
    const draft = new Draft(source, this.project());
    write(draft);
    const rewrite = draft.finish();
    const shared = sharedChangesOf(draft).map((change) => ({
      ...change,
      edits: withLineEnds(change.text, change.edits),
    }));
    const inlined = (takesShared ? [] : shared).flatMap(({ file, edits }) =>
      file === source.file
        ? edits
        : refuse(`it also changes ${path.basename(file)}, which only \`crosscut migrate\` can do`),
    );
    const edits = inOrder([...withLineEnds(source.code.text, rewrite.edits), ...inlined]);
    const runtime = this.runtimeFor(rewrite.bindings);
    if (isComponent(source.file)) {
      requireTemplateIntact(source, [...edits, ...this.imports(rewrite.bindings)]);
    }
    const claims = [...rewrite.claims, ...inlined.map(({ range }) => range)];
    return { ...rewrite, edits, claims, runtime, shared: takesShared ? shared : [] };
  }

  private runtimeFor(bindings: Binding[]): RuntimeFile | undefined {
    const file = bindings.length > 0 ? runtimeAccess(this.source, this.project()).file : undefined;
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
