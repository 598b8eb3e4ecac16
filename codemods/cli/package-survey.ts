import fs from "node:fs";
import path from "node:path";
import { runtimeAccess } from "../../rules/edits/imports";
import { Refusal, attempt } from "../../rules/edits/rewrite";
import { SIDE_FILE } from "../../rules/knowledge/setup-files";
import { nearest, readText } from "../../rules/project/config-files";
import { parseAlone } from "../../rules/project/imported-files";
import { type Project, projectOf } from "../../rules/project/project";
import { RUNTIME_NAME, type RuntimeFile } from "../../rules/project/runtime-location";
import type { Settings } from "../../rules/project/settings";
import { groupBy } from "../../rules/syntax/collections";
import { isComponent } from "../../rules/syntax/components";
import { ProjectConfigs } from "../eslint-config";
import { sourceFilesIn } from "./targets";
import { displayPath, warn } from "./terminal";

/** A package, judged by what most of its files could do. */
export interface Survey {
  /** That of a typical file. */
  project: Project;
  /** Its copy, the package that it comes from, or why no file can import it. */
  runtime: RuntimeFile | string | Refusal;
}

const FILES_ASKED = 20;

/** Stands for the code that a project with no source file yet will have. */
const FIRST_MODULE = { esm: "export {};", cjs: "module.exports = {};" };

function spread(files: string[]): string[] {
  const step = Math.ceil(files.length / FILES_ASKED);
  return files.filter((_, index) => index % step === 0);
}

function surveyFile(file: string, settings: Settings): Survey | undefined {
  const project = projectOf(file, settings);
  const isEsm = project.isTypeScript || project.manifest.type === "module";
  const text = fs.existsSync(file) ? readText(file) : FIRST_MODULE[isEsm ? "esm" : "cjs"];
  const source = text === undefined ? undefined : parseAlone(file, text);
  if (!source) return undefined;
  const access = attempt(() => runtimeAccess(source, project));
  return {
    project,
    runtime: access instanceof Refusal ? access : (access.file ?? access.specifier),
  };
}

function commonest(surveys: Survey[]): Survey | undefined {
  const able = surveys.filter(({ runtime }) => !(runtime instanceof Refusal));
  const groups = groupBy(able.length > 0 ? able : surveys, ({ runtime, project }) => {
    const place = typeof runtime === "string" || "path" in runtime ? runtime : runtime.message;
    return JSON.stringify([place, project.decorators, project.using]);
  });
  return [...groups.values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

/** One survey for each package under the working folder. */
export async function surveyPackages(flags: Settings): Promise<Survey[]> {
  const here = fs.realpathSync(".");
  const main = sourceFilesIn(here)
    .sort()
    .filter(
      (file) =>
        !path.basename(file).startsWith(RUNTIME_NAME) &&
        !isComponent(file) &&
        !SIDE_FILE.test(displayPath(file, here)),
    );
  const first = path.join(
    here,
    fs.existsSync("src") ? "src" : "",
    fs.existsSync("tsconfig.json") ? "index.ts" : "index.js",
  );
  const packages = groupBy(main.length > 0 ? main : [first], (file) =>
    nearest(file, "package.json"),
  );
  const configs = new ProjectConfigs(flags, warn);
  const surveys: Survey[] = [];
  for (const files of packages.values()) {
    const settings = new Map<string, Settings>();
    for (const file of files) {
      const config = await configs.configFor(file);
      if (config) settings.set(file, config.settings);
    }
    const asked = spread([...settings.keys()]);
    const typical = commonest(
      asked.flatMap((file) => surveyFile(file, settings.get(file) ?? flags) ?? []),
    );
    if (typical) surveys.push(typical);
  }
  return surveys;
}
