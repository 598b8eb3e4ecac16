import assert from "node:assert/strict";
import rule from "../../rules/no-debug-effect";
import { compile } from "../support/programs";
import { detects, reportsIn } from "../support/rules";

const inFunction = (body) => `export function f(queue, text, log) { let i = 0; ${body} }`;
const each = (snippets) =>
  Object.fromEntries(Object.entries(snippets).map(([why, body]) => [why, inFunction(body)]));

detects(rule, "leaves alone", {
  "a rest parameter, which is the call's own":
    "export function f(...args) { console.debug(args.shift(), ...args); }",
  ...each({
    "a temporary": `console.debug(text.split("/").pop(), [...queue].sort());`,
    "a local that nothing uses later": `const parts = text.split("/"); use(parts); console.debug(parts.pop());`,
    "a counter for the log alone": `for (const job of queue) console.debug(i++, job); console.debug(i);`,
    "a counter that is only reset": `console.debug(i++); i = 0;`,
    "state that only development reads": `if (__DEV__) log(i++); if (__DEV__) check(i);`,
    "a logger that always evaluates its arguments": `log.debug(queue.shift());`,
    "an assertion that is never stripped": `assert(queue.shift());`,
    "a function that is only passed": `console.debug(() => queue.shift());`,
    "real work in development": `if (__DEV__) register(queue.shift());`,
    "the production side of a check": `if (process.env.NODE_ENV === "production") log(queue.shift());`,
    "a check that is one of two ways in": `if (DEBUG || text) log(queue.shift());`,
    "an effect that production has too": `if (DEBUG) log(queue.shift()); else queue.shift();`,
    "a console of the file's own": `const console = log; console.debug(queue.shift());`,
  }),
  "a field that only numbers the log": `class A { n = 0; m() { console.debug(this.n++); } }`,
});

detects(rule, "reports", {
  ...each({
    "something taken from the caller's queue": `console.assert(→queue.shift() === 1);`,
    "a counter that is used later": `console.debug(\`step \${→i++}\`); return i;`,
    "a counter that the next round reads": `while (i < 3) console.debug(→++i);`,
    "an assignment": `console.assert((→i = text.indexOf("x")) >= 0); return text.slice(i);`,
    "a deletion": `console.assert(→delete queue.first);`,
    "an element's count": `console.debug(→++queue[text]); return queue;`,
    "a set that is filled": `const seen = new Set(); console.assert(→seen.add(text)); return seen;`,
    "a log behind the build's mode": `if (process.env.NODE_ENV !== "production") log(→queue.pop());`,
    "a log behind a short circuit": `import.meta.env.DEV && console.log(→queue.pop());`,
    "a log behind a guard": `if (!this.debug) return; log.info(→queue.pop());`,
    "a log behind an alias": `const live = env.MODE === "production"; if (!live) log(→queue.pop());`,
    "a log behind its level": `if (log.isDebugEnabled()) log.debug(→queue.pop());`,
    "an optional logger": `log?.debug(→queue.pop());`,
    "one effect in two calls, once": `console.debug(console.assert(→queue.pop()));`,
    "console.log, in strict mode": `console.log(⇢queue.shift());`,
    "a sort, in strict mode": `console.debug(⇢queue.sort()); return queue;`,
    "an `add` that may make a new value, in strict mode": `console.debug(⇢text.add(1)); return text;`,
  }),
  "a field that another method reads": `class A { m() { console.debug(→this.id++); } n() { return this.id; } }`,
  "a test, in strict mode": `it("x", () => { console.assert(⇢queue.shift()); });`,
});

detects(
  rule,
  "takes the user's calls",
  each({
    "by name or pattern": `warning(→queue.pop()); Debug.check(→queue.pop()); other(queue.pop());`,
  }),
  { calls: ["warning", "Debug.*"] },
);

describe("no-debug-effect's suggestion", () => {
  const reportOn = (text) => reportsIn(text, { [rule.name]: ["error"] })[0];
  const program = (line) =>
    `export function f(queue) {\n  let i = 0;\n  ${line}\n  return [i, queue];\n}`;
  const run = (text, DEBUG) => {
    const logged = [];
    const log = (...args) => logged.push(args);
    const built = DEBUG ? text : text.replace(/console\.debug\(.*\);/, "");
    const { f } = compile(built, ["console", "log", "DEBUG"])({
      console: { debug: log },
      log,
      DEBUG,
    });
    return { result: f([1, 2]), logged };
  };
  const MOVES = {
    "console.debug(queue.shift());": "const result = queue.shift();\n  console.debug(result);",
    "console.debug(i++);": "console.debug(i);\n  i++;",
    "console.debug(i++, i);": "const previous = i++;\n  console.debug(previous, i);",
    "console.debug(i += 2);": "i += 2;\n  console.debug(i);",
    "if (DEBUG) log(++i);": "++i;\n  if (DEBUG) log(i);",
    "DEBUG && log(queue?.pop());": "const result = queue?.pop();\n  DEBUG && log(result);",
  };
  for (const [before, after] of Object.entries(MOVES)) {
    it(`makes production do what development did: ${before}`, () => {
      const text = program(before);
      const { fix, suggestions } = reportOn(text);
      const { range, text: replacement } = suggestions[0].fix;
      const mended = text.slice(0, range[0]) + replacement + text.slice(range[1]);
      assert.deepEqual([fix, mended], [undefined, program(after)]);
      assert.notDeepEqual(run(text, false).result, run(text, true).result);
      assert.deepEqual(run(mended, true), run(text, true));
      assert.deepEqual(run(mended, false).result, run(text, true).result);
    });
  }

  for (const line of [
    "console.debug(i > 0 && queue.pop());",
    "if (DEBUG && i > 0) log(queue.pop());",
    "if (DEBUG) for (const _ of [1]) log(queue.pop());",
    "if (DEBUG) { const n = 1; log(queue.splice(n)); }",
    "if (i > 0) console.debug(queue.pop());",
  ]) {
    it(`is withheld for ${line}`, () => {
      assert.equal(reportOn(program(line)).suggestions, undefined);
    });
  }
});
