// That it never skips a file with a report is asserted on every snippet, in tests/support/rules.ts.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { isClean } from "../../codemods/first-look";
import { migrateText, migrationConfig } from "../../codemods/migration";
import { CODEMODS } from "../../rules/codemod-names";
import { ROOT } from "../support/programs";

const STUCK = "async function f(a) { a.busy = true; await work(); a.busy = false; }";
const FIXED =
  "async function f(a) { a.busy = true; try { await work(); } finally { a.busy = false; } }";

function subject(text, entry = ["error"], file = "/a.ts") {
  const config = { namespace: "crosscut", rules: { "no-stuck-flag": entry }, settings: {} };
  return { file, text, config };
}

const look = (...args) => isClean(subject(...args));

describe("the first look", () => {
  it("tells correct code from code with a report", () => {
    assert.deepEqual([look(FIXED), look(STUCK)], [true, false]);
  });

  // The command carries on without a scout that dies, so only this shows that the built one works.
  it("answers from its own process", async () => {
    const scout = fork(path.join(ROOT, "dist/scout-process.js"), { execArgv: [] });
    try {
      scout.send([subject(FIXED), subject(STUCK)]);
      assert.deepEqual(await once(scout, "message").then(([answers]) => answers), [true, false]);
    } finally {
      scout.kill();
    }
  });

  it("can stand in for a migration's last pass", () => {
    const job = { ...subject(`export ${STUCK}`), codemods: CODEMODS };
    job.config.settings = { runtime: "runtime", using: true };
    const verdicts = [];
    const looksClean = (text) => {
      verdicts.push(isClean({ ...job, text, config: migrationConfig(job) }));
      return verdicts.at(-1);
    };
    assert.deepEqual(migrateText(job, looksClean), migrateText(job));
    // The new `finally` goes on to become a `using`.
    assert.deepEqual(verdicts, [false, true]);
  });

  it("follows the config", () => {
    assert.equal(look(STUCK, ["off"]), true);
    assert.equal(look(STUCK, ["error", { trustedCalls: ["work"] }]), true);
  });

  it("reads JSX in a .js file", () => {
    assert.equal(look("export const a = <b />;", ["error"], "/a.js"), true);
  });

  it("leaves to the full run what does not parse, and what a comment configures", () => {
    assert.equal(look("class {{"), false);
    assert.equal(look(`/* eslint crosscut/prefer-using: error */ ${FIXED}`), false);
  });
});
