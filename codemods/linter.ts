import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import type ts from "typescript";
import { rules } from "../rules/all";
import type { Settings } from "../rules/project/settings";
import { RECORDER, type Site } from "../rules/reporter";
import { memoized } from "../rules/syntax/collections";
import { FileProblem } from "./problems";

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
}

export const SOURCE_FILES = "**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}";

const plugin = { rules };

function parserWith(programs: ts.Program[] | null): Linter.Parser {
  // `lib: []` spares the scope analysis a thousand built-in names that no rule asks about.
  const own = { lib: [], jsDocParsingMode: "none" as const, programs };
  return {
    meta: parser.meta,
    parseForESLint: (text: string, options: object) =>
      parser.parseForESLint(text, { ...own, ...options }),
  } as Linter.Parser;
}

const untypedParser = parserWith(null);
const typedParser = memoized((program: ts.Program) => parserWith([program]));

/** ESLint lints nothing outside its working folder, and a target can be anywhere. */
export function baseFolder(file: string): string {
  return path.parse(file).root;
}

export function flatConfig({
  config,
  program,
  record,
}: Omit<LintRequest, "file" | "text">): Linter.Config[] {
  const { namespace, settings } = config;
  return [
    { ignores: ["!**/node_modules/"] },
    {
      files: [SOURCE_FILES],
      plugins: { [namespace]: plugin },
      languageOptions: { parser: program ? typedParser(program) : untypedParser },
      linterOptions: { reportUnusedDisableDirectives: "off" },
      settings: { crosscut: settings, [RECORDER]: record },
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
