import assert from "node:assert/strict";
import { leavesAlone, migratedAmong, migratesAlike } from "../../support/migrations";

const ONCE = "if (done) return; done = true;";
const withFlag = (code) => `let done = false;\n${code}\nexport {};`;

const thrice = (body) =>
  `${["a", "b", "c"].map((name) => `export function ${name}(key: string) { ${body} work(key); }`).join("\n")}`;

leavesAlone("a function is not wrapped", {
  "whose guard throws": [
    withFlag(`function init() { if (done) throw new Error("twice"); done = true; work(); }`),
    /reads better in place/,
  ],
  "whose guard reports the call that it turns away": [
    withFlag(`function init() { if (done) return warn("twice"); done = true; return work(); }`),
    /does more than leave/,
  ],
  "that only tells whether it was called before": [
    withFlag(`function isFirst() { if (done) return false; done = true; return true; }`),
    /no site/,
  ],
  "whose name is read once it is taken from its object": [
    withFlag(
      `const plugin = { setUp() { ${ONCE} work(); } };\nconst { setUp } = plugin;\n[setUp].map((step) => step.name);`,
    ),
    /would lose its name/,
  ],
  "that only checks that its argument is there": [
    thrice("if (!key) return;"),
    /reads best in place/,
  ],
  "whose work only needs its argument to be there": [
    thrice("if (key) {").replaceAll("work(key);", "work(key); }"),
    /reads best in place/,
  ],
  "whose guard tests one variable": [
    `let enabled = true;\n${thrice("if (!enabled) return;")}`,
    /a helper and wrappers/,
  ],
  "whose guard is the first of several": [
    `let paused = false;\n${thrice("if (paused) return; if (key.length > 9) return;")}`,
    /beside the one that follows/,
  ],
  "with a comment about its guard": [
    withFlag(`function init() { ${ONCE} /* Only this guard stops a second run. */ work(); }`),
    /a comment speaks of/,
  ],
  "that is called above its declaration": [
    withFlag(`init();\nfunction init() { ${ONCE} work(); }`),
    /line 2 needs the function before/,
  ],
  "that an earlier call reaches through others": [
    withFlag(
      `const app = { boot() { setUp(); } };\nfunction setUp() { init(); }\napp.boot();\nfunction init() { ${ONCE} work(); }`,
    ),
    /line 4 needs the function before/,
  ],
  "that an earlier object of a class calls": [
    withFlag(
      `class App { constructor() { init(); } }\nnew App();\nfunction init() { ${ONCE} work(); }`,
    ),
    /line 3 needs the function before/,
  ],
  "that is returned above its declaration": [
    `export function make() { let done = false; return { init }; function init() { ${ONCE} work(); } }`,
    /needs the function before/,
  ],
  "that has overloads": [
    withFlag(`function init(): void;\nfunction init(x?: number): void { ${ONCE} work(x); }`),
    /overloads/,
  ],
  "that is a default export": [
    `let done = false;\nexport default function init() { ${ONCE} work(); }`,
    /default export/,
  ],
  "that is a constructor": [
    withFlag(`function init() { ${ONCE} work(); }\nnew init();`),
    /constructor/,
  ],
  "that has properties": [
    withFlag(`function init() { ${ONCE} work(); }\ninit.id = 1;`),
    /properties of its own/,
  ],
  "whose name is read": [
    withFlag(`const init = () => { ${ONCE} work(); };\nwork(init.name);`),
    /would lose its name/,
  ],
  "whose name a callee reads": [
    withFlag(
      `const init = () => { ${ONCE} work(); };\nfunction add(task: () => void) { work(task.name); }\nadd(init);`,
    ),
    /would lose its name/,
  ],
  "whose name is read from a list of its object's members": [
    withFlag(
      `const all = { go: () => { ${ONCE} work(); } };\nwork(Object.values(all).map((f) => f.name));`,
    ),
    /would lose its name/,
  ],
  "that calls itself by an inner name": [
    withFlag(`const init = function again() { ${ONCE} again(); };`),
    /a name of its own/,
  ],
  "that has its types from its variable": [
    withFlag(`const init: Handler = (event) => { ${ONCE} work(event); };`),
    /takes its types/,
  ],
  "whose type would depend on itself": [
    withFlag(`const init = () => { ${ONCE} return later(init); };`),
    /needs a return type/,
  ],
  "that would see a constant narrowed": [
    withFlag(`const mode: "a" | "b" = "a";\nfunction init() { ${ONCE} work(mode === "b"); }`),
    /narrower type/,
  ],
  "that a server calls": [
    `"use server";\nlet done = false;\nexport async function init() { ${ONCE} await work(); }`,
    /directive/,
  ],
  "that is made more often than its flag": [
    withFlag(`function make() { const init = () => { ${ONCE} work(); }; return init; }`),
    /more than one copy/,
  ],
  "that a loop makes": [
    withFlag(`for (const item of items) item.on("x", () => { ${ONCE} work(); });`),
    /more than one copy/,
  ],
  "that is a method, and whose flag all objects share": [
    withFlag(`class A { init() { ${ONCE} work(); } }`),
    /more than one copy/,
  ],
  "whose flag is exported": [
    `export let done = false;\nfunction init() { ${ONCE} work(); }`,
    /other code may use/,
  ],
  "whose flag starts out raised": [
    `let done = true;\nexport function init() { ${ONCE} work(); }`,
    /starts out/,
  ],
  "that is sent as text": [
    withFlag(`const init = () => { ${ONCE} work(); };\nwork(init.toString());`),
    /as text/,
  ],
  "that a module in an import cycle uses": [
    {
      "src/main.ts": `import "./routes";\nlet done = false;\nexport function init() { ${ONCE} work(); }`,
      "src/routes.ts": 'import { init } from "./main";\nexport const routes = [init];',
    },
    /import cycle, routes.ts/,
  ],
  "whose flag a test sets by name": [
    {
      "src/main.js": `let done = false;\nexports.init = () => { ${ONCE} work(); };`,
      "test/a.js": 'rewire("../src/main").__set__("done", false);',
    },
    /test\/a.js mentions 'done'/,
  ],
  "whose default value an older compiler would not take its type from": [
    {
      "package.json": { devDependencies: { typescript: "5.2.2" } },
      "src/main.ts": withFlag(`const init = (deep = false) => { ${ONCE} work(deep); };`),
    },
    /before TypeScript 5.4/,
  ],
  "whose JSDoc the compiler reads": [
    {
      "src/main.js": `// @ts-check\nlet done = false;\n/** @param {number} x */\nexport function init(x) { ${ONCE} work(x); }`,
    },
    /JSDoc/,
  ],
});

leavesAlone(
  "a function is not wrapped on each render",
  {
    "in a component": [
      `export function Page() { let done = false; const go = () => { ${ONCE} work(); }; return <a onClick={go} />; }`,
      /each render/,
    ],
    "in a hook": [
      `export function useGo() { useState(); let done = false; const go = () => { ${ONCE} work(); }; return go; }`,
      /each render/,
    ],
    "in a class's render": [
      `export class Page { render() { let done = false; const go = () => { ${ONCE} work(); }; return <a onClick={go} />; } }`,
      /each render/,
    ],
  },
  { name: "input.tsx" },
);

describe("a declaration in an import cycle", () => {
  it("is wrapped where the other modules do not use it", () => {
    const { text } = migratedAmong({
      "src/main.ts": `import "./other";\nexport const size = 1;\nlet done = false;\nexport function init() { ${ONCE} work(); }`,
      "src/other.ts": 'import { size } from "./main";\nexport const read = () => size;',
    });
    assert.match(text, /export const init = once\(function init/);
  });
});

migratesAlike(
  "a wrapper",
  {
    "keeps a declaration's name, this and arguments": [
      `let done = false;
export function init(this: { id: number }, first: number): void {
  if (done) return;
  done = true;
  log(this.id, first, arguments.length);
}
export function main(): void {
  init.call({ id: 1 }, 2);
  init.call({ id: 3 }, 4);
  log(init.name, init.length);
}`,
      "export const init = once(function init(this:",
    ],
    "turns away a declaration's call of itself": [
      `export function main(): void {
  walk(0);
  walk(5);
}
let walking = false;
function walk(depth: number): void {
  if (walking) return;
  walking = true;
  log(depth);
  if (depth < 9) walk(depth + 1);
  walking = false;
}`,
      "const walk = nonReentrant((depth",
    ],
    "drops overlapping async calls, and no others": [
      `let saving = false;
const upload = async (id: number): Promise<void> => { log(id); };
const save = async (id: number) => {
  if (saving) return false;
  saving = true;
  try {
    await upload(id);
    return true;
  } finally {
    saving = false;
  }
};
export async function main(): Promise<void> {
  const results: boolean[] = await Promise.all([save(1), save(2)]);
  log(results, await save(3));
}`,
      "const save = nonReentrantAsync({ returns: false }, async (id: number) => {",
    ],
    "has a state for each closure": [
      `function make(id: number) {
  let count = 0, done = false;
  return () => {
    if (done) return;
    log(id, ++count);
    done = true;
  };
}
export function main(): void {
  for (const run of [make(1), make(2)]) { run(); run(); }
}`,
      "let count = 0;",
      "return once({ retry: true }, () => {",
    ],
    "turns an object's method into a property": [
      `function subscribe(id: number) {
  let stopped = false;
  return {
    stop(reason: string): void {
      if (stopped) return; // twice is fine
      stopped = true;
      log(id, reason);
    },
  };
}
export function main(): void {
  for (const handle of [subscribe(1), subscribe(2)]) { handle.stop("a"); handle.stop("b"); }
}`,
      "    // twice is fine\n    stop: once((reason: string): void => {",
    ],
    "lets functions share a flag": [
      `let syncing = false;
function push(): void {
  if (syncing) return;
  syncing = true;
  log("push");
  pull();
  syncing = false;
}
function pull(): void {
  if (syncing) return;
  syncing = true;
  log("pull");
  push();
  syncing = false;
}
export function main(): void { push(); pull(); }`,
      "const syncing = {};",
      "nonReentrant({ group: syncing }, (): void =>",
    ],
    "stands in for a decorator on an arrow field": [
      `class Tracker {
  private started = false;
  start = (id: number): void => {
    if (this.started) return;
    this.started = true;
    log(id);
  };
}
export function main(): void {
  for (const { start } of [new Tracker(), new Tracker()]) { start(1); start(2); }
}`,
      "start = once((id: number): void => {",
    ],
    "narrows the parameter of a blank check, and keeps a generic": [
      `function setName(name: string | undefined): void {
  if (!name?.trim()) return;
  log(name.length);
}
const setSurname = async (surname: string | null): Promise<number> => {
  if (!surname?.trim()) return 0;
  return surname.length;
};
function tag<Value>(city: string, value: Value): Value | undefined {
  if (!city?.trim()) return undefined;
  log(city);
  return value;
}
export async function main(): Promise<void> {
  for (const text of [undefined, " ", "ab"]) {
    setName(text);
    const tagged: number | undefined = tag(text ?? "", 1);
    log(await setSurname(text ?? null), tagged);
  }
}`,
      "skipIf(isBlank, (name: string)",
      "skipIfAsync(isBlank, { returns: 0 }, async (surname: string)",
    ],
  },
  { modes: ["legacy", "none"] },
);

const three = (make) => ["a", "b", "c"].map(make).join("\n");

migratesAlike(
  "a wrapper in plain JavaScript",
  {
    "shares its state however an export is called": [
      `var done = false
exports.init = function (id) {
  if (done) return
  done = true
  log(id, this === exports)
}
exports.main = () => { const { init } = exports; exports.init(1); init(2) }`,
      "exports.init = once(function (id) {",
    ],
    "keeps the this of an object's method": [
      `let done = false;
const job = {
  id: 7,
  async run() {
    if (done) return;
    done = true;
    log(this.id);
  },
};
exports.main = () => job.run().then(() => job.run());`,
      "run: onceAsync(async function () {",
    ],
    "makes an arrow of a declaration that is only called, or is handed on inside a function": [
      `exports.main = async () => {
  let done = false;
  async function finish(code) {
    if (done) return;
    done = true;
    log(code);
  }
  await Promise.all([1, 2].map(finish));
};`,
      "const finish = onceAsync(async (code) => {",
    ],
    "keeps the name of a declaration that a stack shows": [
      `let done = false;
function init() {
  if (done) return;
  done = true;
  log(/init/.test(new Error().stack.split("\\n")[1]));
}
exports.main = () => init();`,
      "once(function init() {",
    ],
    "keeps the name of a declaration that its module hands out": [
      `let done = false;
function init() {
  if (done) return;
  done = true;
  log("init");
}
exports.init = init;
exports.main = () => log(Object.values(exports).map((value) => value["na" + "me"]), init());`,
      "once(function init() {",
    ],
    "takes the place of the call that only hid its flag": [
      `const warn = (function () {
  var warned = false;
  return function (text) {
    if (warned) return;
    warned = true;
    log(text);
  };
})();
exports.main = () => { warn(1); warn(2); };`,
      "const warn = once(function (text) {\n  log(text);\n});\n",
    ],
    "puts the guard's comment above the variable of a call that goes": [
      `const warn = (function () {
  var warned = false;
  return function (text) {
    // Say it once.
    if (warned) return;
    warned = true;
    log(text);
  };
}());
exports.main = () => { warn(1); warn(2); };`,
      "// Say it once.\nconst warn = once(function (text) {\n  log(text);\n});\n",
    ],
    "stays inside a call that is returned": [
      `function make(){return(function(){var d=false;return function(){if(d)return;d=true;log("y")}})()}
exports.main = () => { const warn = make(); warn(); warn(); };`,
      "return once(function(){",
    ],
    "keeps the name of a declaration that is handed to a list": [
      `exports.main = () => {
  let done = false;
  function close() { if (done) return; done = true; log("x"); }
  const hooks = [];
  hooks.push(close);
  for (const hook of hooks) log(hook.name, hook());
};`,
      "once(function close() {",
    ],
    "stays inside a call whose arguments it reads": [
      `const warn = (function () {
  let warned = false;
  return () => {
    if (warned) return;
    warned = true;
    log(arguments.length);
  };
})();
exports.main = () => { warn(1); warn(2); };`,
      "  return once(() => {",
    ],
    "leaves a licence above the flag where it is": [
      `/** @license MIT */
let done = false;
exports.main = function () {
  if (done) return;
  done = true;
  log("main");
};`,
      '/** @license MIT */\nconst { once } = require("crosscut-runtime");\n\nexports.main = once(',
    ],
    "keeps the next line apart": [
      `let done = false
function init() {
  if (done) return
  done = true
  log("init")
}
[1].forEach(init)
exports.main = () => { init(); log("end") }`,
      "})\n;[1]",
    ],
    "guards exports with a blank check of their own": [
      `${three((name) => `exports.${name} = function (${name}Text) {\n  if (!${name}Text || !${name}Text.trim()) return;\n  log(${name}Text);\n};`)}
exports.main = () => { for (const text of [0, " ", "x"]) { exports.a(text); exports.b(text); exports.c(text); } };`,
      "function isBlank(aText)",
      "exports.c = skipIf(isBlank, function (cText) {",
    ],
    "guards the functions of a prototype": [
      `function Socket() { this.closed = false; }
${three((name) => `Socket.prototype.${name} = function () {\n  if (!this.closed) {\n    log("${name}");\n    log(this.closed);\n  }\n};`)}
exports.main = () => { const socket = new Socket(); socket.a(); socket.closed = true; socket.b(); };`,
      "Socket.prototype.a = skipIf(isClosed, function () {",
    ],
    "guards closures": [
      `function logger(enabled) {
${three((name) => `  function ${name}(text) {\n    if (enabled) {\n      log("${name}");\n      log(text);\n    }\n  }`)}
  return { a, b, c };
}
exports.main = () => { logger(true).a(1); logger(false).b(2); };`,
      "  function isDisabled() {\n    return !enabled;\n  }",
      "const a = skipIf(isDisabled, function a(text) {",
    ],
  },
  { modes: ["none"], name: "input.cjs" },
);
