import { spawnSync } from "node:child_process";
import path from "node:path";
import { nearest } from "../../rules/project/config-files";
import { groupBy } from "../../rules/syntax/collections";
import { UsageError } from "../problems";
import { isPartOfSetup } from "./setup-changes";

export function gitOutput(folder: string, args: string[], input = ""): Buffer | Error {
  const options = { cwd: folder, input, maxBuffer: Infinity };
  const { status, stdout, stderr, error } = spawnSync("git", args, options);
  return status === 0 ? stdout : (error ?? new Error(stderr.toString().trim()));
}

function git(folder: string, args: string[], input?: string): string[] | Error {
  const output = gitOutput(folder, args, input);
  return output instanceof Error ? output : output.toString().split("\0").filter(Boolean);
}

export function repositoryOf(file: string): string | undefined {
  const marker = nearest(file, ".git");
  return marker && path.dirname(marker);
}

/** The files under a folder that git does not ignore. Nothing where git cannot tell. */
export function unignoredFiles(folder: string): string[] | undefined {
  const root = repositoryOf(path.join(folder, "file"));
  if (root === undefined) return undefined;
  // In a hook, git may take the folder that it runs in for the top of the work tree.
  const list = [
    "--literal-pathspecs",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ];
  const listed = git(root, [...list, "--", path.relative(root, folder) || "."]);
  return listed instanceof Error ? undefined : listed.map((name) => path.join(root, name));
}

/** What `.gitattributes` says of a file, in the terms that GitHub reads. */
export type Provenance = Partial<Record<"generated" | "vendored", boolean>>;

export function declaredProvenance(files: string[]): Map<string, Provenance> {
  const declared = new Map<string, Provenance>();
  const roots = new Map<string, string | undefined>();
  for (const file of files) {
    if (!roots.has(path.dirname(file))) roots.set(path.dirname(file), repositoryOf(file));
  }
  for (const [root, members] of groupBy(files, (file) => roots.get(path.dirname(file)))) {
    if (root === undefined) continue;
    const args = ["check-attr", "-z", "--stdin", "linguist-generated", "linguist-vendored"];
    const fields = git(root, args, members.join("\0"));
    if (fields instanceof Error) continue;
    for (let at = 0; at < fields.length; at += 3) {
      const [file = "", name = "", value = ""] = fields.slice(at, at + 3);
      if (value === "unspecified") continue;
      const isSet = value !== "unset" && value !== "false";
      declared.set(file, { ...declared.get(file), [name.replace("linguist-", "")]: isSet });
    }
  }
  return declared;
}

/** Refuses to go on where a migration could not be told apart from other work, or undone. */
export function requireCleanTrees(files: string[]): void {
  const folders = new Map(files.map((file) => [path.dirname(file), file]));
  for (const root of new Set([...folders.values()].flatMap((file) => repositoryOf(file) ?? []))) {
    const status = git(root, [
      "status",
      "--porcelain",
      "-z",
      "--no-renames",
      "--untracked-files=all",
    ]);
    if (status instanceof Error) {
      throw new UsageError(
        `Cannot ask git for uncommitted changes in ${root}: ${status.message}\nPass --force to go on regardless.`,
      );
    }
    const changed = status
      .filter(
        (entry) =>
          !/^(\?\?|A | M|M )/.test(entry) || !isPartOfSetup(path.join(root, entry.slice(3))),
      )
      .map((entry) => entry.slice(3))
      .filter((name) => !name.split("/").includes("node_modules"));
    if (changed.length > 0) {
      const shown = changed.slice(0, 5).join(", ") + (changed.length > 5 ? ", ..." : "");
      throw new UsageError(
        `${root} has uncommitted changes (${shown}).\nCommit or stash them, or pass --force.`,
      );
    }
  }
}
