// Lists where `no-lost-stack` and ESLint's `preserve-caught-error` disagree on the corpus.
import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "../../index";
import { sourcesOf } from "./sources";

const config = {
  files: ["**/*.*"],
  languageOptions: { parser },
  plugins: { crosscut: plugin },
  rules: {
    "crosscut/no-lost-stack": 2,
    "preserve-caught-error": [2, { requireCatchParameter: true }],
  },
};
const counts = { both: 0, onlyOurs: 0, onlyTheirs: 0 };

for (const { name, text } of sourcesOf(process.env.LIST)) {
  if (!/catch|err/i.test(text)) continue;
  const messages = new Linter().verify(text, config, { filename: name, allowInlineConfig: false });
  const [ours, theirs] = Object.keys(config.rules).map((rule) =>
    messages.filter(({ ruleId }) => ruleId === rule),
  );
  const covers = (outer, inner) => outer.line <= inner.line && inner.line <= outer.endLine;
  const unmatched = theirs.filter(
    (report) => !ours.some((own) => covers(own, report) || covers(report, own)),
  );
  counts.both += theirs.length - unmatched.length;
  counts.onlyOurs += ours.length - theirs.length + unmatched.length;
  counts.onlyTheirs += unmatched.length;
  for (const { line } of unmatched) console.log(`only preserve-caught-error: ${name}:${line}`);
}
console.table(counts);
