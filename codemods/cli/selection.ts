import path from "node:path";
import { UsageError } from "../problems";
import { gitOutput, repositoryOf } from "./git";

/** A part of the files that the paths name. */
export interface Selection {
  has: (file: string) => boolean;
  /** The file's content, where it is not that on disk. */
  contentOf?: (file: string) => Buffer | undefined;
}

function ask(root: string, args: string[]): Buffer {
  const output = gitOutput(root, args);
  if (output instanceof Error) throw new UsageError(`git failed in ${root}: ${output.message}`);
  return output;
}

function namesFrom(root: string, args: string[]): Set<string> {
  const names = ask(root, args).toString().split("\0").filter(Boolean);
  return new Set(names.map((name) => path.join(root, name)));
}

const DIFF = ["diff", "--name-only", "-z", "--no-renames", "--no-ext-diff"];

/** Asks a question once for each repository. */
function perRepository<Answer>(
  flag: string,
  question: (root: string) => Answer,
): (file: string) => Answer {
  const answers = new Map<string, Answer>();
  return (file) => {
    const root = repositoryOf(file);
    if (root === undefined) throw new UsageError(`${flag} needs a git repository.`);
    const answer = answers.get(root) ?? question(root);
    answers.set(root, answer);
    return answer;
  };
}

function forkPoint(root: string, ref: string): string {
  const commit = gitOutput(root, ["rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`]);
  if (commit instanceof Error) {
    throw new UsageError(`git knows no commit "${ref}". A path goes before --changed.`);
  }
  const base = gitOutput(root, ["merge-base", commit.toString().trim(), "HEAD"]);
  if (base instanceof Error) {
    throw new UsageError(
      `"${ref}" shares no commit with HEAD. A shallow clone needs more history.`,
    );
  }
  return base.toString().trim();
}

/** What is new or edited since the last commit, or since this branch left `ref`. */
export function changedFiles(ref: string | undefined): Selection {
  const changedIn = perRepository("--changed", (root) => {
    const edited =
      ref === undefined
        ? [namesFrom(root, DIFF), namesFrom(root, [...DIFF, "--cached"])]
        : [namesFrom(root, [...DIFF, forkPoint(root, ref), "--"])];
    return [...edited, namesFrom(root, ["ls-files", "-z", "--others", "--exclude-standard"])];
  });
  return { has: (file) => changedIn(file).some((names) => names.has(file)) };
}

/** What the next commit would change, as it is staged. */
export function stagedFiles(): Selection {
  const stateOf = perRepository("--staged", (root) => ({
    root,
    staged: namesFrom(root, [...DIFF, "--cached", "--diff-filter=du"]),
    editedSince: namesFrom(root, DIFF),
  }));
  return {
    has: (file) => stateOf(file).staged.has(file),
    contentOf(file) {
      const { root, editedSince } = stateOf(file);
      const name = path.relative(root, file).replaceAll(path.sep, "/");
      return editedSince.has(file) ? ask(root, ["cat-file", "blob", `:0:${name}`]) : undefined;
    },
  };
}
