import rule from "../../rules/no-repeated-check";
import { leavesAlone, migratesAlike } from "../support/migrations";
import { detects } from "../support/rules";

const codemods = ["checks"];
const CHECK = 'if (!id) throw new Error("No id");';
const functions = (...checks) =>
  checks.map((check, n) => `export function f${n}(id) { ${check} work(id); }`).join("\n");
const thrice = (check) => functions(check, check, check);

detects(rule, "leaves alone", {
  "two copies": functions(CHECK, CHECK),
  "errors that differ": functions(CHECK, CHECK, CHECK.replace("No id", "No name")),
  "tests that differ": functions(CHECK, CHECK, CHECK.replace("!id", "id == null")),
  "a check that is not first": thrice(`prepare(); ${CHECK}`),
  "a check that does more": thrice('if (!id) { warn(); throw new Error("No id"); }'),
  "a check with an `else`": thrice(`${CHECK} else prepare();`),
  "a check that changes something": thrice('if (calls++ > 9) throw new Error("Too many");'),
  "a check that a bundler removes": thrice('if (__DEV__ && !id) throw new Error("No id");'),
  "a check of `arguments`": thrice('if (arguments.length > 1) throw new Error("Too many");'),
  "functions that are only the check": thrice(CHECK).replaceAll("work(id);", ""),
  callbacks: `run((id) => { ${CHECK} a(); }, (id) => { ${CHECK} b(); }, (id) => { ${CHECK} c(); });`,
  "methods of different classes": [0, 1, 2]
    .map((n) => `class A${n} { m(id) { ${CHECK} work(); } }`)
    .join("\n"),
});

detects(rule, "reports", {
  "the first copy, whatever the layout and the names": `${functions(CHECK.replace("!", "→!"), "if (!id) { throw new Error('No id',) }")}
    export const g = (other, key) => { if (!key) throw new Error("No id"); work(other, key); };`,
});

detects(
  rule,
  "takes a minimum",
  { two: functions(CHECK.replace("!", "→!"), CHECK) },
  { minimum: 2 },
);

/** Logs how each call ends: a throw is told from a rejection. */
const program = (declarations, calls) => `${declarations}
export async function main() {
  for (const call of [${calls.map((call) => `() => ${call}`).join(", ")}]) {
    try {
      log(await Promise.resolve(call()).catch((error) => \`rejects \${error}\`));
    } catch (error) {
      log(\`throws \${error}\`);
    }
  }
}`;

/** Three functions, each called with arguments that pass and with some that fail. */
const three = (declare, good, bad) =>
  program(
    ["a", "b", "c"].map(declare).join("\n"),
    ["a", "b", "c"].flatMap((name) => [`${name}(${good})`, `${name}(${bad})`]),
  );

const socket = (field) =>
  program(
    `class Socket {
  ${field} = false;
  close(): void {
    if (this.isClosed) throw new RangeError("Closed");
    this.isClosed = true;
  }
  write(text: string): number {
    if (this.isClosed) throw new RangeError("Closed");
    return text.length;
  }
  async flush(): Promise<string> {
    if (this.isClosed) {
      throw new RangeError("Closed");
    }
    return "flushed";
  }
}
const socket = new Socket();`,
    ["write('x')", "flush()", "close()", "write('x')", "flush()", "close()"].map(
      (call) => `socket.${call}`,
    ),
  );

migratesAlike(
  "no-repeated-check, on a class",
  {
    "a check of state": [
      socket("isClosed"),
      'function checkNotClosed(this: Socket): void {\n  if (this.isClosed) throw new RangeError("Closed");\n}',
      "  @requires(checkNotClosed)\n  write(text: string): number {\n    return text.length;",
      "  @requiresAsync(checkNotClosed)\n  async flush()",
    ],
    "an argument that the body needs narrowed": [
      program(
        `class Text {
${["trim", "toUpperCase", "toLowerCase"]
  .map(
    (name) => `  ${name}(text: string | undefined): string {
    if (text === undefined) throw new TypeError("No text");
    return text.${name}();
  }`,
  )
  .join("\n")}
}`,
        [
          "new Text().trim(' x')",
          "new Text().toUpperCase(undefined)",
          "new Text().toLowerCase('')",
        ],
      ),
      "  trim(text: string | undefined): string;\n  @requires(checkText)\n  trim(text: string): string {",
    ],
  },
  { codemods },
);

migratesAlike(
  "no-repeated-check, without a decorator",
  {
    "arguments in different places": [
      program(
        `const half = (size: number) => {
  if (size < 0) throw new RangeError(\`\${size} is negative\`);
  return size / 2;
};
function pad(text: string, size: number): string {
  if (size < 0) throw new RangeError(\`\${size} is negative\`);
  return text.padEnd(size);
}
async function fill(size: number): Promise<number[]> {
  if (size < 0) throw new RangeError(\`\${size} is negative\`);
  return Array(size).fill(0);
}`,
        ["half(4)", "half(-1)", "pad('x', 2)", "pad('x', -2)", "fill(1)", "fill(-3)"],
      ),
      "function checkSize(size: number): void {",
      "function pad(text: string, size: number): string {\n  checkSize(size);",
    ],
    "a first argument": [
      three(
        (name) =>
          `const ${name} = async (size: number) => {\n  if (size < 0) throw new RangeError("Negative");\n  return size;\n};`,
        "1",
        "-1",
      ),
      "const a = requiresAsync(checkSize, async (size: number) => {\n  return size;\n});",
    ],
    "parameters with different names": [
      three(
        (name) =>
          `const ${name} = (${name}: string) => {\n  if (!${name}) throw new Error("Blank!");\n  return ${name};\n};`,
        "'x'",
        "''",
      ),
      "requires(checkPresent, ",
    ],
    "a default value for `undefined`, and a test of a property": [
      three(
        (name) =>
          `function ${name}(job: { id: number } | undefined = { id: 0 }) {\n  if (!job || !job.id) throw new Error("Bad");\n  return 1;\n}`,
        "{ id: 1 }",
        "",
      ),
      "function checkId(job: { id: number }): void {",
    ],
    "an alias that may be null": [
      "type Id = string | null;\n" +
        three(
          (name) =>
            `function ${name}(id?: Id) {\n  if (id == null) throw new Error("No id");\n  return id.length;\n}`,
          "'x'",
          "null",
        ),
      "asserts id is NonNullable<Id> {",
    ],
    "a declaration": [
      three(
        (name) =>
          `function ${name}(list: number[]) {\n  if (list.length === 0) throw new RangeError("Empty");\n  return list[0];\n}`,
        "[1]",
        "[]",
      ),
      "const a = requires(checkList, (list: number[]) => {",
    ],
    "two parameters, one with a default value": [
      three(
        (name) =>
          `function ${name}(low: number, high: number = 5) {\n  if (low > high) throw new RangeError("Crossed");\n  return high - low;\n}`,
        "1",
        "9",
      ),
      "function checkLowAndHigh(low: number, high: number): void {",
      "  checkLowAndHigh(low, high);",
    ],
    "a truthy parameter that the body needs": [
      three(
        (name) =>
          `function ${name}(text?: string) {\n  if (!text) throw new Error("No text");\n  return text.length;\n}`,
        "'x'",
        "",
      ),
      "function checkText(text: string | undefined): asserts text {",
    ],
    "a parameter whose type is checked": [
      three(
        (name) =>
          `function ${name}(text: unknown) {\n  if (typeof text !== "string") throw new Error("No text");\n  return text.length;\n}`,
        "'x'",
        "1",
      ),
      "asserts text is string {",
    ],
    "a parameter that may be null": [
      three(
        (name) =>
          `function ${name}(size: number | null) {\n  if (size === null) throw new Error("No size");\n  return size + 1;\n}`,
        "0",
        "null",
      ),
      "asserts size is number {",
    ],
    "a generator, whose check runs later": [
      program(
        ["a", "b", "c"]
          .map(
            (name) =>
              `function* ${name}(user: { isAdmin: boolean }) {\n  if (!user.isAdmin) throw new Error("Denied");\n  yield 1;\n}`,
          )
          .join("\n"),
        ["typeof a({ isAdmin: false })", "[...b({ isAdmin: false })]", "[...c({ isAdmin: true })]"],
      ),
      "  checkAdmin(user);\n  yield 1;",
    ],
    "a copy further down": [
      socket("private isClosed")
        .replace(
          "  close()",
          '  end(): void {\n    log("end");\n    if (this.isClosed) throw new RangeError("Closed");\n  }\n  close()',
        )
        .replace("() => socket.close()", "() => socket.close(), () => socket.end()"),
      '    log("end");\n    this.checkNotClosed();',
    ],
    "private state, which a method checks": [
      socket("private isClosed"),
      "  write(text: string): number {\n    this.checkNotClosed();\n",
      '  }\n\n  private checkNotClosed(): void {\n    if (this.isClosed) throw new RangeError("Closed");\n  }\n}',
    ],
  },
  { codemods, modes: ["none"] },
);

const methods = (field, check, work) =>
  `export class A { ${field}\n${["a", "b", "c"].map((name) => `${name}() { ${check} ${work} }`).join("\n")} }`;

leavesAlone(
  "no-repeated-check does not fix",
  {
    "a field that the body needs narrowed": [
      methods("db?: Db;", 'if (!this.db) throw new Error("No database");', "this.db.run();"),
      /needs 'this.db' narrowed/,
    ],
    "a name without a subject": [
      `const all = new Set();\n${thrice('if (!all.has("key")) throw new Error(MISSING);')}`,
      /'checkHas' needs a name/,
    ],
    "a name that only lists parameters": [
      thrice("if (id.length < at + size) throw new Short();").replaceAll(
        "(id) {",
        "(id: string, at: number, size: number) {",
      ),
      /'checkIdAndAtAndSize' needs a name/,
    ],
    "a name that would be a double negative": [
      methods("denyLaunch = false;", 'if (this.denyLaunch) throw new Error("Denied");', "run();"),
      /double negative/,
    ],
    "a union of literals whose type is tested": [
      thrice('if (typeof id !== "string") throw new Error("No id");').replaceAll(
        "(id) {",
        '(id: "a" | undefined) {',
      ),
      /narrows 'id'/,
    ],
    "a string that the check narrows to literals": [
      thrice('if (id !== "r" && id !== "w") throw new Error("Bad");').replaceAll(
        "(id) {",
        "(id: string) {",
      ),
      /narrows 'id'/,
    ],
    "methods that another object borrows": [
      `${methods("private isOff = false;", 'if (this.isOff) throw new Error("Off");', "run();")}\nother.a = A.prototype.a;`,
      /borrows a method/,
    ],
    "an error that a helper already throws": [
      `${thrice(CHECK).replaceAll("(id) {", "(n: 1, id: string) {")}\nexport const g = (id: string) => demand(id, "No id");`,
      /helper for the same error/,
    ],
    "a field that checked JavaScript needs narrowed": [
      {
        "src/main.js": `// @ts-check\n${methods("#db;", 'if (!this.#db) throw new Error("No database");', "this.#db.run();")}`,
      },
      /narrowed/,
    ],
    "a parameter whose type differs between the copies": [
      thrice(CHECK)
        .replaceAll("(id) {", "(n: 1, id: string) {")
        .replace("id: string", "id: number"),
      /no one type/,
    ],
  },
  { codemods },
);
