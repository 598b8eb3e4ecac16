// The files that the benchmark writes itself.

const site = (n) =>
  `export class A${n} {\n  private busy = false;\n  m(f: () => void) {\n    if (this.busy) return;\n    this.busy = true;\n    f();\n    this.busy = false;\n  }\n}\n`;
export const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n));

export const GROWTH = {
  "files, with imports and a habit": (count) =>
    repeat(
      count,
      (n) => `import { load${n >> 1} as load } from "./${n >> 1}.js";
export async function load${n}(view) {
  view.beginEdit();
  ${n % 2 ? "await load(view); view.endEdit();" : "try { await fetch(view.url); } finally { view.endEdit(); }"}
}
${site(n)}`,
    ),
  "sites in a file": (count) => [repeat(count, site).join("")],
  "methods that share a flag and a helper": (count) => [
    `function helper() {\n${repeat(count, (n) => `  a.b${n}();\n`).join("")}}\nexport class A {\n${repeat(count, (n) => `  async m${n}() {\n    this.mode = true;\n    helper();\n    await work();\n    this.mode = false;\n  }\n`).join("")}}\n`,
  ],
  "branches in a function": (count) => [
    `export function f(t, x) {\n  t.start();\n${repeat(count, (n) => `  if (x(${n})) return;\n`).join("")}  t.stop();\n}\n`,
  ],
};

/** Three sites whose rewrites break another file, by a name that only the compiler can see. */
export const TO_BACK_OUT = Object.fromEntries(
  repeat(3, (n) => [
    [`job${n}.ts`, site(n).replaceAll("busy", `busy${n}`)],
    [
      `peek${n}.ts`,
      `import { A${n} } from "./job${n}.js";\nexport const peek = new A${n}()[\`\${"bu"}sy${n}\` as const];\n`,
    ],
  ]).flat(),
);

/** The packages' own configs extend files that they do not publish. */
export const TSCONFIG = {
  compilerOptions: {
    target: "es2022",
    lib: ["esnext", "dom"],
    module: "preserve",
    jsx: "preserve",
    strict: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    noEmit: true,
  },
};
