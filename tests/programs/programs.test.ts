// See README.md beside this file.
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { observeAll } from "./observe";
import { RUNTIME, migrateAll, packaged, programsNamed } from "./workspace";

const { PROGRAMS = "", MIGRATIONS = "" } = process.env;
const FLAGS = [[], ["--no-typecheck"], ["--strict"], ["--strict", "--no-typecheck"]].filter(
  (flags) => new RegExp(MIGRATIONS).test(flags.join(" ")),
);
const programs = programsNamed(new RegExp(PROGRAMS));
if (programs.length === 0) throw new Error(`No program matches PROGRAMS=${PROGRAMS}`);
if (FLAGS.length === 0) throw new Error(`No migration matches MIGRATIONS=${MIGRATIONS}`);

/** For each program, the original and each different text that a migration makes of it. */
function versionsOfAll() {
  const versions = programs.map((program) => [{ mode: program.mode, files: packaged(program) }]);
  for (const flags of FLAGS) {
    // To save time, only the samples also get one flag without the other.
    const chosen = programs.filter(({ set }) => set === "samples" || flags.length !== 1);
    for (const [index, files] of migrateAll(chosen, flags).entries()) {
      const known = versions[programs.indexOf(chosen[index])];
      if (known.some((version) => isDeepStrictEqual(version.files, files))) continue;
      known.push({ mode: chosen[index].mode, files, flags });
    }
  }
  return versions;
}

function withoutOld(errors, old) {
  const left = [...old];
  return errors.filter((error) => !left.includes(error) || !left.splice(left.indexOf(error), 1));
}

function describeVersion({ flags, files }) {
  const own = Object.entries(files).filter(([name]) => !/^(package|crosscut-runtime)\./.test(name));
  return `after migrate ${flags.join(" ")}\n${own.map(([, text]) => text).join("\n")}`;
}

describe("a migrated program", () => {
  let versions, seen;
  before(function () {
    this.timeout(900_000);
    versions = versionsOfAll();
    // What no migration has touched cannot have changed, and need not run.
    seen = observeAll(versions.filter(({ length }) => length > 1).flat());
  });

  for (const [index, { name, mode }] of programs.entries()) {
    it(`behaves as before: ${name} (${mode})`, () => {
      const [original, ...results] = versions[index];
      for (const result of results) {
        const [before, after] = [seen.get(original), seen.get(result)];
        assert.notEqual(before.behaviour.stdout, "", "the program prints nothing");
        assert.deepEqual(
          { ...after.behaviour, errors: withoutOld(after.errors, before.errors) },
          { ...before.behaviour, errors: [] },
          describeVersion(result),
        );
      }
    });
  }

  if (PROGRAMS === "") {
    it("has been rewritten to use the runtime, for some program of each TypeScript mode", () => {
      const using = versions.flat().filter(({ files }) => files["main.ts"]?.includes(RUNTIME));
      assert.deepEqual(new Set(using.map(({ mode }) => mode)), new Set(["standard", "legacy"]));
    });
  }
});
