import assert from "node:assert/strict";
import * as parser from "@typescript-eslint/parser";
import svelteParser from "svelte-eslint-parser";
import vueParser from "vue-eslint-parser";
import { definitionOf, originOf } from "../../../rules/project/definitions";
import { probe } from "../../support/sources";

const origin = (source, node) => {
  const found = originOf(source, node);
  return found && [found.module, ...found.names].join(" ");
};

describe("originOf", () => {
  for (const [route, [files, expected]] of Object.entries({
    "an instance": [
      'import pg from "pg"; const db = new pg.Pool(); probe(db.connect)',
      "pg Pool connect",
    ],
    "a required name": [
      'const { open } = require("node:fs/promises"); probe(await open())',
      "fs/promises open",
    ],
    "a parameter's type": [
      'import type { Pool } from "pg"; (db: Pool | null) => probe(db)',
      "pg Pool",
    ],
    "a field that is set later": [
      'import { Pool } from "pg"; class A { a() { this.db = new Pool(); } b() { probe(this.db); } }',
      "pg Pool",
    ],
    "a factory in another file": [
      {
        "a.ts": 'import { getDb } from "./db"; probe(getDb())',
        "db.ts":
          'import { Pool } from "pg"; let db; export const getDb = () => (db ??= new Pool());',
      },
      "pg Pool",
    ],
    "nothing for a parameter beside an import": ['import "pg"; (db) => probe(db)', undefined],
    "nothing for a value of two packages": [
      'import a from "a"; import b from "b"; probe(x ? a() : b())',
      undefined,
    ],
    "nothing for a cycle": ["const a = b.c, b = a(); probe(a)", undefined],
  })) {
    it(`finds ${route}`, () => {
      assert.deepEqual(probe(files, origin), [expected]);
    });
  }

  it("asks the checker where the syntax does not say", () => {
    const files = {
      "a.ts": 'import type { Pool } from "pg"; (all: Pool[]) => all.map((db) => probe(db.connect))',
      "node_modules/@types/pg/index.d.ts": "export class Pool { connect(): void }",
      "tsconfig.json": { compilerOptions: { lib: ["es5"] } },
    };
    const typed = ({ root }) => ({
      parser,
      parserOptions: { project: true, tsconfigRootDir: root },
    });
    assert.deepEqual(probe(files, origin), [undefined]);
    assert.deepEqual(probe(files, origin, typed), ["pg Pool connect"]);
  });
});

const SAVE = "async () => { found; }";
const isFound = (source, node) => {
  const found = definitionOf(source, node, source.readImport);
  return found?.source.text(found.fn) === SAVE;
};

describe("definitionOf", () => {
  for (const [route, [callee, other]] of Object.entries({
    "a Pinia store": [
      "x().save",
      `import { defineStore } from "pinia"; export const x = defineStore("a", { actions: { save: ${SAVE} } });`,
    ],
    "a zustand selector": [
      "x((state) => state.save)",
      `import { create } from "zustand"; export const x = create()(persist((set) => ({ save: ${SAVE} })));`,
    ],
    "a React context": [
      "x().save",
      `const C = createContext(null); export const x = () => useContext(C);
       function P() { const save = useCallback(${SAVE}, []); return <C.Provider value={{ save }} />; }`,
    ],
    "an injected class": ["inject(X).save", `export class X { save = ${SAVE} }`],
    "a factory's argument": [
      "x.save",
      `const make = (save) => ({ ...base, save }); export const x = make(${SAVE});`,
    ],
  })) {
    it(`follows ${route}`, () => {
      const files = { "a.ts": `import { x, X } from "./b"; probe(${callee})`, "b.tsx": other };
      assert.deepEqual(probe(files, isFound), [true]);
    });
  }

  for (const [name, outer] of [
    ["a.vue", vueParser],
    ["a.svelte", svelteParser],
  ]) {
    it(`reads TypeScript from ${name}`, () => {
      const files = {
        [name]: '<script>import { save } from "~/b"; probe(save)</script>',
        "package.json": {},
        "src/b.ts": `export const save: Saver = ${SAVE};`,
      };
      assert.deepEqual(
        probe(files, isFound, () => ({ parser: outer })),
        [true],
      );
    });
  }
});
