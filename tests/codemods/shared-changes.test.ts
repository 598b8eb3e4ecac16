import assert from "node:assert/strict";
import { plan } from "../../codemods/cli/planning";
import { writeChanges } from "../../codemods/cli/writing";
import { lint } from "../../codemods/linter";
import { readSource } from "../../codemods/source-files";
import { rules } from "../../rules/all";
import { requireChange } from "../../rules/edits/shared-change";
import { defineRule } from "../../rules/rule";
import { RETHROW, RETHROWN, typeScriptProject } from "../support/folders";

/** Turns each `.close()` into `.shut()`, and gives the class `Door` that method. */
const rule = defineRule({
  name: "prefer-using",
  meta: { type: "suggestion", docs: {}, fixable: "code", schema: [], messages: { m: "{{hint}}" } },
  check(source, reporter) {
    for (const { callee } of source.callsNamed("close")) {
      const home = source.file.endsWith("door.ts")
        ? source
        : source.readImport(source, "./door.js");
      const end = home.all("ClassBody")[0].range[1] - 1;
      const write = (draft) => {
        draft.replace(callee.property.range, "shut");
        requireChange(draft, home, (other) => other.insert(end, "  shut(): void {}\n"));
      };
      reporter.report({
        at: callee,
        messageId: "m",
        data: {},
        codemods: ["pairs"],
        rewrites: [write],
      });
    }
  },
});

const DOOR = `export class Door {\n  close(): number { return 1; }\n}\n`;
const SHUT = DOOR.replace(/\}\n$/, "  shut(): void {}\n}\n");
const USER = `import { Door } from "./door.js";\nnew Door().close();\n`;
const config = { namespace: "crosscut", rules: {}, settings: {} };

async function migrate(files, { names = Object.keys(files), typecheck = true, meanwhile } = {}) {
  const folder = typeScriptProject(files, { noImplicitAny: false });
  const targets = names.map((name) => ({
    file: folder.path(name),
    config,
    codemods: ["pairs", "rethrow"],
    mayShare: true,
    ...readSource(folder.path(name)),
  }));
  const { outcomes, backedOut } = await plan(targets, typecheck);
  folder.write(meanwhile ?? {});
  const planned = targets.map((target) => ({ target, outcome: outcomes.get(target.file) }));
  const { problems } = writeChanges(planned, false);
  const after = Object.fromEntries(Object.keys(files).map((name) => [name, folder.read(name)]));
  return { after, backedOut, problems, left: [...outcomes.values()].flatMap(({ left }) => left) };
}

describe("a change that sites share", () => {
  const real = rules["prefer-using"];
  before(() => (rules["prefer-using"] = rule));
  after(() => (rules["prefer-using"] = real));
  const files = { "src/a.ts": USER, "src/b.ts": USER, "src/door.ts": DOOR };

  for (const typecheck of [true, false]) {
    it(`is made once, beside the file's own rewrites, ${typecheck ? "with" : "without"} the compiler`, async () => {
      const door = `${RETHROW}${DOOR}new Door().close();\n`;
      const { after } = await migrate({ ...files, "src/door.ts": door }, { typecheck });
      assert.deepEqual(after, {
        "src/a.ts": USER.replace("close", "shut"),
        "src/b.ts": USER.replace("close", "shut"),
        "src/door.ts": `${RETHROWN}${SHUT}new Door().shut();\n`,
      });
    });
  }

  it("brings in a file that has no site of its own", async () => {
    assert.equal((await migrate(files, { typecheck: false })).after["src/door.ts"], SHUT);
  });

  const breaks = {
    "one of the sites": { "src/b.ts": USER.replace("new", "export const n: number = new") },
    "the shared edit": { "src/door.ts": DOOR.replace("{\n", "{\n  shut = 1;\n") },
    "a third file": {
      "src/c.ts": `import type { Door } from "./door.js";\nexport const fake: Door = { close: () => 1 };\n`,
    },
  };
  for (const [place, broken] of Object.entries(breaks)) {
    it(`is backed out whole for an error in ${place}`, async () => {
      const { after, backedOut } = await migrate({ ...files, ...broken });
      assert.deepEqual([after, backedOut.length], [{ ...files, ...broken }, 2]);
    });
  }

  it("is not made in a file outside the run", async () => {
    const { after, left } = await migrate(files, { names: ["src/a.ts"], typecheck: false });
    assert.deepEqual(after, files);
    assert.match(left[0].reason, /door\.ts, which this run leaves alone/);
  });

  it("is undone when one of its files cannot be written", async () => {
    const meanwhile = { "src/b.ts": `${USER}// edited\n` };
    const { after, problems } = await migrate(files, { typecheck: false, meanwhile });
    assert.deepEqual([after, problems.length], [{ ...files, ...meanwhile }, 3]);
  });

  it("is a fix in the editor only within one file", () => {
    const folder = typeScriptProject(files);
    const reportOn = (name, text) =>
      lint({
        file: folder.path(name),
        text,
        config: { ...config, rules: { "prefer-using": [1] } },
      })[0];
    assert.match(reportOn("src/a.ts", USER).message, /also changes door\.ts.*crosscut migrate/);
    assert.match(
      reportOn("src/door.ts", `${DOOR}new Door().close();`).fix.text,
      /shut\(\)[^]*\.shut/,
    );
  });
});
