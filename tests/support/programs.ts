import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { migrateText } from "../../codemods/migration";
import { DEFAULT_CODEMODS } from "../../rules/codemod-names";
import * as runtime from "../../runtime";

export const ROOT = path.join(__dirname, "../..");
export const SETTINGS = { runtime: "crosscut-runtime", decorators: "standard", using: true };

/** Migrates a text as the codemods do, in a project that can compile everything. */
export function migrated(
  text,
  {
    settings = {},
    rules = {},
    codemods = DEFAULT_CODEMODS,
    name = "input.ts",
    suggestions = undefined,
  } = {},
) {
  const config = { namespace: "crosscut", rules, settings: { ...SETTINGS, ...settings } };
  return migrateText({ file: path.join(ROOT, "rules", name), text, config, codemods, suggestions });
}

/** Compiles a module once. The result runs it afresh with the given globals, and gives its exports. */
export function compile(text, globalNames, compilerOptions = {}) {
  const { outputText } = ts.transpileModule(text, {
    compilerOptions: { target: "es2022", module: "commonjs", ...compilerOptions },
  });
  const run = new Function("exports", "require", ...globalNames, outputText);
  return (globals, modules = {}) => {
    const exports = {};
    run(
      exports,
      (name) =>
        modules[name] ?? (name.startsWith("node:") ? process.getBuiltinModule(name) : runtime),
      ...globalNames.map((name) => globals[name]),
    );
    return exports;
  };
}

const STRICTEST = {
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  noImplicitOverride: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  exactOptionalPropertyTypes: true,
};
const parsedLibraries = new Map();

/** The compiler's errors in a module that may import the runtime, and in the runtime. */
export function typeErrors(text, extraOptions = {}) {
  const { options } = ts.convertCompilerOptionsFromJson(
    {
      ...STRICTEST,
      target: "es2022",
      lib: ["es2022"],
      module: "preserve",
      types: [],
      paths: { "crosscut-runtime": ["/runtime.ts"] },
      ...extraOptions,
    },
    "/",
  );
  const files = {
    "/input.ts": text,
    "/runtime.ts": fs.readFileSync(path.join(ROOT, "runtime.ts"), "utf8"),
  };
  const disk = ts.createCompilerHost(options);
  const getSourceFile = (name, format) => {
    if (name in files) return ts.createSourceFile(name, files[name], format);
    if (!parsedLibraries.has(name)) parsedLibraries.set(name, disk.getSourceFile(name, format));
    return parsedLibraries.get(name);
  };
  const host = {
    ...disk,
    getSourceFile,
    fileExists: (name) => name in files || disk.fileExists(name),
  };
  const program = ts.createProgram(Object.keys(files), options, host);
  return Object.keys(files)
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map(
      ({ file, start, messageText }) =>
        `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1} ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
}
