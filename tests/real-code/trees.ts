// Unpacks commits into FOLDER/.trees, because the rules follow imports and so need a file's neighbours.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/;
const RESOLUTION = /^(package\.json|[tj]sconfig.*|pnpm-workspace\.yaml|\.gitattributes)$/;
/** ESLint would run it, and none of this code is meant to be run. */
const ESLINT_CONFIG = /^eslint\.config\./;

/** Something that a row needs is not there, which says nothing about the rules. */
export class Missing extends Error {}

interface Entry {
  blob: string;
  name: string;
}

function git(gitDir: string, args: string[], input?: string): Buffer {
  const result = spawnSync("git", ["--git-dir", gitDir, ...args], { input, maxBuffer: Infinity });
  if (result.error) throw result.error;
  if (result.status !== 0) throw new Missing(`git ${args.join(" ")} failed in ${gitDir}`);
  return result.stdout;
}

function gitDirOf(folder: string, repo: string): string {
  const clone = path.join(folder, repo);
  if (!fs.existsSync(clone)) throw new Missing(`no clone of ${repo}`);
  return fs.existsSync(path.join(clone, ".git")) ? path.join(clone, ".git") : clone;
}

function isNeeded(name: string): boolean {
  const base = path.basename(name);
  if (name.split("/").includes("..") || ESLINT_CONFIG.test(base)) return false;
  return SOURCE.test(base) || RESOLUTION.test(base);
}

function neededEntries(gitDir: string, commit: string): Entry[] {
  const listing = git(gitDir, ["ls-tree", "-r", "-z", commit]).toString();
  // Mode 100 leaves out symbolic links and submodules.
  return [...listing.matchAll(/(?<=^|\0)100\d+ blob (\w+)\t([^\0]+)/g)]
    .map(([, blob, name]) => ({ blob, name }))
    .filter(({ name }) => isNeeded(name));
}

function storeBlobs(gitDir: string, store: string, blobs: string[]): void {
  const output = git(gitDir, ["cat-file", "--batch"], blobs.map((blob) => `${blob}\n`).join(""));
  const draft = path.join(store, `draft-${process.pid}`);
  for (let at = 0; at < output.length;) {
    const headerEnd = output.indexOf("\n", at);
    const [blob, type, size] = output.toString("utf8", at, headerEnd).split(" ");
    at = headerEnd + 1;
    // A clone can lack its largest files.
    if (type === "missing") continue;
    fs.writeFileSync(draft, output.subarray(at, at + Number(size)), { mode: 0o444 });
    fs.renameSync(draft, path.join(store, blob));
    at += Number(size) + 1;
  }
}

/** The commits of one repository share most files, so each is written once and hard-linked. */
function unpack(gitDir: string, commit: string, tree: string): void {
  const store = path.join(path.dirname(tree), ".blobs");
  const isStored = (blob: string) => fs.existsSync(path.join(store, blob));
  const entries = neededEntries(gitDir, commit);
  fs.mkdirSync(store, { recursive: true });
  storeBlobs(
    gitDir,
    store,
    entries.map(({ blob }) => blob).filter((blob) => !isStored(blob)),
  );

  // A tree gets its name last, so that an interrupted or a parallel run never sees half of one.
  const draft = fs.mkdtempSync(path.join(store, "draft-"));
  for (const { blob, name } of entries.filter(({ blob }) => isStored(blob))) {
    fs.mkdirSync(path.dirname(path.join(draft, name)), { recursive: true });
    fs.linkSync(path.join(store, blob), path.join(draft, name));
  }
  if (fs.existsSync(tree)) fs.rmSync(draft, { recursive: true });
  else fs.renameSync(draft, tree);
}

function commitOf(gitDir: string, repo: string, revision: string): string {
  try {
    return git(gitDir, ["rev-parse", "--verify", `${revision}^{commit}`])
      .toString()
      .trim();
  } catch (error) {
    throw error instanceof Missing
      ? new Missing(`${repo} has no commit ${revision}`, { cause: error })
      : error;
  }
}

/** Gives the path of a repository's file at a revision, and unpacks its tree on first use. */
export type FileFinder = (repo: string, revision: string, name: string) => string;

export function fileFinder(folder: string): FileFinder {
  const commits = new Map<string, string>();
  return (repo, revision, name) => {
    const gitDir = gitDirOf(folder, repo);
    const commit = commits.get(revision) ?? commitOf(gitDir, repo, revision);
    commits.set(revision, commit);
    const tree = path.resolve(folder, ".trees", `${path.basename(repo)}-${commit}`);
    if (!fs.existsSync(tree)) {
      console.error(`Unpacking ${repo} at ${commit}`);
      unpack(gitDir, commit, tree);
    }
    const file = path.join(tree, name);
    if (!fs.existsSync(file)) throw new Missing(`${repo} has no ${name} at ${commit}`);
    return file;
  };
}
