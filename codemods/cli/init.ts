import fs from "node:fs";
import path from "node:path";
import { name as packageName } from "../../package.json";
import { nearest } from "../../rules/project/config-files";
import { isCutOffFromModules, projectOf } from "../../rules/project/project";
import {
  type ModuleFormat,
  RUNTIME_FORMAT,
  RUNTIME_NAME,
  type RuntimeFile,
  formatOfRuntime,
  locateRuntime,
  missingExports,
} from "../../rules/project/runtime-location";
import type { Settings } from "../../rules/project/settings";
import { pushTo } from "../../rules/syntax/collections";
import { writeAtomically } from "../atomic-write";
import { ProjectConfigs, STARTER_CONFIG, findConfigFile } from "../eslint-config";
import { ensureRuntime, runtimeExports } from "../runtime-files";
import { sourceFilesIn } from "./targets";
import { displayPath, warn } from "./terminal";

const LINES_TO_ADD = `
  import crosscut from "${packageName}";

  export default [
    // ...your configs
    crosscut.configs.recommended,
  ];
`;

const NO_RUNTIME = `No runtime was written: no source file here can import one.
CommonJS under verbatimModuleSyntax cannot. For that, set "type": "module" in package.json.`;

/** Tests, scripts and tool configs get a runtime of their own only when a migration needs one. */
const SIDE_FILE =
  /(^|\/)(\.|(tests?|__tests__|spec|e2e|scripts?|examples?|docs?|dist|fixtures)\/)|\.(config|conf|test|spec)\.\w+$/;

function formatOf(file: string, type: string | undefined): ModuleFormat {
  if (/\.[cm]js$/.test(file)) return file.endsWith(".cjs") ? "cjs" : "esm";
  const hasEsmSyntax =
    fs.existsSync(file) && /^(import|export)\b[^(]/m.test(fs.readFileSync(file, "utf8"));
  return type === "module" || hasEsmSyntax ? "esm" : "cjs";
}

/** For each package under the working folder, the runtime that most of its files would import. */
export async function runtimesNeeded(flags: Settings): Promise<(RuntimeFile | string)[]> {
  const here = fs.realpathSync(".");
  const all = (await sourceFilesIn(here)).filter(
    (file) => !path.basename(file).startsWith(RUNTIME_NAME),
  );
  const main = all.filter((file) => !SIDE_FILE.test(displayPath(file, here)));
  const stand = path.join(
    here,
    fs.existsSync("src") ? "src" : "",
    fs.existsSync("tsconfig.json") ? "index.ts" : "index.js",
  );
  const configs = new ProjectConfigs(flags, warn);
  const votes = new Map<string, Map<string, (RuntimeFile | string)[]>>();
  for (const file of main.length > 0 ? main : [stand]) {
    const settings = (await configs.configFor(file))?.settings;
    if (!settings) continue;
    const project = projectOf(file, settings);
    if (isCutOffFromModules(project)) continue;
    const runtime = locateRuntime(project, formatOf(file, project.manifest.type));
    const home = nearest(file, "package.json") ?? here;
    const ballots = votes.get(home) ?? new Map<string, (RuntimeFile | string)[]>();
    votes.set(home, ballots);
    pushTo(ballots, typeof runtime === "string" ? runtime : runtime.path, runtime);
  }
  return [...votes.values()].flatMap(
    (ballots) => [...ballots.values()].sort((a, b) => b.length - a.length)[0]?.[0] ?? [],
  );
}

function setUpRuntime(runtime: RuntimeFile | string): string {
  if (typeof runtime === "string") return `The runtime is imported from ${runtime}.`;
  const name = displayPath(runtime.path);
  if (ensureRuntime(runtime)) return `Created ${name}.`;
  if (formatOfRuntime(runtime.path) < RUNTIME_FORMAT) {
    return `Kept ${name}, an older runtime. For the newer rewrites, run \`crosscut init --upgrade\`.`;
  }
  const missing = missingExports(runtime.path, runtimeExports()) ?? [];
  return missing.length === 0
    ? `Kept ${name}.`
    : `Kept ${name}, which lacks ${missing.join(", ")}. For a fresh copy, move it aside and run init again.`;
}

function setUpConfig(): string {
  const starter = path.resolve("eslint.config.mjs");
  const existing =
    findConfigFile(starter) ?? fs.readdirSync(".").find((name) => name.startsWith(".eslintrc"));
  if (existing === undefined) {
    writeAtomically(starter, STARTER_CONFIG);
    return "Created eslint.config.mjs.";
  }
  const name = displayPath(existing);
  if (fs.readFileSync(existing, "utf8").includes(packageName)) {
    return `Kept ${name}, which already uses the plugin.`;
  }
  const where = name.startsWith(".eslintrc")
    ? `The plugin needs a flat config. Move ${name} to eslint.config.js, and add`
    : `Add to ${name}`;
  return `${where}:\n${LINES_TO_ADD}`;
}

export async function init(settings: Settings): Promise<number> {
  const runtimes = [...new Set((await runtimesNeeded(settings)).map(setUpRuntime))];
  const lines = [...(runtimes.length > 0 ? runtimes : [NO_RUNTIME]), setUpConfig()];
  process.stdout.write(`${lines.join("\n")}\n`);
  return 0;
}
