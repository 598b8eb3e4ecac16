// Lints one file where it lies, with the rules as they are in the source.
import fs from "node:fs";
import path from "node:path";
import * as typescriptParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import * as svelteParser from "svelte-eslint-parser";
import * as vueParser from "vue-eslint-parser";
import { rules } from "../../rules/all";
import { type Regions, regionRecorder } from "./regions";

export const MODES = ["default", "strict"] as const;
export type Mode = (typeof MODES)[number];

export interface Report {
  rule: string;
  line: number;
  message: string;
}

export interface LintedFile {
  reports: Record<Mode, Report[]>;
  regions: Regions;
}

const COMPONENT_PARSERS: Record<string, object> = { ".vue": vueParser, ".svelte": svelteParser };

function languageOptionsOf(file: string, text: string): Linter.LanguageOptions {
  const componentParser = COMPONENT_PARSERS[path.extname(file)];
  // No rule asks about built-in types or JSDoc, and both are slow to analyse.
  const parserOptions = { lib: [], jsDocParsingMode: "none" };
  const script = { parser: typescriptParser, ecmaFeatures: { jsx: /lang=.[jt]sx/.test(text) } };
  return componentParser
    ? { parser: componentParser, parserOptions: { ...parserOptions, ...script } }
    : { parser: typescriptParser, parserOptions };
}

export function lintFile(file: string, ruleNames: string[]): LintedFile {
  const text = fs.readFileSync(file, "utf8");
  const linter = new Linter({ cwd: path.dirname(file) });
  const enabled = ruleNames.filter((name) => name in rules).map((name) => `crosscut/${name}`);
  const regions: Regions = { functions: [], handlers: [] };

  const lint = (mode: Mode): Report[] => {
    const config = {
      files: [`**/*${path.extname(file)}`],
      languageOptions: languageOptionsOf(file, text),
      plugins: { crosscut: { rules }, score: { rules: { regions: regionRecorder(regions) } } },
      settings: { crosscut: mode === "strict" ? { strict: true } : {} },
      rules: {
        ...Object.fromEntries(enabled.map((id) => [id, "error"])),
        "score/regions": mode === "default" ? "error" : "off",
      },
    } as Linter.Config;
    const messages = linter.verify(text, config, { filename: file, allowInlineConfig: false });
    return messages.map(({ ruleId, line, message }) => {
      if (!ruleId) throw new Error(`${file}:${line}: ${message}`);
      return { rule: path.posix.basename(ruleId), line, message };
    });
  };
  return { reports: { default: lint("default"), strict: lint("strict") }, regions };
}
