import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { CLI, Folder, RETHROW, RETHROWN, typeScriptProject } from "../../support/folders";

// A `return` that skips the reset may be meant, so the repair is a suggestion.
const leak = (name) => `export async function ${name}(state, text) {
  if (state.busy) return;
  state.busy = true;
  if (!text) return;
  await fetch(text);
  state.busy = false;
}
`;
const FILES = { "a.js": leak("first") + RETHROW + leak("second"), "b.js": leak("third") };

/** The functions that now reset their flag when they return early. */
async function repairedIn(folder) {
  const text = folder.read("a.js") + folder.read("b.js");
  const functions = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  const repaired = [];
  for (const name of ["first", "second", "third"]) {
    const state = {};
    await functions[name](state, "");
    if (!state.busy) repaired.push(name);
  }
  return repaired;
}

/** Runs migrate on a real terminal, and types the next answer at each question. */
async function onTerminal(folder, answers) {
  const command = `"${process.execPath}" "${CLI}" migrate --interactive`;
  const env = { ...process.env, NODE_OPTIONS: "", NO_COLOR: undefined, TERM: "xterm" };
  const child = spawn("script", ["-qec", command, "/dev/null"], { cwd: folder.root, env });
  let [screen, asked] = ["", 0];
  child.stdout.on("data", (chunk) => {
    screen += chunk;
    while (asked < screen.split("Apply it?").length - 1) {
      child.stdin.write(answers[asked++] ?? "\x03");
    }
  });
  const [status] = await once(child, "close");
  return { status, screen, asked };
}

describe("suggestions", () => {
  it("are counted apart, and left to the two flags", async () => {
    const folder = new Folder(FILES);
    const { stdout } = folder.crosscut("migrate");
    assert.match(stdout, /reentry +0 migrated +\d left: 3 suggestions, \d with no rewrite/);
    assert.match(stdout, /3 suggestions not applied\. --interactive .* --unsafe /);
    assert.deepEqual(await repairedIn(folder), []);
  });

  it("are applied by --unsafe, and the report gives each site's grade and form", async () => {
    const folder = new Folder(FILES);
    const { migrated } = folder.migrate("--unsafe");
    assert.deepEqual(await repairedIn(folder), ["first", "second", "third"]);
    assert.deepEqual(
      migrated.map(({ file, grade, form, doubt }) => [file, grade, form, typeof doubt]),
      [
        ["a.js", "suggestion", "try/finally", "string"],
        ["a.js", "fix", "cause", "undefined"],
        ["a.js", "suggestion", "try/finally", "string"],
        ["b.js", "suggestion", "try/finally", "string"],
      ],
    );
  });

  it("stay under the compiler's check", () => {
    const text = leak("first").replace("state, text", "state: { busy: boolean }, text: string");
    const files = {
      "src/a.ts": `declare function fetch(url: string): Promise<void>;\n${text}`,
      "src/crosscut-runtime.ts": "export function defer(): void {}\n",
    };
    const { backedOut, migrated } = typeScriptProject(files).migrate("--unsafe");
    assert.match(backedOut[0].reason, /TS\d+/);
    assert.deepEqual(
      migrated.map(({ grade, form }) => [grade, form]),
      [["suggestion", "try/finally"]],
    );
  });

  it("are not asked about without a terminal", () => {
    const folder = new Folder(FILES);
    const { status, stderr } = folder.crosscut("migrate", "--interactive");
    assert.deepEqual([status, folder.read("a.js")], [2, FILES["a.js"]]);
    assert.match(stderr, /needs a terminal[^]*--unsafe/);
  });

  describe("on a terminal", () => {
    before(function () {
      if (process.platform !== "linux" || new Folder().run("script", "-V").error) this.skip();
    });

    it("are shown one by one, and only the accepted are applied", async () => {
      const folder = new Folder(FILES);
      const { status, screen } = await onTerminal(folder, ["n\r", "what\r", "y\r", "q\r"]);
      assert.deepEqual([status, await repairedIn(folder)], [0, ["second"]]);
      assert.ok(folder.read("a.js").includes(RETHROWN));
      assert.match(screen, /a\.js:3.*suggestion 1 of 3[^]*Check first:.*return/);
      assert.ok(screen.includes("\x1b[32m+  } finally {"), screen);
    });

    it("are all taken by one answer", async () => {
      const folder = new Folder(FILES);
      const { asked } = await onTerminal(folder, ["n\r", "a\r"]);
      assert.deepEqual([asked, await repairedIn(folder)], [2, ["second", "third"]]);
    });

    it("write nothing after Ctrl-C", async () => {
      const folder = new Folder(FILES);
      const { status, screen } = await onTerminal(folder, ["y\r", "\x03"]);
      assert.deepEqual([status, folder.read("a.js")], [2, FILES["a.js"]]);
      assert.match(screen, /Nothing was written/);
    });
  });
});
