import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import type * as eslint from "eslint";
import { memoized } from "../syntax/collections";
import { type ImportReader, Source } from "../syntax/source";
import { aliasesOf } from "./config-files";

export type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".cjs"];
const SOURCE_FILE = /(?<!\.d)\.[cm]?[jt]sx?$/;
/** Anything larger is generated, and not worth the parse. */
const MAX_BYTES = 500_000;
const MAX_KEPT = 200;

/** Held weakly, because a parser can hold a whole program. */
const keptFor = memoized<object, Map<string, { text: string; source: Source | undefined }>>(
  () => new Map(),
);
const files = new WeakMap<Source, string>();

function isWorthReading(file: string): boolean {
  if (!SOURCE_FILE.test(file) || file.split(/[\\/]/).includes("node_modules")) return false;
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats?.isFile() === true && stats.size <= MAX_BYTES;
}

function resolve(importer: string, specifier: string): string | undefined {
  const bases = specifier.startsWith(".")
    ? [path.resolve(path.dirname(importer), specifier)]
    : aliasesOf(importer, specifier);
  return bases
    .flatMap((base) => [
      base.replace(/js(x?)$/, "ts$1"),
      base.replace(/js$/, "tsx"),
      base,
      ...EXTENSIONS.map((extension) => base + extension),
      ...EXTENSIONS.map((extension) => path.join(base, `index${extension}`)),
    ])
    .find(isWorthReading);
}

/** Parses a file as the linted one is parsed, but without type information. */
function parse({ languageOptions }: Context, file: string, text: string): Source | undefined {
  // Another host may run the rules without ESLint installed.
  const { Linter } = createRequire(__filename)("eslint") as typeof eslint;
  // With `project: false`, typescript-eslint would count this parse, and later lint the file without its project.
  const untyped = { project: null, projectService: false, programs: null };
  const parserOptions = { ...languageOptions.parserOptions, ...untyped };
  let source: Source | undefined;
  const create = ({ sourceCode }: Context): TSESLint.RuleListener =>
    (source = new Source(sourceCode)).listeners();
  const config = {
    files: [`**/*${path.extname(file)}`],
    languageOptions: { parser: languageOptions.parser, parserOptions },
    plugins: { own: { rules: { index: { create } } } },
    rules: { "own/index": "error" },
  };
  new Linter({ cwd: path.dirname(file) }).verify(text, config as unknown as eslint.Linter.Config, {
    filename: file,
    allowInlineConfig: false,
  });
  return source;
}

function read(context: Context, file: string): Source | undefined {
  const text = fs.readFileSync(file, "utf8");
  const kept = keptFor(context.languageOptions.parser ?? context);
  const known = kept.get(file);
  if (known?.text === text) return known.source;
  const source = parse(context, file, text);
  if (source) files.set(source, file);
  if (kept.size >= MAX_KEPT) kept.clear();
  kept.set(file, { text, source });
  return source;
}

function follow(context: Context, importer: Source, specifier: string): Source | undefined {
  try {
    const file = resolve(files.get(importer) ?? path.resolve(context.physicalFilename), specifier);
    return file === undefined ? undefined : read(context, file);
  } catch {
    // A file that cannot be read stays unknown code.
    return undefined;
  }
}

/** Reads the project's own files, by relative paths and by the aliases of tsconfig.json or jsconfig.json. */
export function importReader(context: Context): ImportReader {
  const importsOf = memoized<Source, Map<string, Source | undefined>>(() => new Map());
  return (importer, specifier) => {
    const imports = importsOf(importer);
    if (!imports.has(specifier)) imports.set(specifier, follow(context, importer, specifier));
    return imports.get(specifier);
  };
}
