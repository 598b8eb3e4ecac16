import { spawnSync } from "node:child_process";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { builtinRules } from "eslint/use-at-your-own-risk";
import ts from "typescript";
import { MODES, RUNTIME, workspace, writeUnder } from "./workspace";

/** Compiles all the versions of one mode as one program, and gives the errors of each. */
function compile(folder, mode, versions) {
  const { compilerOptions } = MODES[mode];
  if (!compilerOptions || versions.length === 0) return versions.map(() => []);
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, folder.root);
  const sourcesOf = ({ home, files }) =>
    Object.keys(files)
      .filter((name) => /\.[cm]?tsx?$/.test(name))
      .map((name) => folder.path(path.join(home, name)));
  const runtime = folder.path(path.join(mode, `${RUNTIME}.ts`));
  const program = ts.createProgram([runtime, ...versions.flatMap(sourcesOf)], options);
  program.emit(program.getSourceFile(runtime));
  return versions.map((version) =>
    sourcesOf(version).flatMap((name) => {
      const file = program.getSourceFile(name);
      const errors = [
        ...program.getSyntacticDiagnostics(file),
        ...program.getSemanticDiagnostics(file),
      ];
      program.emit(file);
      return errors.map(({ code }) => `${path.basename(name)}: TS${code}`);
    }),
  );
}

/** The errors of the core rules that a file switches off for some of its lines. */
function lintErrors(text) {
  const named = [...text.matchAll(/eslint-disable(?:-next)?-line ([\w, -]+)/g)]
    .flatMap(([, list]) => list.split(/[, ]+/))
    .filter((name) => builtinRules.has(name));
  if (named.length === 0) return [];
  const rules = Object.fromEntries(named.map((name) => [name, "error"]));
  return new Linter()
    .verify(text, { languageOptions: { parser }, rules })
    .flatMap(({ ruleId }) => ruleId ?? []);
}

function run(cwd) {
  const env = { ...process.env, NODE_OPTIONS: "" };
  const options = { cwd, env, encoding: "utf8", timeout: 20_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ["main.js"], options);
  // The frames and the quoted line of an uncaught error move with any rewrite.
  const crash = /^\w*Error\b.*/m.exec(stderr)?.[0] ?? "";
  return { status, stdout, stderr: status === 0 ? stderr : crash };
}

/** For each version of a program: its compiler and lint errors, and what it does when it runs. */
export function observeAll(versions) {
  const folder = workspace();
  const placed = versions.map((version, index) => ({
    ...version,
    home: path.join(version.mode, String(index)),
    version,
  }));
  for (const { home, files } of placed) writeUnder(folder, home, files);
  const seen = new Map();
  for (const mode of Object.keys(MODES)) {
    const own = placed.filter((version) => version.mode === mode);
    for (const [index, errors] of compile(folder, mode, own).entries()) {
      const { version, home, files } = own[index];
      seen.set(version, {
        errors: [...errors, ...Object.values(files).flatMap(lintErrors)],
        behaviour: run(folder.path(home)),
      });
    }
  }
  return seen;
}
