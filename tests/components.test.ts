import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as tsParser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import * as svelteParser from "svelte-eslint-parser";
import * as vueParser from "vue-eslint-parser";
import { lint } from "../codemods/linter";
import { migrateText } from "../codemods/migration";
import plugin from "../index";
import { CODEMODS } from "../rules/codemod-names";
import { defineRule } from "../rules/rule";
import { Folder } from "./support/folders";
import { ROOT } from "./support/programs";

const KINDS = {
  vue: { parser: vueParser, markup: `<template><p v-for="a in b" @click="c = a">é</p></template>` },
  svelte: { parser: svelteParser, markup: `{#each b as a}{@const c = a}<p>using é {c}</p>{/each}` },
};
const settings = { runtime: "@/crosscut-runtime", decorators: false, using: false };
const folder = new Folder({ "package.json": { type: "module" } });

/** The script starts on the first line, so that its lines are those of a plain file. */
const component = (script, markup) => `<script lang="ts">${script}</script>\n${markup}\n`;

function eslint(kind, text, rules, own = plugin) {
  const config = {
    files: [`**/*.${kind}`],
    languageOptions: {
      parser: KINDS[kind]?.parser ?? tsParser,
      parserOptions: KINDS[kind] ? { parser: tsParser } : {},
    },
    plugins: { crosscut: own },
    settings: { crosscut: settings },
    rules: Object.fromEntries(rules.map((name) => [`crosscut/${name}`, "error"])),
  };
  const linter = new Linter({ cwd: folder.root });
  const file = folder.path(`a.${kind}`);
  return {
    reports: linter.verify(text, config, file).map(({ line, ruleId }) => [line, ruleId]),
    fixed: linter.verifyAndFix(text, config, file).output,
  };
}

function command(kind, text, rules) {
  const entries = Object.keys(plugin.rules).map((name) => [name, [rules.includes(name) ? 2 : 0]]);
  const config = { namespace: "crosscut", rules: Object.fromEntries(entries), settings };
  const job = { file: folder.path(`a.${kind}`), text, config, codemods: CODEMODS };
  return {
    reports: lint(job).map(({ line, ruleId }) => [line, ruleId]),
    fixed: migrateText(job).text,
  };
}

for (const [kind, { markup }] of Object.entries(KINDS)) {
  for (const [host, run] of Object.entries({
    "its ESLint parser": eslint,
    "the command": command,
  })) {
    describe(`a .${kind} file under ${host}`, () => {
      for (const name of Object.keys(plugin.rules)) {
        it(`gets from ${name} what a plain file gets`, () => {
          const page = fs.readFileSync(path.join(ROOT, `docs/rules/${name}.md`), "utf8");
          const script = `\n${/^## Incorrect\n[^]*?^```ts\n([^]*?)^```/m.exec(page)[1]}`;
          const plain = run("ts", script, [name]);
          assert.notDeepEqual(plain.reports, []);
          assert.deepEqual(run(kind, component(script, markup), [name]), {
            reports: plain.reports,
            fixed: component(plain.fixed, markup),
          });
        });
      }

      const shown = kind === "vue" ? `<template><p v-if="busy" /></template>` : "{#if busy}a{/if}";

      it("has a flag that only its template reads", () => {
        const script = `\nlet busy = false;\nasync function go() {\n  busy = true;\n  await fetch("/");\n  busy = false;\n}\n`;
        const reportsWith = (rest) => run(kind, component(script, rest), ["no-stuck-flag"]).reports;
        assert.deepEqual(
          [reportsWith(markup), reportsWith(shown)],
          [[], [[4, "crosscut/no-stuck-flag"]]],
        );
      });

      it("has a flag that nothing lowers, unless its template does", () => {
        const [declared, flag] =
          kind === "vue" ? ["const busy = ref(false)", "busy.value"] : ["let busy = false", "busy"];
        const script = `\n${declared};\nasync function go() {\n  ${flag} = true;\n  await fetch("/");\n}\n`;
        const lowers =
          kind === "vue"
            ? `<template><p @close="busy = false" /></template>`
            : "<p bind:open={busy} />";
        const reportsWith = (rest) =>
          run(
            kind,
            component(script, rest).replace(
              "<script",
              kind === "vue" ? "<script setup" : "<script",
            ),
            ["no-stuck-flag"],
          ).reports;
        assert.deepEqual(
          [reportsWith(shown), reportsWith(lowers)],
          [[[4, "crosscut/no-stuck-flag"]], []],
        );
      });

      it("keeps a flag that its template reads", () => {
        const script = `\nlet busy = false;\nfunction go() {\n  if (busy) return;\n  busy = true;\n  try {\n    work();\n  } finally {\n    busy = false;\n  }\n}\n`;
        const text = component(script, shown);
        assert.equal(run(kind, text, ["no-reentry-flag", "no-once-flag"]).fixed, text);
      });
    });
  }

  it(`no rule can delete what a .${kind} template uses`, () => {
    const rule = defineRule({
      name: "delete",
      meta: { type: "problem", docs: {}, fixable: "code", schema: [], messages: { m: "m" } },
      check(source, reporter) {
        for (const at of source.all("VariableDeclaration")) {
          const rewrites = [(draft) => draft.remove(at.range)];
          reporter.report({ at, messageId: "m", data: {}, codemods: ["pairs"], rewrites });
        }
      },
    });
    const text = component("\nlet b = [];\nlet unused;\n", markup);
    const { fixed } = eslint(kind, text, ["delete"], { rules: { delete: rule } });
    assert.equal(fixed, component("\nlet b = [];\n", markup));
  });
}

describe("the command on components", () => {
  it("reports and migrates both scripts, and leaves all else as it is", () => {
    const script = (name, options) =>
      `\r\n  function ${name}(a: string) { try { f(<T>a); } catch (e) { throw new Error("x"${options}); } }\r\n`;
    const both = (options) =>
      `<!-- 🙂 <script>x</script> -->\r\n<script lang="ts">${script("a", options)}</script><script setup lang='ts'>${script("b", options)}</script>\r\n<style>a { b: c }</style>`;
    const files = new Folder({
      "A.vue": both(""),
      "B.svelte": both(""),
      "None.vue": "<template />",
    });
    assert.equal(
      files.crosscut("check").stdout.match(/ [35]:\d+ +error .*no-lost-stack/g).length,
      4,
    );
    assert.equal(files.migrate().status, 0);
    for (const name of ["A.vue", "B.svelte"]) {
      assert.equal(files.read(name), both(", { cause: e }"));
    }
  });
});
