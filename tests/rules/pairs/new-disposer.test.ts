import assert from "node:assert/strict";
import path from "node:path";
import { typeScriptProject } from "../../support/folders";
import { ROOT } from "../../support/programs";

const STORE = `import { EOL } from "node:os";

export class Store {
  private readonly end = EOL;

  close(): void {
    process.stdout.write("close" + this.end);
  }
}
`;
const user = (name) => `import { Store } from "./store.js";

export function ${name}(work: (store: Store) => void): void {
  const store = new Store();
  try {
    work(store);
  } finally {
    store.close();
  }
}
`;
const MAIN = `import { read } from "./read.js";
import { write } from "./write.js";

read(() => console.log("read"));
try {
  write(() => JSON.parse("{"));
} catch {
  console.log("failed");
}
`;

function project(files = {}) {
  const all = {
    "store.ts": STORE,
    "read.ts": user("read"),
    "write.ts": user("write"),
    "main.ts": MAIN,
    ...files,
  };
  return typeScriptProject(
    Object.fromEntries(Object.entries(all).map(([name, text]) => [`src/${name}`, text])),
    { types: ["node"], typeRoots: [path.join(ROOT, "node_modules/@types")], skipLibCheck: true },
  ).write({ "package.json": { type: "module", devDependencies: { "@types/node": "^20.19.0" } } });
}

const run = (folder) =>
  folder.must(process.execPath, path.join(ROOT, "node_modules/tsx/dist/cli.mjs"), "src/main.ts");

describe("a class that several places close in a finally", () => {
  it("gains a disposer, and the places declare it with using", () => {
    const folder = project();
    const before = run(folder);
    assert.equal(folder.migrate("--force").status, 0);
    assert.equal(
      folder.read("src/store.ts"),
      STORE.replace(/\}\n$/, "\n  [Symbol.dispose](): void {\n    this.close();\n  }\n}\n"),
    );
    for (const name of ["read", "write"]) {
      assert.match(
        folder.read(`src/${name}.ts`),
        /\{\n {2}using store = new Store\(\);\n {2}work\(store\);\n\}/,
      );
    }
    assert.equal(run(folder), before);
  });

  for (const [sign, manifest] of Object.entries({
    "states its Node": { engines: { node: ">=20" } },
    "is a program for Node": { private: true },
  })) {
    it(`gains one without an import of Node where its package ${sign}`, () => {
      const folder = project({ "store.ts": STORE.replace(/^import.*/, 'const EOL = "";') });
      folder.write({ "package.json": { ...JSON.parse(folder.read("package.json")), ...manifest } });
      const before = run(folder);
      folder.migrate("--force");
      assert.match(folder.read("src/read.ts"), /using store = new Store/);
      assert.equal(run(folder), before);
    });
  }

  const OPEN = STORE.replace("private ", "");
  for (const [why, files] of Object.entries({
    "only one place closes it": { "write.ts": "export function write(_: () => void): void {}\n" },
    "nothing shows that it runs in Node": {
      "store.ts": STORE.replace(/^import.*/, 'const EOL = "";'),
    },
    "other places end it with another method": {
      "store.ts": STORE.replace("  close()", "  destroy(): void {}\n\n  close()"),
      "drop.ts": user("drop").replace("close", "destroy"),
      "wipe.ts": user("wipe").replace("close", "destroy"),
    },
    "another object may stand in for it": { "store.ts": OPEN },
    "it extends a class that is not the project's": {
      "store.ts": `import { Duplex } from "node:stream";\n${STORE.replace("Store", "Store extends Duplex")}`,
    },
  })) {
    it(`is left as it is where ${why}`, () => {
      const folder = project(files);
      const before = folder.read("src/store.ts");
      folder.migrate("--force", "--no-typecheck");
      assert.equal(folder.read("src/store.ts"), before);
      assert.match(folder.read("src/read.ts"), /using _store = defer/);
    });
  }
});
