import assert from "node:assert/strict";
import { FLAG, Folder, tsconfig, typeScriptProject } from "../../support/folders";
import { compile } from "../../support/programs";

// Brackets reach a private field from another file, by a name that only the compiler can see.
const PEEK = (from) =>
  `import { Job } from "${from}";\nexport const peek = new Job()[\`\${"bu"}sy\` as const];\n`;
const OTHER = FLAG.replace("Job", "Other");

describe("the compiler's check", () => {
  it("backs out the rewrite that breaks another file, keeps the rest, and ignores old errors", () => {
    const folder = typeScriptProject({
      "src/job.ts": `${OTHER}${FLAG}export const old: number = "";\n`,
      "src/more.ts": FLAG,
      "src/peek.ts": PEEK("./job.js"),
    });
    const { status, backedOut } = folder.migrate();
    assert.deepEqual(
      [status, backedOut.map(({ file, line }) => [file, line])],
      [0, [["src/job.ts", 15]]],
    );
    assert.match(backedOut[0].reason, /TS7053/);
    assert.match(
      folder.read("src/job.ts"),
      /Other \{\n +@nonReentrant[^]*Job \{\n +private busy[^]*using _busy/,
    );
    assert.match(folder.read("src/more.ts"), /@nonReentrant/);
  });

  for (const [way, files] of Object.entries({
    "two imports": {
      "src/jobs.ts": 'export * from "./job.js";\n',
      "src/peek.ts": PEEK("./jobs.js"),
    },
    "a global": {
      "src/all.d.ts": 'declare const Job: typeof import("./job.js").Job;\n',
      "src/peek.ts": PEEK("").replace(/.*/, ""),
    },
    "an augmented module": {
      "src/box.ts": "export interface Box {}\n",
      "src/more.ts": `import type { Job } from "./job.js";\ndeclare module "./box.js" { interface Box { job: Job } }\n`,
      "src/peek.ts": PEEK("./box.js")
        .replace("{ Job }", "type { Box }")
        .replace("new Job()", "(box: Box) => box.job"),
    },
  })) {
    it(`backs out a rewrite that breaks a file by way of ${way}`, () => {
      const { backedOut } = typeScriptProject({ "src/job.ts": FLAG, ...files }).migrate();
      assert.deepEqual(
        backedOut.map(({ file }) => file),
        ["src/job.ts"],
      );
    });
  }

  it("backs out a rewrite with an error inside it, and says why the site is left", () => {
    const text = `declare const Custom: new (text: string) => Error;
export function f(g: () => void) { try { g(); } catch (e) { throw new Custom("a"); } }
export function h(g: () => void) { try { g(); } catch (e) { throw new Error("a"); } }\n`;
    const folder = typeScriptProject({
      "src/a.ts": text,
      "src/crosscut-runtime.ts": "export function withCause(error: Error): Error { return error; }",
    });
    const { left, migrated } = folder.migrate();
    assert.deepEqual([left.map(({ line }) => line), migrated.map(({ line }) => line)], [[2], [3]]);
    assert.match(left[0].reason, /backed out.*TS2554/);
    assert.doesNotMatch(folder.read("src/a.ts"), /withCause/);
  });

  it("covers the projects that refer to the migrated one, unbuilt", () => {
    const folder = new Folder({
      "package.json": { type: "module" },
      "tsconfig.json": { files: [], references: [{ path: "lib" }, { path: "app" }] },
      "base.json": `// shared\n${JSON.stringify({ compilerOptions: tsconfig({ composite: true }).compilerOptions })}`,
      "lib/tsconfig.json": '{ /* comment */ "extends": "../base.json", "include": ["src"], }',
      "lib/src/job.ts": FLAG + OTHER,
      "app/tsconfig.json": { extends: "../base.json", references: [{ path: "../lib" }] },
      "app/peek.ts": PEEK("../lib/src/job.js"),
    });
    const { backedOut, createdFiles } = folder.migrate("lib");
    assert.deepEqual(
      [backedOut.map(({ line }) => line), createdFiles],
      [[5], ["lib/src/crosscut-runtime.ts"]],
    );
    assert.equal(folder.read("lib/src/job.ts").match(/@nonReentrant/g).length, 1);
  });

  it("gives the rules types, and --no-typecheck skips both", () => {
    const folder = typeScriptProject({
      "src/errors.d.ts":
        "export declare class Api extends Error { constructor(text: string, options?: ErrorOptions); }",
      "src/a.ts":
        'import { Api } from "./errors.js";\nexport function f(g: () => void) { try { g(); } catch (e) { throw new Api("a"); } }\n',
    });
    assert.match(folder.migrate("--dry-run").diff, /new Api\("a", \{ cause: e \}\)/);
    assert.equal(folder.migrate("--dry-run", "--no-typecheck").diff, "");
  });

  it("blames no rewrite for an old error that depends on the order of the check", () => {
    // The compiler words only its first ten unknown names as "Did you mean".
    const folder = typeScriptProject({
      "src/a.ts": `const amount = 1;\n${"// @ts-expect-error\namuont;\n".repeat(12)}`,
      "src/job.ts": FLAG,
      "src/z.ts": "export const total = 1;\ntotla;\n",
    });
    const { backedOut, migrated } = folder.migrate();
    assert.deepEqual([backedOut, migrated.length], [[], 1]);
  });

  for (const [include, runtime] of [
    ["core", "core/crosscut-runtime.mjs"],
    ["core/**/*.js", "core/crosscut-runtime.js"],
  ]) {
    it(`writes a runtime that passes where the JavaScript in ${include} is checked`, () => {
      const folder = typeScriptProject({
        "tsconfig.json": tsconfig(
          { allowJs: true, checkJs: true, composite: true, outDir: "out" },
          { include: [include] },
        ),
        "core/a.js": `class Api extends Error { constructor() { super("a"); } }
export function f() { try { JSON.parse(""); } catch (e) { throw new Api(); } }\n`,
      });
      const { backedOut, createdFiles } = folder.migrate();
      assert.deepEqual([backedOut, createdFiles], [[], [runtime]]);
      const script =
        'import("./core/a.js").then(({ f }) => f()).catch((e) => console.log(e.cause.name))';
      assert.equal(folder.must(process.execPath, "-e", script), "SyntaxError\n");
    });
  }

  it("falls back on withCause where an older project compiles the file too", () => {
    const text =
      'export function f() { try { JSON.parse(""); } catch (e) { throw new Error("a"); } }\n';
    const folder = typeScriptProject({
      "src/a.ts": text,
      "old/tsconfig.json": tsconfig({ target: "es2020", lib: ["es2020"] }, { include: ["."] }),
      "old/b.ts": 'export { f } from "../src/a.js";\n',
    });
    const { backedOut, left } = folder.migrate();
    assert.deepEqual([backedOut.length, left], [1, []]);
    const thrown = (code) => {
      try {
        compile(code, [])({}).f();
      } catch ({ message, cause }) {
        return [message, cause?.name];
      }
    };
    assert.deepEqual(thrown(text), ["a", undefined]);
    assert.deepEqual(thrown(folder.read("src/a.ts")), ["a", "SyntaxError"]);
  });

  it("does not start on a tsconfig that it cannot read", () => {
    const { status, stderr } = typeScriptProject({
      "src/job.ts": FLAG,
      "tsconfig.json": "{ oops",
    }).crosscut("migrate");
    assert.equal(status, 2);
    assert.match(stderr, /tsconfig.json cannot be read[^]*--no-typecheck/);
  });
});
