import assert from "node:assert/strict";
import { migrateText } from "../../codemods/migration";
import { Folder } from "./folders";
import { SETTINGS, compile, migrated, typeErrors } from "./programs";

const CODEMODS = ["reentry", "once", "guards"];
const MODES = {
  standard: { settings: { decorators: "standard" } },
  legacy: { settings: { decorators: "legacy" }, compilerOptions: { experimentalDecorators: true } },
  none: { settings: { decorators: false } },
};

/** What a module's `main` logs. */
export async function logOf(text, compilerOptions) {
  const lines = [];
  const log = (...values) => void lines.push(values);
  const module = { exports: {} };
  const exported = compile(text, ["log", "module"], compilerOptions)({ log, module });
  await (exported.main ?? module.exports.main)();
  return lines;
}

/**
 * One test for each program and decorator mode: once migrated it holds the expected text, logs what
 * it did before and, unless it is JavaScript, compiles.
 */
export function migratesAlike(
  title,
  programs,
  { modes = ["standard", "legacy"], name = "input.ts", codemods = CODEMODS } = {},
) {
  describe(title, () => {
    for (const mode of modes) {
      const { settings, compilerOptions } = MODES[mode];
      const migrate = (text) =>
        migrated(text, { name, codemods, settings: { ...settings, using: false } });
      for (const [shape, [text, ...expected]] of Object.entries(programs)) {
        it(`${shape} (${mode})`, async () => {
          const after = migrate(text);
          assert.deepEqual(after.left, []);
          for (const part of expected) {
            assert.ok(after.text.includes(part), `${part}\n\n${after.text}`);
          }
          const before = await logOf(text, compilerOptions);
          assert.notDeepEqual(before, []);
          assert.deepEqual(await logOf(after.text, compilerOptions), before);
        });
      }
      if (!name.endsWith(".ts")) continue;
      it(`compiles (${mode})`, () => {
        const texts = Object.values(programs).map(([text]) => migrate(text).text);
        const imports = texts.flatMap(
          (text) => /^import \{ (.*) \}/m.exec(text)?.[1].split(", ") ?? [],
        );
        const spaces = texts.map(
          (text, index) => `export namespace N${index} {\n${text.replace(/^import .*/m, "")}\n}`,
        );
        const head = `import { ${[...new Set(imports)].join(", ")} } from "crosscut-runtime";\ndeclare function log(...values: unknown[]): void;`;
        assert.deepEqual(typeErrors([head, ...spaces].join("\n"), compilerOptions), []);
      });
    }
  });
}

/** Migrates `src/main.ts` or `src/main.js` of a project on disk, where the rules can see its other files. */
export function migratedAmong(files, settings = {}, codemods = CODEMODS) {
  const folder = new Folder({ "package.json": {}, ...files });
  const main = Object.keys(files).find((name) => name.startsWith("src/main."));
  const config = {
    namespace: "crosscut",
    rules: {},
    settings: { ...SETTINGS, using: false, ...settings },
  };
  return migrateText({ file: folder.path(main), text: files[main], config, codemods });
}

/** One test for each text or project: no site is rewritten, and the reason is the given one. */
export function leavesAlone(
  title,
  cases,
  { name = "input.ts", settings = {}, codemods = CODEMODS } = {},
) {
  describe(title, () => {
    for (const [shape, [input, reason]] of Object.entries(cases)) {
      it(shape, () => {
        const { applied, left } =
          typeof input === "string"
            ? migrated(input, { name, codemods, settings: { using: false, ...settings } })
            : migratedAmong(input, settings, codemods);
        assert.deepEqual(applied, []);
        assert.match(left[0]?.reason ?? "no site", reason);
      });
    }
  });
}
