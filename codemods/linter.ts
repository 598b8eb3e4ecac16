import path from "node:path";
import type { Linter } from "eslint";
import type ts from "typescript";
import { presets, rules } from "../rules/all";
import { fullParser, parsedAsImport } from "../rules/project/imported-files";
import type { Settings } from "../rules/project/settings";
import { RECORDER, STRICT_ONLY, type Site } from "../rules/reporter";
import { memoized } from "../rules/syntax/collections";
import { servicesOf } from "../rules/syntax/compiler-nodes";
import { isComponent } from "../rules/syntax/components";
import { eslintVersion, wholeEslint } from "../rules/syntax/eslint-parts";
import type { Code } from "../rules/syntax/fast-code";
import { type Parsed, parseFast } from "../rules/syntax/fast-parser";
import { scriptTextOf } from "../rules/syntax/script-text";
import { REPORTS, commentParser, repeatingPlugin, runRules } from "./fast-linter";
import { FileProblem } from "./problems";
import { SOURCE_ENDING } from "./source-files";
import { messagesOf } from "./wording";

/** What the project's ESLint config and the command's flags say about one file. */
export interface FileConfig {
  /** The prefix under which the project knows our rules. */
  namespace: string;
  /** By rule name, without the prefix. */
  rules: Record<string, [Linter.RuleSeverity, ...unknown[]]>;
  settings: Settings;
}

export interface LintRequest {
  file: string;
  text: string;
  config: FileConfig;
  /** A program that holds this very text, to give the rules their types. */
  program?: ts.Program | undefined;
  record?: (site: Site) => void;
  /** Whether to mark what only strict mode would report, with the message `STRICT_ONLY`. */
  marksStrict?: boolean;
}

/** A glob cannot ignore case. ESLint takes a function too, though its types do not say so. */
export const SOURCE_FILES = [(file: string) => SOURCE_ENDING.test(file)] as unknown as string[];

const plugin = { rules };

// `lib: []` spares the scope analysis a thousand built-in names that no rule asks about.
const PARSER_OPTIONS = { lib: [], jsDocParsingMode: "none" as const };

function parserWith(programs: ts.Program[] | null): Linter.Parser {
  const own = { ...PARSER_OPTIONS, programs };
  return {
    meta: { name: "crosscut/parser" },
    parseForESLint: (text: string, options: { filePath: string }) => {
      const file = options.filePath;
      const { code, dialect } = scriptTextOf(file, text);
      const filePath = isComponent(file) ? `${file}.${dialect}` : file;
      return fullParser().parseForESLint(code, { ...own, ...options, filePath });
    },
  } as Linter.Parser;
}

const untypedParser = parserWith(null);
const typedParser = memoized((program: ts.Program) => parserWith([program]));

/** ESLint lints nothing outside its working folder, and a target can be anywhere. */
export function baseFolder(file: string): string {
  return path.parse(file).root;
}

/** The config with the entries of `recommended` for the rules that it does not mention. */
export function withRecommended(config: FileConfig): FileConfig {
  const defaults = Object.entries(presets.recommended).map(([name, entry]) => [
    name,
    [entry].flat(),
  ]);
  return {
    ...config,
    rules: { ...(Object.fromEntries(defaults) as FileConfig["rules"]), ...config.rules },
  };
}

type Setup = Omit<LintRequest, "file" | "text">;

function settingsOf({ config, record, marksStrict }: Setup): Record<string, unknown> {
  return { crosscut: config.settings, [RECORDER]: record, [STRICT_ONLY]: marksStrict };
}

export function flatConfig(setup: Setup, overrides: Linter.Config = {}): Linter.Config[] {
  const { config, program } = setup;
  const { namespace } = config;
  return [
    { ignores: ["!**/node_modules/"] },
    {
      files: SOURCE_FILES,
      plugins: { [namespace]: plugin },
      languageOptions: { parser: program ? typedParser(program) : untypedParser },
      linterOptions: { reportUnusedDisableDirectives: "off" },
      settings: settingsOf(setup),
      rules: Object.fromEntries(
        Object.entries(config.rules).map(([name, entry]) => [`${namespace}/${name}`, entry]),
      ),
      ...overrides,
    },
  ];
}

function verify(request: LintRequest, overrides?: Linter.Config): Linter.LintMessage[] {
  const { file, text, config } = request;
  const linter = new (wholeEslint().Linter)({ cwd: baseFolder(file) });
  const messages = linter.verify(text, flatConfig(request, overrides), file);
  const fatal = messages.find(
    (message) => message.fatal && message.message.startsWith("Parsing error"),
  );
  if (fatal) {
    const isTooDeep = fatal.message.includes("Maximum call stack");
    throw isTooDeep
      ? new FileProblem("skipped: nested too deeply to parse")
      : new FileProblem(fatal.message, fatal);
  }
  return messages.filter(({ ruleId }) => ruleId?.startsWith(`${config.namespace}/`));
}

/** With typescript-eslint's parser, and ESLint's own walk. */
export function lintInFull(request: LintRequest): Linter.LintMessage[] {
  return verify(request);
}

/** Whether a comment disables all rules, or names one of ours. */
function maySilence({ ast }: Code, { namespace }: FileConfig): boolean {
  return ast.comments.some(
    ({ value }) =>
      value.includes("eslint-disable") &&
      (value.includes(`${namespace}/`) ||
        !/^\s*eslint-disable(-next-line|-line)? +[@a-z]/.test(value)),
  );
}

function treeFor(file: string, text: string, program: ts.Program | undefined): Parsed | undefined {
  if (!program) return parsedAsImport(file, text) ?? parseFast(file, text);
  const compiled = program.getSourceFile(file);
  if (!compiled) return undefined;
  const options = { ...PARSER_OPTIONS, programs: [program], filePath: file };
  const services = servicesOf(program, compiled, () => fullParser().parseForESLint(text, options));
  return parseFast(file, text, services);
}

/** The same reports, or nothing for a text that needs the full run. */
export function lintFast(request: LintRequest): Linter.LintMessage[] | undefined {
  const { file, text, config, program } = request;
  // A comment can switch a rule on, or give it options.
  const isConfigured = text.includes(`${config.namespace}/`) && /\/\*\s*eslint\s/.test(text);
  const parsed = isConfigured ? undefined : treeFor(file, text, program);
  if (!parsed) return undefined;
  const reports = runRules(parsed, file, config.rules, settingsOf(request));
  if (reports.size === 0) return [];
  // The messages of another ESLint have other fields.
  const isPlain = !maySilence(parsed.code, config) && parseInt(eslintVersion()) === 10;
  if (isPlain) return messagesOf(reports, config, text);
  return verify(request, {
    plugins: { [config.namespace]: repeatingPlugin() },
    languageOptions: { parser: commentParser(parsed.code) },
    settings: { [REPORTS]: (name: string) => reports.get(name) },
  });
}

/** Our rules' reports on a text. Directives about other plugins' rules are passed over. */
export function lint(request: LintRequest): Linter.LintMessage[] {
  return lintFast(request) ?? lintInFull(request);
}
