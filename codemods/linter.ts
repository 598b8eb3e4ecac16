import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import type ts from "typescript";
import { presets, rules } from "../rules/all";
import type { Settings } from "../rules/project/settings";
import { RECORDER, STRICT_ONLY, type Site } from "../rules/reporter";
import { memoized } from "../rules/syntax/collections";
import { isComponent } from "../rules/syntax/components";
import { FileProblem } from "./problems";
import { scriptTextOf } from "./script-text";
import { SOURCE_ENDING } from "./source-files";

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

function parserWith(programs: ts.Program[] | null): Linter.Parser {
  // `lib: []` spares the scope analysis a thousand built-in names that no rule asks about.
  const own = { lib: [], jsDocParsingMode: "none" as const, programs };
  return {
    meta: parser.meta,
    parseForESLint: (text: string, options: { filePath: string }) => {
      const file = options.filePath;
      const { code, dialect } = scriptTextOf(file, text);
      const filePath = isComponent(file) ? `${file}.${dialect}` : file;
      return parser.parseForESLint(code, { ...own, ...options, filePath });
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

export function flatConfig({
  config,
  program,
  record,
  marksStrict,
}: Omit<LintRequest, "file" | "text">): Linter.Config[] {
  const { namespace, settings } = config;
  return [
    { ignores: ["!**/node_modules/"] },
    {
      files: SOURCE_FILES,
      plugins: { [namespace]: plugin },
      languageOptions: { parser: program ? typedParser(program) : untypedParser },
      linterOptions: { reportUnusedDisableDirectives: "off" },
      settings: { crosscut: settings, [RECORDER]: record, [STRICT_ONLY]: marksStrict },
      rules: Object.fromEntries(
        Object.entries(config.rules).map(([name, entry]) => [`${namespace}/${name}`, entry]),
      ),
    },
  ];
}

/** Our rules' reports on a text. Directives about other plugins' rules are passed over. */
export function lint(request: LintRequest): Linter.LintMessage[] {
  const { file, text, config } = request;
  const messages = new Linter({ cwd: baseFolder(file) }).verify(text, flatConfig(request), file);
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
