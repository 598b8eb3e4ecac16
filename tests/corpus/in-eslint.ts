// Prints ESLint's own timing of rules as JSON. It has a process to itself, so that nothing has been read before.
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import * as parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import { CORPUS } from "./unpack";

async function eslintWith(rules = {}) {
  const plugin = (await import(path.join(__dirname, "../../dist/index.js"))).default;
  const overrideConfig = [
    plugin.configs.recommended,
    { files: ["**/*.{js,ts,tsx}"], languageOptions: { parser }, rules },
  ];
  const options = { cwd: CORPUS, stats: true, allowInlineConfig: false, overrideConfigFile: true };
  return new ESLint({ ...options, overrideConfig });
}

const passesOf = (results) => results.flatMap(({ stats }) => stats.times.passes);
const seconds = (times) => ({ wall: times.reduce((sum, { total }) => sum + total / 1000, 0) });

function timeOfRules(results, pattern = /^crosscut/) {
  const times = passesOf(results).flatMap(({ rules = {} }) => Object.entries(rules));
  return seconds(times.filter(([id]) => pattern.test(id)).map(([, time]) => time));
}

const MEASURES = {
  async editor(filePath) {
    const eslint = await eslintWith();
    const text = fs.readFileSync(filePath, "utf8");
    const first = await eslint.lintText(text, { filePath });
    await setTimeout(5000);
    const second = await eslint.lintText(`${text}\nconsole.log(1);\n`, { filePath });
    return { first: timeOfRules(first), second: timeOfRules(second) };
  },

  async rules(...sources) {
    const eslint = await eslintWith({ "preserve-caught-error": 2, "require-atomic-updates": 2 });
    const results = await eslint.lintFiles(sources);
    return {
      ours: timeOfRules(results),
      core: timeOfRules(results, /^(preserve|require)/),
      parser: seconds(passesOf(results).map(({ parse }) => parse)),
    };
  },
};

const [name, ...paths] = process.argv.slice(2);
void MEASURES[name](...paths).then((times) => console.log(JSON.stringify(times)));
