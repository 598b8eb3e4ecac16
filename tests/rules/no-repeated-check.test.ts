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
      "const half = requires(checkSize, (size: number) => {",
      "const pad = requires(checkSize, { argument: 1 }, (text",
      "const fill = requiresAsync(checkSize, async function fill",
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
  "no-repeated-check has no rewrite for",
  {
    "a field that the body needs narrowed": [
      methods("db?: Db;", 'if (!this.db) throw new Error("No database");', "this.db.run();"),
      /needs 'this.db' narrowed/,
    ],
    "a name that would be a double negative": [
      methods("denyLaunch = false;", 'if (this.denyLaunch) throw new Error("Denied");', "run();"),
      /double negative/,
    ],
    "a check of two parameters": [
      thrice('if (id > max) throw new Error("Too large");').replaceAll(
        "(id) {",
        "(id: number, max: number) {",
      ),
      /several parameters/,
    ],
    "a default value, which the check has to see": [
      thrice(CHECK).replaceAll("(id) {", "(id = 1) {"),
      /not a plain parameter/,
    ],
    "a generator, whose check runs later": [
      thrice(CHECK).replaceAll("function", "function*"),
      /generator/,
    ],
  },
  { codemods },
);
