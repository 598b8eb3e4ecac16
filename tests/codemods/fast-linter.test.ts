// That both parsers lead to the same reports is also asserted on every snippet, in tests/support/rules.ts.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import { lint, lintFast, lintInFull } from "../../codemods/linter";
import plugin from "../../index";
import { CLI, Folder } from "../support/folders";
import { ROOT } from "../support/programs";

const STUCK = "async function f(a) { a.busy = true; await work(); a.busy = false; }";

function request(text, entry = ["error"], file = "/a.ts") {
  const config = {
    namespace: "crosscut",
    rules: { "no-stuck-flag": entry },
    settings: { strict: true },
  };
  return { file, text, config };
}

describe("the fast run", () => {
  for (const [name, count, ...given] of [
    ["a report", 1, STUCK],
    ["a rule that is off", 0, STUCK, ["off"]],
    ["an option", 0, STUCK, ["error", { trustedCalls: ["work"] }]],
    ["a disable comment", 0, `// eslint-disable-next-line crosscut/no-stuck-flag\n${STUCK}`],
    ["a comment that disables all", 0, `/* eslint-disable -- why */\n${STUCK}`],
    ["a comment for other rules", 1, `// eslint-disable-next-line no-empty, a/b\n${STUCK}`],
    [
      "a comment for several",
      0,
      `${STUCK} // eslint-disable-line no-empty, crosscut/no-stuck-flag`,
    ],
    ["a shebang, wide letters and CRLF", 1, `#!/bin/node\r\n"😀é";\r\n/* 😀 */ ${STUCK}`],
    ["JSX in a .js file", 1, `const a = <b />; ${STUCK}`, ["error"], "/a.js"],
    ["a script's top level", 1, `var a = {}; ${STUCK.replace("(a)", "()")}`, ["error"], "/a.cjs"],
  ]) {
    it(`agrees with the full run on ${name}`, () => {
      const reports = lintFast(request(...given));
      assert.equal(reports.length, count);
      assert.deepEqual(reports, lintInFull(request(...given)));
    });
  }

  it("leaves to the full run what does not parse, and what a comment configures", () => {
    assert.throws(() => lint(request("class {{")), /Parsing error/);
    assert.equal(lint(request(`/* eslint crosscut/no-stuck-flag: 2 */ ${STUCK}`, [0])).length, 1);
  });
});

describe("crosscut check on the labelled cases", () => {
  const folder = new Folder({ "package.json": {} });
  fs.cpSync(path.join(ROOT, "tests/cases/required"), folder.path("src"), {
    recursive: true,
    filter: (file) => !/\.(vue|svelte)$/.test(file),
  });
  const byFile = (results) =>
    Object.fromEntries(results.map(({ filePath, messages }) => [filePath, messages]));
  const check = (...flags) =>
    byFile(
      JSON.parse(
        folder.run(process.execPath, ...flags, CLI, "check", "src", "--strict", "--format=json")
          .stdout,
      ),
    );

  it("prints what ESLint does, with oxc and without", async () => {
    const overrideConfig = [
      plugin.configs.strict,
      { files: ["**/*.{ts,tsx}"], languageOptions: { parser } },
    ];
    const eslint = new ESLint({ cwd: folder.root, overrideConfigFile: true, overrideConfig });
    const expected = byFile(JSON.parse(JSON.stringify(await eslint.lintFiles("src"))));
    assert.ok(
      Object.values(expected)
        .flat()
        .filter(({ fix }) => fix).length > 5,
    );
    assert.deepEqual(check(), expected);
    folder.write({
      "no-oxc.cjs": `const Module = require("node:module");
        const load = Module._load;
        Module._load = (name, ...rest) => load(name === "oxc-parser" ? "absent" : name, ...rest);`,
    });
    assert.deepEqual(check("--require", "./no-oxc.cjs"), expected);
  });
});
