import assert from "node:assert/strict";
import * as parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "../../../index";
import { Folder } from "../../support/folders";

const CATCHES =
  "{ try { const reply = await fetch(url()); return reply.ok; } catch { return false; } }";
const REJECTS = "{ const reply = await fetch(url()); return reply.ok; }";
const bracket = (call) => `s.saving = true; await ${call}; s.saving = false;`;
const caller = (head, call) => `${head}\nasync function f(s) { ${bracket(call)} }`;

function reportsIn(folder, languageOptions = { parser }, name = "src/main.ts") {
  const config = [{ ...plugin.configs.defects, files: ["**/*.{js,ts}"], languageOptions }];
  const linter = new Linter({ cwd: folder.root });
  const messages = linter.verify(folder.read(name), config, folder.path(name));
  assert.deepEqual(
    messages.filter(({ fatal }) => fatal),
    [],
  );
  return messages.length;
}

const ROUTES = {
  "a named import": (body) => ({
    "src/main.ts": caller('import { save as put } from "./api.js";', "put()"),
    "src/api.ts": `export async function save() ${body}`,
  }),
  "a default object, by an alias": (body) => ({
    "jsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
    "src/main.ts": caller('import Api from "@/api";', "Api.users.save()"),
    "src/api/index.js": `const users = { async save() ${body} };\nconst Api = { users };\nexport default Api;`,
  }),
  "a namespace of a barrel with a cycle": (body) => ({
    "src/main.ts": caller('import * as api from "./all";', "api.save()"),
    "src/all.ts": 'export * from "./other";\nexport * from "./all";',
    "src/other.ts": 'export { put as save } from "./api";',
    "src/api.ts": `export const put = memoize(async () => ${body});`,
  }),
  "module.exports": (body) => ({
    "src/main.ts": caller('const { save } = require("./api");', "save()"),
    "src/api.js": `async function save() ${body}\nmodule.exports = { save };`,
  }),
  "a property of exports": (body) => ({
    "src/main.ts": caller('const api = require("./api");', "api.save()"),
    "src/api.js": `exports.save = async () => ${body};`,
  }),
  "an injected service that inherits the method": (body) => ({
    "src/main.ts": `import type { Api } from "./api";\nclass A { constructor(private api: Api) {} async m(s) { ${bracket("this.api.save()")} } }`,
    "src/api.ts": 'import { Base } from "./base";\nexport class Api extends Base {}',
    "src/base.ts": `export class Base { async save() ${body} }`,
  }),
  "a hook": (body) => ({
    "src/main.ts": caller('import { useApi } from "./api";\nconst { save } = useApi();', "save()"),
    "src/api.ts": `export function useApi() { const save = useCallback(async () => ${body}, []); return { save }; }`,
  }),
  "a wrapper around it": (body) => ({
    "src/main.ts": caller('import { api } from "./api";', "api.save()"),
    "src/api.ts":
      'import { send } from "./send";\nclass Api { save() { return send(); } }\nexport const api = new Api();',
    "src/send.ts": `export async function send() ${body}`,
  }),
};

const withSave = (text) =>
  new Folder({
    "src/main.ts": caller('import { save } from "./api";', "save()"),
    "src/api.ts": text,
  });

describe("an awaited function in another file", () => {
  for (const [route, files] of Object.entries(ROUTES)) {
    it(`is read through ${route}`, () => {
      const counts = [CATCHES, REJECTS].map((body) => reportsIn(new Folder(files(body))));
      assert.deepEqual(counts, [0, 1]);
    });
  }

  for (const [reason, text] of Object.entries({
    rethrows:
      "export async function save() { try { await put(); } catch (e) { log(e); throw e; } }",
    "returns a promise from its try":
      "export async function save() { try { return put(); } catch {} }",
    "finds nothing to save":
      "export async function save(a) { if (!drafts.has(a)) throw new Error(); try { await put(); } catch {} }",
    "awaits after its catch":
      "export async function save() { await put().catch(log); await tell(); }",
    "can be replaced": `export let save = async () => ${CATCHES};\nexport const use = (f) => (save = f);`,
    "does not parse": `export async function save( ${CATCHES}`,
    "is only a cycle of exports": 'export { save } from "./api";',
  })) {
    it(`counts when it ${reason}`, () => {
      assert.equal(reportsIn(withSave(text)), 1);
    });
  }

  it("is read again when it changes", () => {
    const folder = withSave(`export async function save() ${CATCHES}`);
    assert.equal(reportsIn(folder), 0);
    assert.equal(
      reportsIn(folder.write({ "src/api.ts": `export async function save() ${REJECTS}` })),
      1,
    );
  });

  it("is read by ESLint's own parser, for a pair too", () => {
    const files = (body) => ({
      "a.js":
        'import { save } from "./api.js";\nasync function f(t) { t.lock(); await save(); t.unlock(); }',
      "api.js": `export async function save() ${body}`,
    });
    const counts = [CATCHES, REJECTS].map((body) => reportsIn(new Folder(files(body)), {}, "a.js"));
    assert.deepEqual(counts, [0, 1]);
  });

  it("keeps its project when typescript-eslint lints it later in the same run", () => {
    const folder = withSave(`export async function save() ${CATCHES}`).write({
      "tsconfig.json": {},
    });
    const parserOptions = { project: true, tsconfigRootDir: folder.root };
    process.env.TSESTREE_SINGLE_RUN = "true";
    try {
      assert.equal(reportsIn(folder, { parser, parserOptions }), 0);
      const options = { ...parserOptions, filePath: folder.path("src/api.ts") };
      const { program } = parser.parseForESLint(folder.read("src/api.ts"), options).services;
      assert.equal(program.getRootFileNames().length, 2);
    } finally {
      delete process.env.TSESTREE_SINGLE_RUN;
    }
  });

  it("is read under type information, and by the command", () => {
    const folder = withSave(`export async function save() ${CATCHES}`).write({
      "tsconfig.json": {},
    });
    const parserOptions = { project: true, tsconfigRootDir: folder.root };
    assert.equal(reportsIn(folder, { parser, parserOptions }), 0);
    assert.deepEqual(folder.migrate("--dry-run").migrated, []);
    assert.equal(folder.crosscut("check").status, 0);
  });
});
