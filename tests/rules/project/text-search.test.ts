import assert from "node:assert/strict";
import fc from "fast-check";
import { filesHolding, wholeWord } from "../../../rules/project/text-search";
import { WordIndex } from "../../../rules/project/word-index";
import { Folder } from "../../support/folders";

describe("the index of words", () => {
  it("names, in order, every text that holds a phrase", () => {
    const text = (maxLength) => fc.string({ unit: fc.constantFrom(..."ab$_1é#. \n"), maxLength });
    fc.assert(
      fc.property(fc.array(text(40), { size: "medium" }), text(3), (texts, phrase) => {
        const all = [...texts.keys()];
        const named = new WordIndex(texts.map((one) => Buffer.from(one))).candidates(phrase) ?? all;
        const holds = (number) => new RegExp(wholeWord(phrase)).test(texts[number]);
        assert.deepEqual(named.filter(holds), all.filter(holds));
      }),
    );
  });

  it("leaves out the others", () => {
    const index = new WordIndex(
      ["a.busy", "busy2", "isBusy", "busy busy"].map((one) => Buffer.from(one)),
    );
    assert.deepEqual(index.candidates("busy"), [0, 3]);
  });
});

describe("the search of a project's text", () => {
  it("passes over what git ignores, and answers alike before and after it has an index", () => {
    const holders = ["a.ts", "b/kept.gen.js", "b/page.vue", "c/out/d.js"];
    const others = ["out/a.js", "a.gen.js", "b/own.js", "dist/a.js", ".hidden/a.js", "a.txt"];
    const folder = new Folder({
      ".git/HEAD": "",
      ".gitignore": "*.gen.js\n",
      "app/package.json": {},
      "app/.gitignore": "/out/\n",
      "app/b/.gitignore": "own.js\n!kept.gen.js\n",
      "app/main.ts": "one two",
      ...Object.fromEntries([...holders, ...others].map((name) => [`app/${name}`, "one.two"])),
    });
    const project = { file: folder.path("app/main.ts"), root: folder.path("app") };
    const found = (word) => filesHolding(project, word).map(({ name }) => name);
    assert.deepEqual(found("one"), holders);
    for (let count = 0; count < 50; count++) assert.deepEqual(found(`one${count}`), []);
    assert.deepEqual(found("two"), holders);
  });
});
