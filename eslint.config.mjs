import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import crosscut from "./dist/index.js";

export default defineConfig(
  // The cases and fixtures are inputs, written to be wrong.
  {
    ignores: [
      "**/dist/",
      ".corpus/",
      "tests/cases/",
      "tests/e2e/projects/",
      "tests/programs/*/",
      "tests/rules/edits/fixtures/",
    ],
  },
  js.configs.recommended,
  { files: ["**/*.ts"], extends: [tseslint.configs.strict] },
  {
    files: ["*.ts", "{rules,codemods,scripts}/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  { files: ["rules/*.ts", "tests/rules/*.ts"], extends: [eslintPlugin.configs.recommended] },
  // The example shows the defects on purpose.
  { ...crosscut.configs.recommended, ignores: ["docs/example/**"] },
  { rules: { curly: ["error", "multi-line"], "preserve-caught-error": "off" } },
  // Its copies are linted by their projects, many of which ask for braces everywhere.
  { files: ["runtime.ts"], rules: { curly: ["error", "all"] } },
);
