import assert from "node:assert/strict";
import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import { defineRule } from "../../rules/rule";
import { Folder } from "./folders";

/** Lints the first of these files, and answers a question on the argument of each `probe()` in it. */
export function probe(files, ask, languageOptions = undefined) {
  const folder = new Folder(typeof files === "string" ? { "main.tsx": files } : files);
  const [name] = typeof files === "string" ? ["main.tsx"] : Object.keys(files);
  const answers = [];
  const rule = defineRule({
    name: "probe",
    meta: { type: "problem", docs: { description: "" }, messages: {}, schema: [] },
    check(source) {
      for (const call of source.callsNamed("probe")) answers.push(ask(source, call.arguments[0]));
    },
  });
  const config = {
    files: ["**/*.{js,ts,tsx,vue,svelte}"],
    languageOptions: languageOptions?.(folder) ?? { parser },
    plugins: { test: { rules: { probe: rule } } },
    rules: { "test/probe": "error" },
  };
  const linter = new Linter({ cwd: folder.root });
  assert.deepEqual(linter.verify(folder.read(name), config, folder.path(name)), []);
  return answers;
}
