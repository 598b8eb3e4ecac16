import assert from "node:assert/strict";
import { leavesAlone, migratedAmong } from "../../support/migrations";

const START = "start() { if (this.started) return; this.started = true; work(); }";
const tracker = (members = "", heritage = "", access = "private") =>
  `export class Tracker ${heritage} { ${access} started = false; ${START} ${members} }\n`;
const beside = (name, text) => ({
  "src/main.ts": `${tracker()}export const tracker = new Tracker();`,
  [name]: text,
});

leavesAlone("a field stays", {
  "in a class that spreads itself": [
    tracker("toJSON() { return { ...this }; }"),
    /with all the other fields/,
  ],
  "in a class whose helper walks its keys": [
    `${tracker("copy() { return dup(this); }")}function dup(from) { for (const key in from) work(key); }`,
    /with all the other fields/,
  ],
  "whose subclass copies itself": [
    `${tracker()}class Sub extends Tracker { copy() { return Object.assign(new Sub(), this); } }`,
    /with all the other fields/,
  ],
  "whose base class copies itself": [
    {
      "src/main.ts": `import { Base } from "./base";\n${tracker("", "extends Base")}`,
      "src/base.ts": "export class Base { copy() { return structuredClone(this); } }",
    },
    /with all the other fields/,
  ],
  "whose object is printed": [
    `${tracker()}const make = () => new Tracker();\nJSON.stringify({ all: [make()] });`,
    /with all the other fields/,
  ],
  "whose object is serialised with its collection": [
    `${tracker()}const all = new Map();\nall.set(1, new Tracker());\nJSON.stringify([...all.values()]);`,
    /with all the other fields/,
  ],
  "that a helper sets by its name": [
    `${tracker()}const reset = (object, key) => { object[key] = false; };\nreset(find(), "started");`,
    /by its name/,
  ],
  "that is set by its name": [`${tracker()}Reflect.set(current, "started", false);`, /by its name/],
  "that a decorator's template reads": [
    `@Component({ template: \`<p *ngIf="started">\` })\n${tracker()}`,
    /by its name/,
  ],
  "that a library's users may read": [tracker("", "", "protected"), /not private/],
  "that a test casts its way to": [
    beside("test/a.ts", "(app.part as any).started = false;"),
    /test\/a.ts mentions 'started'/,
  ],
  "that a test reaches through an untyped variable": [
    beside("test/a.ts", "const part: any = find();\nexpect(part.started);"),
    /mentions/,
  ],
  "that a test reaches with brackets": [
    beside("test/a.ts", 'part["started"] = false;'),
    /mentions/,
  ],
  "that a test assigns among others": [
    beside("test/a.ts", "Object.assign(part, { started: false });"),
    /mentions/,
  ],
  "that JavaScript reads": [beside("src/a.js", "if (part.started) go();"), /mentions/],
  "that its template reads": [beside("src/main.html", "<p *ngIf='started'>"), /main.html mentions/],
  "that a list of keys names": [
    beside("src/a.ts", 'import { tracker } from "./main";\nsave(tracker, ["started"]);'),
    /mentions/,
  ],
  "whose object another file serialises": [
    beside("src/a.ts", 'import { tracker } from "./main";\nJSON.stringify(tracker);'),
    /a.ts copies or reads/,
  ],
  "whose subclass in another file copies itself": [
    beside("src/a.ts", "class Sub extends Tracker { copy() { return { ...this }; } }"),
    /a.ts copies or reads/,
  ],
  "whose method a base constructor reaches": [
    `class Base { constructor() { this.setUp(); } setUp() {} }\n${tracker("setUp() { this.start(); }", "extends Base")}`,
    /suggestion: a base class's constructor/,
  ],
  "whose method an unknown constructor may call": [
    `import { Widget } from "ui";\n${tracker("", "extends Widget")}`,
    /suggestion: the constructor of Widget/,
  ],
});

describe("a field goes", () => {
  for (const [shape, files] of Object.entries({
    "though other classes have one of its name": beside(
      "src/a.ts",
      'class Job { started = false; run(other: Job) { emit("started"); return this.started || other.started; } }',
    ),
    "though a subclass speaks of this": beside(
      "src/a.ts",
      "// Nothing in this class copies.\nclass Sub extends Tracker {}",
    ),
    "though a package mentions it": beside("node_modules/a/index.js", "part.started = false;"),
    "that is public, in an application that never reads it": {
      "package.json": { private: true },
      "src/main.ts": tracker("", "", ""),
    },
    "under a base class of the platform": {
      "src/main.ts": `import { EventEmitter } from "node:events";\n${tracker("", "extends EventEmitter")}`,
    },
    "under a base constructor that calls other methods": {
      "src/main.ts": `class Base { constructor() { this.draw(); } draw() {} }\n${tracker("", "extends Base")}`,
    },
  })) {
    it(shape, () => {
      const { text } = migratedAmong(files);
      assert.match(text, /@once start/);
      assert.doesNotMatch(text, /started/);
    });
  }
});
