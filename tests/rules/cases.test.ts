// The programs in tests/cases have the control flow of publicly reported bugs. They are model-labelled.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { presets } from "../../rules/all";
import { reportsIn } from "../support/rules";

const KINDS = {
  "crosscut/no-stuck-flag": "flag",
  "crosscut/no-late-flag": "flag",
  "crosscut/no-unpaired-call": "pair",
  "crosscut/no-lost-stack": "rethrow",
};
const DOCUMENTED_LIMITS = ["run-once-set-first.bad.ts"];

for (const group of ["required", "stretch"]) {
  describe(`${group} cases`, () => {
    const folder = path.join(__dirname, "../cases", group);
    for (const name of fs.readdirSync(folder).filter((file) => !DOCUMENTED_LIMITS.includes(file))) {
      it(name, () => {
        const text = fs.readFileSync(path.join(folder, name), "utf8");
        const expected = text.split("\n").flatMap((line, index) => {
          const kind = /\/\/ expect: (\w+)/.exec(line)?.[1];
          return kind ? [[index + 1, kind]] : [];
        });
        const reports = reportsIn(text, presets.defects, { name });
        assert.deepEqual(
          reports.map(({ line, ruleId }) => [line, KINDS[ruleId]]),
          expected,
        );
      });
    }
  });
}
