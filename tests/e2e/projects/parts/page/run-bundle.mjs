// Runs the scripts in a folder of built files, with a DOM for them.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { GlobalWindow } from "happy-dom";

const window = new GlobalWindow({ url: "http://localhost/" });
for (const name of Object.getOwnPropertyNames(window)) {
  if (!(name in globalThis)) globalThis[name] = window[name];
}
const [folder] = process.argv.slice(2);
for (const name of fs.readdirSync(folder).filter((file) => file.endsWith(".js"))) {
  await import(pathToFileURL(path.resolve(folder, name)).href);
}
