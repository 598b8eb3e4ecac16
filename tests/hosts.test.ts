import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { Linter } from "eslint";
import * as vueParser from "vue-eslint-parser";
import plugin from "../index";
import { Folder, RETHROW, RETHROWN } from "./support/folders";
import { ROOT } from "./support/programs";

describe("other hosts", () => {
  it("the Vue parser gets reports and fixes in script blocks", () => {
    const component = (script) =>
      `<template><p @click="busy = true">é</p></template>\n<script>\n${script}</script>\n`;
    const leaks =
      "export async function save(busy) {\n  busy.value = true;\n  await work();\n  busy.value = false;\n}\n";
    const repaired = leaks.replace(
      "  await work();\n  busy.value = false;\n",
      "  try {\n    await work();\n  } finally {\n    busy.value = false;\n  }\n",
    );
    const config = [
      { files: ["**/*.vue"], languageOptions: { parser: vueParser } },
      plugin.configs.recommended,
    ];
    const { output, messages } = new Linter().verifyAndFix(
      component(RETHROW + leaks),
      config,
      "a.vue",
    );
    assert.deepEqual([output, messages], [component(RETHROWN + repaired), []]);
  });

  it("oxlint, which hides the template, still fixes a component's script", () => {
    const jsPlugins = [{ name: "crosscut", specifier: path.join(ROOT, "dist/index.js") }];
    const folder = new Folder({
      ".oxlintrc.json": { jsPlugins, rules: { "crosscut/no-lost-stack": "error" } },
      "a.vue": `<script>\n${RETHROW}</script>\n`,
    });
    folder.run(path.join(ROOT, "node_modules/.bin/oxlint"), "--fix");
    assert.equal(folder.read("a.vue"), `<script>\n${RETHROWN}</script>\n`);
  });

  it("oxlint has the same findings", () => {
    const jsPlugins = [{ name: "crosscut", specifier: path.join(ROOT, "dist/index.js") }];
    const folder = new Folder({
      ".oxlintrc.json": {
        jsPlugins,
        plugins: [],
        categories: { correctness: "off" },
        rules: plugin.configs.recommended.rules,
      },
    });
    for (const source of ["tests/cases", "tests/rules/edits/fixtures"]) {
      fs.cpSync(path.join(ROOT, source), folder.root, { recursive: true });
    }
    // oxlint shows a rule only a component's script, so the lines that a message cites differ.
    const comparable = (reports) =>
      reports
        .map((text) => (/^\S+\.vue:/.test(text) ? text.replace(/line \d+/g, "") : text))
        .sort();
    const { diagnostics } = JSON.parse(
      folder.run(path.join(ROOT, "node_modules/.bin/oxlint"), "--format", "json").stdout,
    );
    const theirs = diagnostics.map(
      ({ filename, labels, code, message }) =>
        `${filename}:${labels[0]?.span.line} ${code?.replace(/\((.*)\)/, "/$1")} ${message}`,
    );
    const ours = JSON.parse(folder.crosscut("check", "--format", "json").stdout).flatMap(
      ({ filePath, messages }) =>
        messages.map(
          ({ line, ruleId, message }) =>
            `${path.relative(folder.root, filePath)}:${line} ${ruleId} ${message}`,
        ),
    );
    assert.ok(ours.length > 50);
    assert.deepEqual(comparable(theirs), comparable(ours));
  });
});
