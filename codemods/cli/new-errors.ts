// Tells the compiler's errors that rewrites bring from those that were there, with few full checks.
import type ts from "typescript";
import type { Version } from "../shared-changes";
import { affectedBy, reachesAll } from "./affected-files";
import { type CompilerError, type CompilerProject, type Overlay, withoutOld } from "./compiler";

export const PRISTINE: Overlay = new Map();

/** All files at one moment, as the compiler is shown them. */
export interface State {
  versions: ReadonlyMap<string, Version>;
  overlay: Overlay;
}

/** Its offset is that in the original text. */
type Traced = CompilerError & { writer: string | undefined };

export type NewError = Traced & {
  project: CompilerProject;
  /** The files whose check shows it. Nothing if it takes a check of all. */
  shownBy: ReadonlySet<string> | undefined;
};

function traced(errors: CompilerError[], { versions }: State): Traced[] {
  return errors.map((error) => ({
    ...error,
    writer: undefined,
    ...versions.get(error.file)?.history.origin(error.offset),
  }));
}

const filesOf = (errors: CompilerError[]): Set<string> => new Set(errors.map(({ file }) => file));

/** The errors that seem new to the checkers at hand, which the rules have asked other things. */
function suspects(project: CompilerProject, state: State, only?: ReadonlySet<string>): Traced[] {
  const after = traced(project.errors(state.overlay, only), state);
  return after.length > 0 ? withoutOld(after, project.errors(PRISTINE, filesOf(after))) : [];
}

/** The errors that are new when the same files are checked in the same order, before and after. */
function confirmed(
  project: CompilerProject,
  state: State,
  shownBy: ReadonlySet<string> | undefined,
): NewError[] {
  const after = traced(project.errorsAfresh(state.overlay, shownBy), state);
  const fresh = after.length > 0 ? withoutOld(after, project.standingErrors(shownBy)) : [];
  return fresh.map((error) => ({ ...error, project, shownBy }));
}

/** A new import can bring in declarations that all files see. */
function declarationsIn(program: ts.Program): string {
  const declaring = program.getSourceFiles().filter(reachesAll);
  return declaring
    .map(({ fileName }) => fileName)
    .sort()
    .join();
}

function changedBetween(one: Overlay, other: Overlay): string[] {
  return [...new Set([...one.keys(), ...other.keys()])].filter(
    (file) => one.get(file) !== other.get(file),
  );
}

/** Watches one project over the rounds of a migration. A round checks only what may have changed. */
export class ErrorWatch {
  private lastNear = PRISTINE;
  private lastFar = PRISTINE;
  private declarations: string | undefined;
  /** The files that have seemed to have a new error. */
  private readonly troubled = new Set<string>();

  constructor(private readonly project: CompilerProject) {}

  /** The new errors where they are likeliest, which is quick: in what is rewritten, or has had one. */
  near(state: State): NewError[] {
    const changed = changedBetween(this.lastNear, state.overlay);
    this.lastNear = state.overlay;
    const files = this.suspectsAmong(state, changed);
    return files.size > 0 ? confirmed(this.project, state, files) : [];
  }

  /** Some of the new errors anywhere in the project, if there are any. */
  far(state: State): NewError[] {
    const { project } = this;
    const program = project.program(state.overlay);
    const earlier = this.declarations ?? declarationsIn(project.program(PRISTINE));
    this.declarations = declarationsIn(program);
    const changed = changedBetween(this.lastFar, state.overlay);
    this.lastFar = state.overlay;
    const affected = earlier === this.declarations ? affectedBy(program, changed) : undefined;
    const files = this.suspectsAmong(state, affected);
    if (files.size === 0) return [];
    const sure = confirmed(project, state, files);
    return sure.length > 0 ? sure : confirmed(project, state, undefined);
  }

  private suspectsAmong(state: State, files: Iterable<string> | undefined): Set<string> {
    const only = files && new Set([...files, ...this.troubled]);
    const found = filesOf(suspects(this.project, state, only));
    for (const file of found) this.troubled.add(file);
    return found;
  }
}

/** Whether an error is also new in another state. */
export function isReportedIn(state: State, { project, shownBy, file, offset }: NewError): boolean {
  return confirmed(project, state, shownBy).some(
    (other) => other.file === file && other.offset === offset,
  );
}
