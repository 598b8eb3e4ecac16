import fs from "node:fs";
import path from "node:path";
import type * as typescriptParser from "@typescript-eslint/parser";
import type { TSESLint } from "@typescript-eslint/utils";
import type * as eslint from "eslint";
import { lazy } from "../syntax/collections";
import { wholeEslint } from "../syntax/eslint-parts";
import { type Parsed, parseFast } from "../syntax/fast-parser";
import { type ImportReader, Source } from "../syntax/source";
import { heldStillSince } from "./config-files";
import { stampFrom } from "./disk";
import { resolveModule } from "./modules";

export type Context = Readonly<TSESLint.RuleContext<string, readonly unknown[]>>;
type Language = Partial<Context["languageOptions"]>;
/** The command runs the rules without a parser of ESLint's. */
type Host = Pick<Context, "physicalFilename"> & { languageOptions?: Language };

/** Anything larger is generated, and not worth the parse. */
const MAX_BYTES = 500_000;
/** A tree takes some fifty times the memory of its text. */
const MAX_KEPT_BYTES = 2_000_000;

/** The files read so far, the last used at the end. */
const kept = {
  bytes: 0,
  files: new Map<
    string,
    { stamp: string; text: string; parsed: Parsed | undefined; source: Source | undefined }
  >(),
};

export const fullParser = lazy(
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- The build points this at the shipped parser, which is slow to load.
  () => require("@typescript-eslint/parser") as typeof typescriptParser,
);

/** The parser of a component file reads markup, and has another one for its scripts. */
function scriptParser({ parser, parserOptions }: Language, linted: string): unknown {
  const inner = (parserOptions as { parser?: unknown } | undefined)?.parser;
  if (/\.[cm]?[jt]sx?$/.test(linted) && !inner) return parser;
  return inner instanceof Object && "parseForESLint" in inner ? inner : fullParser();
}

function parseWith(languageOptions: object, file: string, text: string): Source | undefined {
  const { Linter } = wholeEslint();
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

/** The tree of a text that has been read as an import. */
export function parsedAsImport(file: string, text: string): Parsed | undefined {
  const known = kept.files.get(file);
  return known?.text === text ? known.parsed : undefined;
}

const parseQuickly = (file: string, text: string): Parsed | undefined =>
  parseFast(file, text.replace(/^\uFEFF/, ""));

function indexed(file: string, parsed: Parsed | undefined): Source | undefined {
  if (!parsed) return undefined;
  const source = new Source(parsed.code, undefined, file);
  parsed.walk(source.listeners());
  return source;
}

/** Parses a file where no rule is running. */
export function parseAlone(file: string, text: string): Source | undefined {
  return indexed(file, parseQuickly(file, text)) ?? parseWith({ parser: fullParser() }, file, text);
}

/** Parses a file as the linted one is parsed, but without type information. */
function parseAlike(context: Context, file: string, text: string): Source | undefined {
  const { languageOptions = {}, physicalFilename } = context as Host;
  // With `project: false`, typescript-eslint would count this parse, and later lint the file without its project.
  const untyped = { project: null, projectService: false, programs: null };
  const parserOptions = { ...languageOptions.parserOptions, ...untyped };
  const parser = scriptParser(languageOptions, physicalFilename) ?? fullParser();
  return (
    parseWith({ parser, parserOptions }, file, text) ??
    parseWith({ parser: fullParser(), parserOptions: untyped }, file, text)
  );
}

function read(context: Context, file: string): Source | undefined {
  const stats = fs.statSync(file);
  if (stats.size > MAX_BYTES) return undefined;
  const [stamp, known] = [stampFrom(stats), kept.files.get(file)];
  // Outside a run of the command, two writes can come within one tick of the file system's clock.
  const text =
    heldStillSince() !== undefined && known?.stamp === stamp
      ? known.text
      : fs.readFileSync(file, "utf8");
  const parsed = known?.text === text ? known.parsed : parseQuickly(file, text);
  const source =
    known?.text === text
      ? known.source
      : (indexed(file, parsed) ?? parseAlike(context, file, text));
  kept.files.delete(file);
  kept.files.set(file, { stamp, text, parsed, source });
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
    try {
      sources.set(file, read(context, file));
    } catch {
      // A file that cannot be read stays unknown code.
      sources.set(file, undefined);
    }
    return sources.get(file);
  };
}
