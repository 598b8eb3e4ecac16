import fs from "node:fs";
import path from "node:path";
import { runAsWorker } from "synckit";
import type { Codemod } from "../rules/codemod-names";
import { isInside } from "../rules/project/config-files";
import { ProjectConfigs } from "./eslint-config";
import { type SettingFlags, settingsFromFlags } from "./flags";
import { foreignKindOf } from "./foreign-code";
import { migrateText, runtimesOf } from "./migration";
import { ensureRuntime } from "./runtime-files";
import { BOM, encodingProblem, isSourceFile, readSource, requireWorkable } from "./source-files";

export interface Request {
  codemod: Codemod;
  file: string;
  source: string;
  isDry: boolean;
  flags: SettingFlags;
}

export interface Response {
  /** Nothing when the file is to be left as it is. */
  source: string | undefined;
  notes: string[];
}

const warnings: string[] = [];
let known: { flags: string; configs: ProjectConfigs } | undefined;

/** jscodeshift's runner enters `node_modules`, and follows links out of the tree. */
function isInBounds(file: string): boolean {
  const here = fs.realpathSync(".");
  const leavesTree =
    isInside(here, file) && fs.existsSync(file) && !isInside(here, fs.realpathSync(file));
  return (
    isSourceFile(file) &&
    !leavesTree &&
    !path.relative(here, file).split(path.sep).includes("node_modules")
  );
}

async function transform({ codemod, file, source, isDry, flags }: Request): Promise<Response> {
  if (known?.flags !== JSON.stringify(flags)) {
    const configs = new ProjectConfigs(settingsFromFlags(flags), (message) =>
      warnings.push(message),
    );
    known = { flags: JSON.stringify(flags), configs };
  }
  const isOwnCode = isInBounds(file) && !foreignKindOf(source);
  const config = isOwnCode ? await known.configs.configFor(file) : undefined;
  if (!config) return { source: undefined, notes: [] };
  // The runner has decoded the file as UTF-8, whatever it is.
  const foreignEncoding = fs.existsSync(file)
    ? requireWorkable(readSource(file)).foreignEncoding
    : undefined;
  if (foreignEncoding) {
    return { source: undefined, notes: [encodingProblem(foreignEncoding).message] };
  }

  const bom = source.startsWith(BOM) ? BOM : "";
  const outcome = migrateText({
    file,
    text: source.slice(bom.length),
    config,
    codemods: [codemod],
  });
  if (!isDry) for (const runtime of runtimesOf(outcome)) ensureRuntime(runtime);
  const left = outcome.left.map(({ line, reason }) => `line ${String(line)}: ${reason}`);
  return { source: bom + outcome.text, notes: [...warnings.splice(0), ...left] };
}

runAsWorker(transform);
