import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ROOT } from "./programs";

export const CLI = path.join(ROOT, "dist/cli.js");
const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "crosscut test ")));
process.on("exit", () => fs.rmSync(base, { recursive: true, force: true }));

/** A real folder, outside this repository, with a space in its path. */
export class Folder {
  root = fs.mkdtempSync(path.join(base, "p"));

  constructor(files = {}) {
    this.write(files);
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      const isData = typeof content !== "string" && !Buffer.isBuffer(content);
      fs.writeFileSync(this.path(name), isData ? JSON.stringify(content) : content);
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  run(command, ...args) {
    const env = { ...process.env, NODE_OPTIONS: "", FORCE_COLOR: undefined, NO_COLOR: undefined };
    return spawnSync(command, args, { cwd: this.root, encoding: "utf8", maxBuffer: Infinity, env });
  }

  /** Runs a command that has to succeed, and returns what it printed. */
  must(command, ...args) {
    const { status, stdout, stderr } = this.run(command, ...args);
    if (status !== 0) {
      throw new Error(`${command} ${args.join(" ")} exited with ${status}\n${stdout}\n${stderr}`);
    }
    return stdout;
  }

  crosscut(...args) {
    return this.run(process.execPath, CLI, ...args);
  }

  /** The JSON report of a migration, with its exit code. */
  migrate(...args) {
    const { stdout, stderr, status } = this.crosscut("migrate", "--format", "json", ...args);
    if (!stdout) throw new Error(stderr);
    return { ...JSON.parse(stdout), status };
  }

  commit() {
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], {
        cwd: this.root,
        stdio: "pipe",
      });
    git("init");
    git("add", "--all");
    git("commit", "--message", "All files");
    return this;
  }
}

export function tsconfig(options = {}, rest = {}) {
  return {
    compilerOptions: {
      target: "es2022",
      lib: ["es2022"],
      module: "nodenext",
      strict: true,
      types: [],
      ...options,
    },
    include: ["src"],
    ...rest,
  };
}

export function typeScriptProject(files, options = {}) {
  return new Folder({
    "package.json": { type: "module" },
    "tsconfig.json": tsconfig(options),
    ...files,
  });
}

export const FLAG = `export class Job {
  private busy = false;

  run(work: () => void): void {
    if (this.busy) return;
    this.busy = true;
    work();
    this.busy = false;
  }
}
`;

export const RETHROW = `export function parse(text) {
  try {
    return JSON.parse(text);
  } catch (e) {
    throw new Error("bad");
  }
}
`;
export const RETHROWN = RETHROW.replace('"bad"', '"bad", { cause: e }');
