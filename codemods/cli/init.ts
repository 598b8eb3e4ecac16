import { Refusal } from "../../rules/edits/rewrite";
import { isCutOffFromModules, obstacleTo } from "../../rules/project/project";
import {
  RUNTIME_FORMAT,
  type RuntimeFile,
  formatOfRuntime,
  missingExports,
} from "../../rules/project/runtime-location";
import type { Settings } from "../../rules/project/settings";
import { groupBy } from "../../rules/syntax/collections";
import { ensureRuntime, runtimeExports } from "../runtime-files";
import { Formatting } from "./formatting";
import { setUpLinter } from "./linter-setup";
import { type Survey, surveyPackages } from "./package-survey";
import { displayPath } from "./terminal";

function runtimesOf(surveys: Survey[]): (RuntimeFile | string)[] {
  const all = surveys.flatMap(({ runtime }) => (runtime instanceof Refusal ? [] : runtime));
  return [...new Map(all.map((one) => [typeof one === "string" ? one : one.path, one])).values()];
}

/** For each package under the working folder, the runtime that most of its files would import. */
export async function runtimesNeeded(flags: Settings): Promise<(RuntimeFile | string)[]> {
  return runtimesOf(await surveyPackages(flags));
}

async function setUpRuntime(
  runtime: RuntimeFile | string,
  formatting: Formatting,
): Promise<string> {
  if (typeof runtime === "string") return `The runtime is imported from ${runtime}.`;
  const name = displayPath(runtime.path);
  if (ensureRuntime(await formatting.runtime(runtime))) return `Created ${name}.`;
  if (formatOfRuntime(runtime.path) < RUNTIME_FORMAT) {
    return `Kept ${name}, an older runtime. For the newer rewrites, run \`crosscut init --upgrade\`.`;
  }
  const missing = missingExports(runtime.path, runtimeExports()) ?? [];
  return missing.length === 0
    ? `Kept ${name}.`
    : `Kept ${name}, which lacks ${missing.join(", ")}. For a fresh copy, move it aside and run init again.`;
}

/** Which of the three forms of migration a package can run, and how to get the others. */
function abilitiesOf({ project, runtime }: Survey): string {
  const cure = isCutOffFromModules(project) ? ' (set "type": "module" in package.json)' : "";
  const noRuntime = runtime instanceof Refusal ? `no: ${runtime.message}${cure}` : undefined;
  const answer = (syntax: "decorators" | "using", yes: string): string =>
    project[syntax] ? (noRuntime ?? yes) : `no: ${obstacleTo(project, syntax)}`;
  return [
    `  Wrapped functions  ${noRuntime ?? "yes"}`,
    `  Decorators         ${answer("decorators", `yes, ${String(project.decorators)}`)}`,
    `  using              ${answer("using", "yes")}`,
  ].join("\n");
}

function abilities(surveys: Survey[]): string[] {
  const groups = groupBy(surveys, abilitiesOf);
  return [...groups].map(([lines, members]) => {
    const names = members.map(({ project }) => displayPath(project.root) || "the root");
    return `\nWhat ${groups.size > 1 ? names.join(", ") : "this project"} can run:\n${lines}`;
  });
}

export async function init(settings: Settings): Promise<number> {
  const surveys = await surveyPackages(settings);
  const formatting = new Formatting();
  const lines: string[] = [];
  for (const runtime of runtimesOf(surveys)) lines.push(await setUpRuntime(runtime, formatting));
  if (lines.length === 0) lines.push("No runtime was written: no source file here can import one.");
  const packages = surveys.map(({ project }) => project.root);
  lines.push(...(await setUpLinter(packages, formatting)), ...abilities(surveys));
  process.stdout.write(`${lines.join("\n").replaceAll("\n\n\n", "\n\n")}\n`);
  return 0;
}
