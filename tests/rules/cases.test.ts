// The programs in tests/cases have the control flow of publicly reported bugs. They are model-labelled.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { presets } from "../../rules/all";
import { reportsIn } from "../support/rules";

const KINDS = {
  "crosscut/no-stuck-flag": "flag",
  "crosscut/no-late-flag": "flag",
  "crosscut/no-unpaired-call": "pair",
  "crosscut/no-missing-teardown": "pair",
  "crosscut/no-lost-stack": "rethrow",
};
/** One of the three facts is weak in these. */
const STRICT_ONLY = [
  "error-replaced-on-one-branch",
  "listener-added-per-call",
  "reader-lock-on-error",
  "setup-fails-after-connect",
  "sink-left-open-on-error-event",
  "timer-cleared-after-error-return",
  "run-once-flag-outlasts-failure",
  "run-once-set-first",
];
/** Each is among the limits on its rule's page. */
const MISSED = ["stop-then-restart"];

for (const group of ["required", "stretch"]) {
  describe(`${group} cases`, () => {
    const stored = path.join(__dirname, "../cases", group);
    // Where they are stored they count as test code, which only strict mode reports.
    let folder;
    before(() => {
      folder = fs.mkdtempSync(path.join(os.tmpdir(), "crosscut-cases-"));
      fs.cpSync(stored, folder, { recursive: true });
    });
    after(() => fs.rmSync(folder, { recursive: true }));
    for (const name of fs.readdirSync(stored).filter((file) => /\.(bad|good)\./.test(file))) {
      it(name, () => {
        const file = path.join(folder, name);
        const text = fs.readFileSync(file, "utf8");
        const reported = (strict) =>
          reportsIn(text, presets.defects, { name: file, settings: { strict } }).map(
            ({ line, ruleId }) => [line, KINDS[ruleId]],
          );
        const marked = text.split("\n").flatMap((line, index) => {
          const kind = /\/\/ expect: (\w+)/.exec(line)?.[1];
          return kind ? [[index + 1, kind]] : [];
        });
        const stem = name.split(".")[0];
        const expected = MISSED.includes(stem) ? [] : marked;
        if (marked.length > 0) assert.deepEqual(reported(true), expected);
        assert.deepEqual(reported(false), STRICT_ONLY.includes(stem) ? [] : expected);
      });
    }
  });
}
