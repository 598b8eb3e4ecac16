import assert from "node:assert/strict";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { CLI, FLAG, Folder, RETHROW, RETHROWN, typeScriptProject } from "../../support/folders";
import { ROOT } from "../../support/programs";

const PLUGIN = pathToFileURL(`${ROOT}/dist/index.js`).href;

describe("crosscut migrate loses nothing", () => {
  it("refuses uncommitted changes, unless forced or dry", () => {
    const folder = new Folder({ "a.js": RETHROW }).commit().write({ "notes.txt": "" });
    const { status, stderr } = folder.crosscut("migrate");
    assert.deepEqual([status, folder.read("a.js")], [2, RETHROW]);
    assert.match(stderr, /uncommitted changes \(notes.txt\)[^]*--force/);
    assert.deepEqual([folder.migrate("--dry-run").status, folder.read("a.js")], [0, RETHROW]);
    assert.deepEqual([folder.migrate("--force").status, folder.read("a.js")], [0, RETHROWN]);
  });

  it("does not count the output of init", () => {
    const folder = typeScriptProject({ "src/job.ts": FLAG }).commit();
    folder.crosscut("init");
    assert.deepEqual(folder.migrate().changedFiles, ["src/job.ts"]);
  });

  it("keeps an edited runtime, and says what it lacks", () => {
    const folder = typeScriptProject({
      "src/job.ts": FLAG,
      "src/crosscut-runtime.ts": "export const mine = 1;\n",
    });
    assert.match(
      folder.migrate().left[0].reason,
      /crosscut-runtime.ts does not export nonReentrant/,
    );
    assert.equal(folder.read("src/crosscut-runtime.ts"), "export const mine = 1;\n");
  });

  it("leaves each file whole, and no import without its runtime, when a write fails", () => {
    const large = RETHROW + "// filler\n".repeat(1000);
    const folder = typeScriptProject({
      "src/job.ts": FLAG,
      "large.js": large,
      "small.js": RETHROW,
    });
    // With this limit a write fails after a few kilobytes, as on a full disk.
    const { status, stdout } = folder.run(
      "sh",
      "-c",
      'trap "" XFSZ; ulimit -f 4; exec "$@"',
      "sh",
      process.execPath,
      CLI,
      "migrate",
    );
    assert.equal(status, 1);
    assert.match(stdout, /large\.js +EFBIG/);
    assert.deepEqual(
      ["src/job.ts", "large.js", "small.js"].map((name) => folder.read(name)),
      [FLAG, large, RETHROWN],
    );
    assert.deepEqual(fs.readdirSync(folder.path("src")), ["job.ts"]);
  });
});

describe("crosscut migrate explains itself", () => {
  it("prints a patch that git applies, with the result of a real run", () => {
    const files = {
      "src/a job.ts": `\uFEFF${FLAG.replaceAll("\n", "\r\n")}`,
      "src/é.js": RETHROW.trimEnd(),
    };
    const [patched, real] = [typeScriptProject(files).commit(), typeScriptProject(files)];
    patched
      .write({ "all.patch": patched.crosscut("migrate", "--dry-run").stdout })
      .must("git", "apply", "all.patch");
    real.migrate();
    for (const name of [...Object.keys(files), "src/crosscut-runtime.ts"]) {
      assert.equal(patched.read(name), real.read(name));
    }
    assert.match(real.read("src/a job.ts"), /^\uFEFFimport[^]*@nonReentrant\r\n/);
  });

  it("counts by codemod, and lists what it left at its original line", () => {
    const folder = new Folder({
      "a.js": `${RETHROW}export function f(e) { try { g(); } catch (e) {\nthrow e.message; } }\n`,
    });
    const { stdout } = folder.crosscut("migrate", "--only", "rethrow");
    assert.match(stdout, /a\.js:9 +only a suggestion: .*\n[^]*rethrow +1 migrated +1 left/);
    assert.doesNotMatch(stdout, /reentry/);
  });

  it("shows colour and progress on a terminal only", function () {
    const folder = new Folder({ "a.js": RETHROW });
    const piped = folder.crosscut("migrate", "--dry-run");
    assert.ok(!(piped.stdout + piped.stderr).includes("\x1b"));
    const { stdout, error } = folder.run(
      "script",
      "-qec",
      `"${process.execPath}" "${CLI}" migrate --dry-run`,
      "/dev/null",
    );
    if (error || process.platform !== "linux") this.skip();
    assert.ok(stdout.includes("\x1b[32m+") && stdout.includes("Migrating 1/1"), stdout);
  });
});

describe("crosscut migrate agrees with the editor", () => {
  it("honours disable comments, and passes over other plugins' directives", () => {
    const disabled = RETHROW.replace(
      '"bad");',
      '"bad"); // eslint-disable-line crosscut/no-lost-stack',
    );
    const folder = new Folder({
      "a.js": disabled,
      "b.js": `/* eslint other/rule: 2 */ // eslint-disable-line react/x\n${RETHROW}`,
    });
    const { status, changedFiles, left } = folder.migrate();
    assert.deepEqual([status, changedFiles, left], [0, ["b.js"], []]);
  });

  it("takes options, settings, ignores and the prefix from the config, and flags over them", () => {
    const folder = typeScriptProject({
      "eslint.config.js": `import cc from "${PLUGIN}";
        export default [{ ignores: ["old/"] }, { plugins: { cc }, settings: { crosscut: { decorators: false, runtime: "./src/util/rt" } },
          rules: { "cc/no-lost-stack": ["error", { ignore: ["Error"] }] } }, { files: ["src/off.ts"], rules: { "cc/no-reentry-flag": 0, "cc/no-stuck-flag": 0 } }];`,
      "old/a.js": RETHROW.replace("Error", "TypeError"),
      "src/a.js": RETHROW,
      "src/job.ts": FLAG,
      "src/off.ts": FLAG,
    });
    assert.match(folder.migrate("--dry-run", "--decorators", "standard").diff, /\+ +@nonReentrant/);
    const { changedFiles, createdFiles } = folder.migrate();
    assert.deepEqual([changedFiles, createdFiles], [["src/job.ts"], ["src/util/rt.ts"]]);
    assert.match(folder.read("src/job.ts"), /from "\.\/util\/rt\.js"[^]*using _busy/);
  });

  it("stops for a config that cannot be loaded, where check only warns", () => {
    const ours = new Folder({
      "a.js": RETHROW,
      "eslint.config.mjs": "export default [{ settings: { crosscut: { using: 1 } } }];",
    }).crosscut("migrate");
    assert.equal(ours.status, 2);
    assert.match(
      ours.stderr,
      /eslint.config.mjs cannot be used: settings.crosscut.using must be true or false/,
    );
    const other = new Folder({ "a.js": RETHROW, "eslint.config.mjs": "import 'absent';" });
    const { status, stderr } = other.crosscut("migrate");
    assert.deepEqual([status, other.read("a.js")], [2, RETHROW]);
    assert.match(stderr, /absent[^]*--no-config/);
    assert.match(other.crosscut("check").stderr, /warning: .*absent/);
  });

  it("runs no config under --no-config", () => {
    const folder = new Folder({
      "a.js": RETHROW,
      "eslint.config.cjs": `require("fs").writeFileSync("ran", ""); module.exports = [{ ignores: ["a.js"] }];`,
    });
    assert.equal(folder.crosscut("check", "--no-config").status, 1);
    assert.deepEqual(folder.migrate("--no-config").changedFiles, ["a.js"]);
    assert.ok(!folder.has("ran"));
  });
});

describe("crosscut migrate takes files as they are saved", () => {
  it("in every extension, with all other bytes and the mode kept", () => {
    const head = "#!/usr/bin/env node\n'use client'\n// naïve 🙂\n";
    const bodies = Object.fromEntries(
      ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"].map((ending) => [
        `a.${ending}`,
        /x|^js/.test(ending) ? "const view = <p />\n" : "",
      ]),
    );
    const folder = new Folder(
      Object.fromEntries(Object.entries(bodies).map(([name, jsx]) => [name, head + RETHROW + jsx])),
    );
    fs.chmodSync(folder.path("a.js"), 0o751);
    // The first line makes each a script, where the stakes are low.
    assert.equal(folder.migrate("--strict").status, 0);
    for (const [name, jsx] of Object.entries(bodies)) {
      assert.equal(folder.read(name), head + RETHROWN + jsx);
    }
    assert.equal(fs.statSync(folder.path("a.js")).mode & 0o777, 0o751);
  });

  it("and leaves other encodings untouched, naming the cause", () => {
    const files = {
      "latin.js": Buffer.from(`// é\n${RETHROW}`, "latin1"),
      "wide.js": Buffer.from(`\uFEFF${RETHROW}`, "utf16le"),
    };
    const folder = new Folder(files);
    const { status, problems } = folder.migrate();
    assert.equal(status, 1);
    assert.match(problems.map(({ message }) => message).join(), /legacy code page.*UTF-16/);
    for (const [name, bytes] of Object.entries(files)) {
      assert.deepEqual(fs.readFileSync(folder.path(name)), bytes);
    }
  });
});

describe("crosscut migrate stays in bounds", () => {
  for (const isRepository of [true, false]) {
    it(`skips dependencies, declarations, ignored files and links ${isRepository ? "in" : "outside"} a repository`, () => {
      const outside = new Folder({ "a.js": RETHROW });
      const folder = new Folder({
        ".gitignore": "gen/*\n!gen/keep.js\n",
        "node_modules/a/a.js": RETHROW,
        "a.d.ts": RETHROW,
        "a.min.js": RETHROW,
        "gen/a.js": RETHROW,
        "gen/keep.js": RETHROW,
      });
      fs.symlinkSync(outside.root, folder.path("folder"));
      fs.symlinkSync(outside.path("a.js"), folder.path("link.js"));
      if (isRepository) folder.commit();
      assert.deepEqual(folder.migrate().changedFiles, ["gen/keep.js"]);
      assert.equal(folder.crosscut("migrate", "--force", "folder/a.js").status, 2);
      assert.equal(outside.read("a.js"), RETHROW);
    });
  }

  it("names each file that it cannot process, and does the others", () => {
    const folder = new Folder({
      "a.js": RETHROW,
      "broken.js": "\nlet = = 1",
      "deep.js": "[".repeat(5000) + "]".repeat(5000),
      "huge.js": "a;\n".repeat(800_000),
    });
    const { status, stdout } = folder.crosscut("migrate");
    assert.deepEqual([status, folder.read("a.js")], [1, RETHROWN]);
    assert.match(
      stdout,
      /broken\.js:2:\d+ +Parsing error.*\n +deep\.js +skipped: nested more than 400.*\n +huge\.js +skipped: larger than 2 MiB/,
    );
  });

  it("finishes a file with 200 sites in one run", () => {
    const sites = Array.from(
      { length: 200 },
      (_, n) =>
        `  private b${n} = false;\n  m${n}(f: () => void) {\n    if (this.b${n}) return;\n    this.b${n} = true;\n    f();\n    this.b${n} = false;\n  }\n`,
    );
    const folder = typeScriptProject({ "src/a.ts": `export class A {\n${sites.join("")}}\n` });
    assert.deepEqual(folder.migrate().codemods.reentry, { migrated: 200, left: 0 });
    assert.equal(folder.read("src/a.ts").match(/@nonReentrant/g).length, 200);
    assert.deepEqual(folder.migrate().changedFiles, []);
  });

  it("passes over clean files in a large tree, and still names those that it cannot process", () => {
    const clean = `// ${"x".repeat(100_000)}\nexport const a = 1;\n`;
    const files = Object.fromEntries(Array.from({ length: 8 }, (_, n) => [`clean${n}.js`, clean]));
    const [broken, endless] = ["class {{", `x = ${"!".repeat(400_000)}1;`];
    for (const odd of [{ "broken.js": broken }, { "endless.js": endless }]) {
      const folder = new Folder({ ...files, ...odd, "site.js": RETHROW });
      const { changedFiles, problems } = JSON.parse(
        folder.crosscut("migrate", "--force", "--format=json").stdout,
      );
      assert.deepEqual(
        [changedFiles, problems.map(({ file }) => file)],
        [["site.js"], Object.keys(odd)],
      );
    }
  });

  it("gives the same result when the work is spread over threads", () => {
    const filler = `// ${"x".repeat(100_000)}\n`;
    const folder = new Folder(
      Object.fromEntries(
        Array.from({ length: 30 }, (_, n) => [`${n}.js`, `${filler}// ${n}\n${RETHROW}`]),
      ),
    );
    folder.migrate();
    for (let n = 0; n < 30; n++) {
      assert.equal(folder.read(`${n}.js`), `${filler}// ${n}\n${RETHROWN}`);
    }
  });
});
