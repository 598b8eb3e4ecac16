import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { TSESLint } from "@typescript-eslint/utils";
import type * as eslint from "eslint";
import { lazy, memoized } from "../syntax/collections";
import { type ImportReader, Source } from "../syntax/source";
import { resolveModule } from "./modules";

export type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;
type Language = Context["languageOptions"];

/** Anything larger is generated, and not worth the parse. */
const MAX_BYTES = 500_000;
/** A tree takes some fifty times the memory of its text. */
const MAX_KEPT_BYTES = 4_000_000;

/** The files read so far, the last used at the end. Held weakly, as a parser can hold a whole program. */
const keptFor = memoized<
  object,
  { bytes: number; files: Map<string, { text: string; source: Source | undefined }> }
>(() => ({ bytes: 0, files: new Map() }));

// eslint-disable-next-line @typescript-eslint/no-require-imports -- The build points this at the shipped parser, which is slow to load.
const ownParser = lazy(() => require("@typescript-eslint/parser") as object);

/** The parser of a component file reads markup, and has another one for its scripts. */
function scriptParser({ parser, parserOptions }: Language, linted: string): unknown {
  const inner = (parserOptions as { parser?: unknown } | undefined)?.parser;
  if (/\.[cm]?[jt]sx?$/.test(linted) && !inner) return parser;
  return inner instanceof Object && "parseForESLint" in inner ? inner : ownParser();
}

function parseWith(languageOptions: object, file: string, text: string): Source | undefined {
  // Another host may run the rules without ESLint installed.
  const { Linter } = createRequire(__filename)("eslint") as typeof eslint;
  let source: Source | undefined;
  const create = ({ sourceCode }: Context): TSESLint.RuleListener =>
    (source = new Source(sourceCode, undefined, file)).listeners();
  const config = {
    files: [`**/*${path.extname(file)}`],
    languageOptions,
    plugins: { own: { rules: { index: { create } } } },
    rules: { "own/index": "error" },
  };
  new Linter({ cwd: path.dirname(file) }).verify(text, config as unknown as eslint.Linter.Config, {
    filename: file,
    allowInlineConfig: false,
  });
  return source;
}

/** Parses a file where no rule is running. */
export function parseAlone(file: string, text: string): Source | undefined {
  return parseWith({ parser: ownParser() }, file, text);
}

/** Parses a file as the linted one is parsed, but without type information. */
function parse(context: Context, file: string, text: string): Source | undefined {
  const { languageOptions, physicalFilename } = context;
  // With `project: false`, typescript-eslint would count this parse, and later lint the file without its project.
  const untyped = { project: null, projectService: false, programs: null };
  const parserOptions = { ...languageOptions.parserOptions, ...untyped };
  const parser = scriptParser(languageOptions, physicalFilename);
  return (
    parseWith({ parser, parserOptions }, file, text) ??
    parseWith({ parser: ownParser(), parserOptions: untyped }, file, text)
  );
}

function read(context: Context, file: string): Source | undefined {
  if (fs.statSync(file).size > MAX_BYTES) return undefined;
  const text = fs.readFileSync(file, "utf8");
  const kept = keptFor(context.languageOptions.parser ?? context);
  const known = kept.files.get(file);
  const source = known?.text === text ? known.source : parse(context, file, text);
  kept.files.delete(file);
  kept.files.set(file, { text, source });
  kept.bytes += text.length - (known?.text.length ?? 0);
  for (const [oldest, entry] of kept.files) {
    if (kept.bytes <= MAX_KEPT_BYTES) break;
    kept.files.delete(oldest);
    kept.bytes -= entry.text.length;
  }
  return source;
}

/** Reads the project's own files, each once for a linted file. */
export function importReader(context: Context): ImportReader {
  const sources = new Map<string, Source | undefined>();
  return (importer, specifier) => {
    const file = resolveModule(importer.file, specifier);
    if (file === undefined || sources.has(file)) return file ? sources.get(file) : undefined;
    // The command's first look has no parser, and takes an error as the call for a full run.
    if (!("languageOptions" in context)) throw new Error(`${file} has to be read`);
    try {
      sources.set(file, read(context, file));
    } catch {
      // A file that cannot be read stays unknown code.
      sources.set(file, undefined);
    }
    return sources.get(file);
  };
}
