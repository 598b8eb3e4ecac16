import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { CLI, Folder, RETHROW, RETHROWN } from "../../support/folders";

const AUTHOR = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];

function reported(folder, ...args) {
  const { stdout, stderr } = folder.crosscut("check", "--format", "json", ...args);
  assert.equal(stderr, "");
  return JSON.parse(stdout)
    .filter(({ errorCount }) => errorCount > 0)
    .map(({ filePath }) => path.relative(folder.root, filePath));
}

describe("crosscut check on a part of the repository", () => {
  it("--changed takes what is uncommitted, and with a ref all that the branch changes", () => {
    const folder = new Folder({ "old.js": RETHROW, "gone.js": "", "src/é d.js": "" }).commit();
    const git = (...args) => folder.must("git", ...AUTHOR, ...args);
    git("checkout", "-b", "base");
    folder.write({ "old.js": `${RETHROW}// later, on the base\n` }).commit();
    git("checkout", "-b", "topic", "HEAD~");
    folder.write({ "committed.js": RETHROW }).commit();
    assert.deepEqual(reported(folder, "--changed"), []);

    folder.write({ "new.js": RETHROW, "src/é d.js": RETHROW });
    fs.rmSync(folder.path("gone.js"));
    assert.deepEqual(reported(folder, "--changed"), ["new.js", "src/é d.js"]);
    assert.deepEqual(reported(folder, "--changed", "base"), [
      "committed.js",
      "new.js",
      "src/é d.js",
    ]);
    assert.deepEqual(reported(folder, "src", "--changed", "base"), ["src/é d.js"]);
    assert.match(
      folder.crosscut("check", "--changed", "src").stderr,
      /no commit "src"\. A path goes before/,
    );
  });

  it("--staged reads what is staged, not what is on disk, also before the first commit", () => {
    const folder = new Folder({ "bad.js": RETHROW, "good.js": RETHROWN });
    folder.must("git", "init");
    folder.must("git", "add", "--all");
    folder.write({ "bad.js": RETHROWN, "good.js": RETHROW, "unstaged.js": RETHROW });
    assert.deepEqual(reported(folder, "--staged"), ["bad.js"]);
  });

  it("--staged stops a commit from a hook, in a linked work tree", () => {
    const folder = new Folder({ "old.js": RETHROW, "src/a.js": "" }).commit();
    const hook = `#!/bin/sh\nexec "${process.execPath}" "${CLI}" check src --staged\n`;
    fs.chmodSync(
      folder.write({ ".git/hooks/pre-commit": hook }).path(".git/hooks/pre-commit"),
      0o755,
    );
    const linked = new Folder();
    folder.must("git", "worktree", "add", "--detach", linked.root);
    const commit = (text) =>
      linked.write({ "src/a.js": text }).run("git", ...AUTHOR, "commit", "--all", "--message", "m");
    assert.match(commit(RETHROW).stderr, /a\.js\n.*no-lost-stack/);
    assert.equal(commit(RETHROWN).status, 0);
  });
});
