import assert from "node:assert/strict";
import { Folder } from "../../support/folders";

const ONCE = `let done = false;
exports.start = () => {
  if (done) return;
  done = true;
  console.log("started");
};
`;

describe("the runtime of JavaScript with no tsconfig", () => {
  const files = { "package.json": {}, "server/jobs/start.js": ONCE };

  it("goes into the top-level folder of the file that needs it", () => {
    const { createdFiles } = new Folder(files).migrate("--force");
    assert.deepEqual(createdFiles, ["server/crosscut-runtime.cjs"]);
  });

  it("stays in a folder that may be served or shipped by itself", () => {
    const parts = {
      "package.json": {},
      "public/page.js": ONCE,
      "src/app/main.js": ONCE,
      "src/client/a.js": "",
    };
    assert.deepEqual(new Folder(parts).migrate("--force").createdFiles.sort(), [
      "public/crosscut-runtime.cjs",
      "src/app/crosscut-runtime.cjs",
    ]);
  });

  it("is not imported unasked by a package that supports a Node which cannot load it", () => {
    const folder = new Folder({ ...files, "package.json": { engines: { node: ">=6.0.0" } } });
    assert.match(folder.crosscut("migrate", "--force").stdout, /the runtime needs Node 14/);
    assert.equal(folder.read("server/jobs/start.js"), ONCE);
  });

  it("is the copy at the root, if there is one", () => {
    const folder = new Folder({ ...files, "index.js": ONCE });
    assert.deepEqual(folder.migrate("--force", "index.js").createdFiles, ["crosscut-runtime.cjs"]);
    assert.deepEqual(folder.migrate("--force").createdFiles, []);
    assert.match(folder.read("server/jobs/start.js"), /"\.\.\/\.\.\/crosscut-runtime\.cjs"/);
  });
});

describe("the copied runtime", () => {
  it("is not taken for code that has a use for a cause", () => {
    const start = `exports.start = (text) => {\n  try {\n    return JSON.parse(text);\n  } catch (error) {\n    throw new Error("No JSON.");\n  }\n};\n`;
    const folder = new Folder({ "package.json": {}, "src/once.js": ONCE, "src/start.js": start });
    folder.migrate("--force", "src/once.js");
    folder.migrate("--force");
    assert.match(folder.read("src/start.js"), /\{ cause: error \}/);
  });
});

describe("the runtime of a tsconfig that includes several folders", () => {
  it("goes into the one that holds the file", () => {
    const folder = new Folder({
      "package.json": {},
      "tsconfig.json": { include: ["stories/**/*.ts", "parts/**/*.ts"] },
      "stories/show.ts": "export {};",
      "parts/start.ts": ONCE.replace("exports.start", "export const start"),
    });
    const { createdFiles } = folder.migrate("--force", "--no-typecheck");
    assert.deepEqual(createdFiles, ["parts/crosscut-runtime.ts"]);
  });
});
