import fs from "node:fs";
import path from "node:path";
import { groupBy } from "../../rules/syntax/collections";
import { Folder } from "../support/folders";
import { ROOT } from "../support/programs";

/** The folders of programs, each with what `migrate` needs to be told for them. */
const SETS = { samples: [], everyday: [], aspects: ["--only", "cache,timing,checks"] };
export const RUNTIME = "crosscut-runtime";

const STRICT = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  skipLibCheck: true,
  types: ["node"],
  typeRoots: [path.join(ROOT, "node_modules/@types")],
};

export const MODES = {
  standard: { type: "module", compilerOptions: STRICT },
  legacy: {
    type: "commonjs",
    compilerOptions: { ...STRICT, experimentalDecorators: true, emitDecoratorMetadata: true },
  },
  javascript: { type: "commonjs" },
};

/** The texts in a folder, by their paths inside it. */
export function filesIn(folder) {
  return Object.fromEntries(
    fs
      .readdirSync(folder, { recursive: true })
      .sort()
      .filter((name) => fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]),
  );
}

/** Each program whose name matches, once for each mode that it runs in. */
export function programsNamed(pattern) {
  return Object.keys(SETS)
    .flatMap((set) =>
      fs
        .readdirSync(path.join(__dirname, set), { withFileTypes: true })
        .map((entry) => ({ set, entry })),
    )
    .filter(({ entry }) => pattern.test(entry.name))
    .flatMap(({ set, entry }) => {
      const at = path.join(__dirname, set, entry.name);
      const { name, ext } = path.parse(at);
      const files = entry.isDirectory()
        ? filesIn(at)
        : { [`main${ext}`]: fs.readFileSync(at, "utf8") };
      const modes = "main.ts" in files ? ["standard", "legacy"] : ["javascript"];
      return modes.map((mode) => ({ set, name, mode, files }));
    });
}

/** The files of a program as a package of its own, so that no rule takes another program for a part of it. */
export function packaged({ mode, files }) {
  return { "package.json": JSON.stringify({ type: MODES[mode].type }), ...files };
}

export function writeUnder(folder, home, files) {
  for (const [name, text] of Object.entries(files)) folder.write({ [path.join(home, name)]: text });
}

/** A folder in which the TypeScript programs of a mode share one tsconfig and one runtime. */
export function workspace() {
  const folder = new Folder();
  fs.mkdirSync(folder.path("node_modules"));
  fs.symlinkSync(
    path.join(ROOT, "node_modules/rxjs"),
    folder.path("node_modules/rxjs"),
    "junction",
  );
  for (const [mode, { type, compilerOptions }] of Object.entries(MODES)) {
    if (!compilerOptions) continue;
    writeUnder(folder, mode, {
      "package.json": { type },
      "tsconfig.json": { compilerOptions },
      [`${RUNTIME}.ts`]: fs.readFileSync(path.join(ROOT, "dist/templates/runtime.ts.txt"), "utf8"),
    });
  }
  return folder;
}

/** Migrates all the programs, in one run for those that need the same codemods, and gives the files of each. */
export function migrateAll(programs, flags) {
  const folder = workspace();
  const homeOf = ({ mode, name }) => path.join(mode, name);
  for (const program of programs) writeUnder(folder, homeOf(program), packaged(program));
  for (const alike of groupBy(programs, ({ set }) => SETS[set].join(" ")).values()) {
    const { status, stdout, stderr } = folder.crosscut(
      "migrate",
      ...alike.map(homeOf),
      "--force",
      `--runtime=./${RUNTIME}`,
      ...SETS[alike[0].set],
      ...flags,
    );
    if (status !== 0) throw new Error(`migrate ${flags.join(" ")} failed\n${stdout}\n${stderr}`);
  }
  return programs.map((program) => filesIn(folder.path(homeOf(program))));
}
