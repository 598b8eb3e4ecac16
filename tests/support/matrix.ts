import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Folder } from "./folders";
import { ROOT } from "./programs";

const PROJECTS = path.join(ROOT, "tests/e2e/projects");
const CACHE = path.join(fs.realpathSync(os.tmpdir()), "crosscut-matrix");
const KEPT = /^(node_modules|package-lock\.json|pnpm-lock\.yaml)$/;
const IGNORED = "node_modules\ndist\nout\n.next\n.angular\nnext-env.d.ts\n*.tsbuildinfo\n";

Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: "1", NG_CLI_ANALYTICS: "false" });

/** A fresh copy of a project, in a folder that keeps its dependencies from one run to the next. */
export class Project extends Folder {
  constructor(name) {
    super();
    this.root = path.join(CACHE, name);
    fs.mkdirSync(this.root, { recursive: true });
    for (const entry of fs.readdirSync(this.root).filter((file) => !KEPT.test(file))) {
      fs.rmSync(this.path(entry), { recursive: true });
    }
    fs.cpSync(path.join(PROJECTS, name), this.root, { recursive: true });
    this.write({ ".gitignore": IGNORED });
  }

  /** Adds files that several projects have in common. */
  add(parts, to = "src") {
    for (const part of parts) {
      const target = part.includes("/") ? path.join(to, path.basename(part)) : to;
      fs.cpSync(path.join(PROJECTS, "parts", part), this.path(target), { recursive: true });
    }
    return this;
  }

  edit(name, from, to) {
    const edited = this.read(name).replace(from, to);
    assert.notEqual(edited, this.read(name));
    return this.write({ [name]: edited });
  }

  withLegacyDecorators(tsconfig = "tsconfig.json") {
    return this.edit(tsconfig, '"strict"', '"experimentalDecorators": true, $&');
  }

  install() {
    this.must("npm", "install", "--prefer-offline", "--no-audit", "--no-fund");
    return this;
  }

  /** Runs a command, whose words hold no spaces. */
  sh(command) {
    const { status, stdout, stderr } = this.run(...command.split(" "));
    assert.equal(status, 0, `${command}\n${stdout}\n${stderr}`);
    return stdout + stderr;
  }
}

const PLANTED = /\b(notify|start|locked|upload|parse|save)\(.*\{$/;

/** The planted function that a line stands in. */
function siteAt(text, line) {
  const head = text.split("\n").slice(0, line);
  return head.map((one) => PLANTED.exec(one.replace(/\($/, "({"))?.[1]).findLast(Boolean);
}

function tracesOf(project, { build = [], run }) {
  for (const command of build) project.sh(command);
  return run.map((command) => {
    const output = project.sh(command);
    const trace = /TRACE (\{.*\})/.exec(output)?.[1];
    assert.ok(trace, `${command} printed no trace:\n${output}`);
    return JSON.parse(trace);
  });
}

function expectedTrace({ hasPage }, isMigrated) {
  const page = hasPage ? { requests: 1, disabled: !isMigrated } : {};
  const mended = { stuck: !isMigrated, hasCause: isMigrated };
  return { calls: 2, starts: 1, held: [true, false], ...mended, ...page };
}

/**
 * Builds and runs a project before and after a default `migrate`.
 * `run` lists the commands that print a trace: its tests, and what was built.
 */
export function migrates(title, spec) {
  const { create, decorators, using, hasPage, run, imports } = spec;
  describe(title, () => {
    let project;
    const everyRun = (isMigrated) => run.map(() => expectedTrace(spec, isMigrated));
    before(() => {
      project = create().commit();
    });

    it("shows the planted defects when it runs", () => {
      assert.deepEqual(tracesOf(project, spec), everyRun(false));
    });

    it("gets a report for each", () => {
      const results = JSON.parse(project.crosscut("check", "--quiet", "--format", "json").stdout);
      const reports = results.flatMap(({ filePath, messages }) =>
        messages.map(
          ({ line, ruleId }) => `${siteAt(fs.readFileSync(filePath, "utf8"), line)} ${ruleId}`,
        ),
      );
      assert.deepEqual(reports.sort(), [
        "parse crosscut/no-lost-stack",
        ...(hasPage ? ["save crosscut/no-stuck-flag"] : []),
        "upload crosscut/no-stuck-flag",
      ]);
    });

    it(`is migrated with ${decorators || "no"} decorators, and ${using ? "" : "no "}using`, () => {
      const { stdout } = project.crosscut("init");
      assert.match(stdout, new RegExp(`Decorators +${decorators ? `yes, ${decorators}` : "no"}`));
      const { migrated, backedOut, problems, changedFiles } = project.migrate();
      assert.deepEqual([backedOut, problems], [[], []]);
      const forms = Object.fromEntries(
        migrated.map(({ file, line, form }) => [
          siteAt(project.must("git", "show", `HEAD:${file}`), line),
          form,
        ]),
      );
      assert.deepEqual(
        {
          ...forms,
          notify: forms.notify === "decorator",
          locked: forms.locked === "using",
          upload: "upload" in forms,
          save: "save" in forms,
        },
        {
          notify: decorators !== false,
          start: "wrapper",
          locked: using,
          upload: true,
          parse: "cause",
          save: hasPage === true,
        },
      );
      const sites = project.read(changedFiles.find((file) => /\/sites\.[jt]s$/.test(file)));
      assert.equal(/["'](.*crosscut-runtime.*)["']/.exec(sites)?.[1], imports);
    });

    it("then builds and passes its tests, with the defects gone and all else the same", () => {
      assert.deepEqual(tracesOf(project, spec), everyRun(true));
      assert.equal(project.crosscut("check", "--quiet").status, 0);
    });
  });
}

/** What the projects with a page have in common. */
export function pageOf(name, bundle) {
  return {
    create: () => new Project(name).add(["sites", "page"]).install(),
    build: ["npm run build"],
    run: ["npm test", `node src/run-bundle.mjs ${bundle}`],
    hasPage: true,
    imports: "../../crosscut-runtime",
  };
}
