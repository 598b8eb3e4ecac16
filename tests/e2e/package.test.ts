import assert from "node:assert/strict";
import path from "node:path";
import { Folder } from "../support/folders";
import { tarball } from "../support/installs";
import { ROOT } from "../support/programs";

describe("the tarball", () => {
  const run = (tool, ...args) =>
    new Folder().must(path.join(ROOT, "node_modules/.bin", tool), ...args, tarball());

  it("passes publint", () => assert.match(run("publint", "run", "--strict"), /All good/));

  it("passes attw", () => assert.match(run("attw"), /No problems found/));

  it("holds only what users need", () => {
    const names = new Folder().must("tar", "tzf", tarball()).trim().split("\n");
    const needed =
      /^package\/(package\.json|README\.md|LICENSE|dist\/.*\.(js|d\.ts|txt)|docs\/(rules\/)?[\w-]+\.md)$/;
    assert.deepEqual(
      names.filter((name) => !needed.test(name)),
      [],
    );
  });
});
