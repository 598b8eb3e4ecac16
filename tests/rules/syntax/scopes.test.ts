import fs from "node:fs";
import { globbySync } from "globby";
import { ROOT } from "../../support/programs";
import { assertSameScopes } from "../../support/scopes";

describe("the fast parser's scopes", () => {
  for (const [name, text] of Object.entries({
    "patterns.ts": `let { a = b, [c]: [d = a, ...e], ...f }: G = h, b, c;
      [a, { b = 1, k: c.d[e] }, (f as G)] = h; (a as G) = 1; b!++; (c.d as G)--; a ||= b; (a satisfies G) = 2;
      for (const [i = a] of i) a; for (var j in j); for ({ a = b } of c); for (let k; ; ) k; for (a.b of c);
      try { var v; } catch ({ message = v }) { message; } switch (a) { case b: let a; } l: for (;;) break l;`,
    "functions.ts": `function f<T>(this: T, a = b, c = () => [arguments, a], ...d: T[]): a is T { var b, a; arguments; }
      const g = function g(g) { g; }, h = async function h() { h; new.target; import.meta; }, i = f<g>, j = f<T>\`\${g}\`;
      declare function k(a: typeof a): void; function k(a) {} export default k; export { f, type g as l }; export * as f from "f";`,
    "classes.ts": `@d(A) abstract class A<T> extends B<T> implements I, N.J { [k: string]: T; static { var s = A; }
        @d(p) m(@d(p) p: T) {} constructor(@d(q) private q = p) {} [A]: T = () => A; accessor x = class A {}; y = function y() {};
        abstract n(@d(p) p): T; abstract z: T; o(p): void; o() { #w in this; } #w; [function r(p) {}]() {} }
      const d = class { d = d; }; import N = O.P.Q; import O = require("o"); export = d;`,
    "types.ts": `import a, { type b as c } from "a" with { type: "json" }; import * as n from "n"; const T = 1, v = [] as const;
      interface I<U extends T = U> extends n.J<U>, v.K { [v]: U; m<V>(v: V, { w }: U, ...x: V[]): typeof v.length; (a): c; new (): I; [k: U]: k }
      type T<U> = U extends (x: infer V extends c) => { [K in keyof U as K]: infer W } ? [v: V, W] : V | import("a").T<U> | typeof import("a", { with: {} }) | a.b.c;
      enum E { a, "b" = a } namespace M.N { export var v = E; } namespace M { v; } declare global { var g: M.N; } declare module "m" { const g; }
      export type { T }; export { I }; export { v } from "v"; export as namespace v; let t = <T>v, u: \`\${T}\`;`,
    "markup.tsx": `const early = <a />; import React from "react"; function F(a, B) {
      return <><a a={a} {...B} x:y="" /><B<T>>{a}</B><a.b.c /><this.a /><a:B /><_c /></>; }`,
    "script.cjs": `var a; function f() { with (a) { a; let b; b; } c = a; } { function g() {} } g(); module.exports = f;`,
  })) {
    it(`are the scope manager's in ${name}`, () => assertSameScopes(name, text));
  }

  it("are the scope manager's in the labelled cases, the runtime and the command", () => {
    for (const file of globbySync(["tests/cases/**/*.ts", "runtime.ts", "codemods/**/*.ts"], {
      cwd: ROOT,
      absolute: true,
    })) {
      assertSameScopes(file, fs.readFileSync(file, "utf8"));
    }
  });
});
