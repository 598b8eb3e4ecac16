import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { copyOfExample } from "./support/installs";
import { ROOT } from "./support/programs";

describe("docs/example", () => {
  it("migrates whole by default, and then compiles and passes its tests", () => {
    const folder = copyOfExample();
    fs.symlinkSync(path.join(ROOT, "node_modules"), folder.path("node_modules"));
    const { status, left, backedOut, migrated } = folder.migrate();
    assert.deepEqual([status, left, backedOut], [0, [], []]);
    assert.deepEqual(
      new Set(migrated.map(({ form }) => form)),
      new Set(["cause", "using", "decorator"]),
    );
    assert.equal(folder.crosscut("check", "--strict").stdout, "");
    assert.match(folder.must("npm", "test"), /pass 5\n.*fail 0/);
  });
});
