import fs from "node:fs";
import path from "node:path";
import { format } from "prettier";

/** Writes the runtime as users' projects get it: in TypeScript, and as two kinds of JavaScript. */
export async function writeRuntimeTemplates(folder: string): Promise<void> {
  const { default: blankTypes } = await import("ts-blank-space");
  const typescript = fs.readFileSync("runtime.ts", "utf8");
  // Comments that described a type go with it.
  const typeComments =
    /^(\/\/\/.*\n|(\/\*\*.*\n|(\/\/.*\n)+)(?=(export )?(interface|type|declare) ))/gm;
  const blanked = blankTypes(typescript.replace(typeComments, ""));
  const esm = await format(blanked, { parser: "babel", printWidth: 100 });
  const names = [...esm.matchAll(/^export (?:const|function) (\w+)/gm)].map((match) => match[1]);
  const commonJs = `${esm.replace(/^export /gm, "").replace("\n\n", '\n"use strict";\n\n')}
module.exports = { ${names.join(", ")} };`;
  const cjs = await format(commonJs, { parser: "babel", printWidth: 100 });
  fs.mkdirSync(folder, { recursive: true });
  for (const [flavour, text] of Object.entries({ ts: typescript, esm, cjs })) {
    fs.writeFileSync(path.join(folder, `runtime.${flavour}.txt`), text);
  }
}
