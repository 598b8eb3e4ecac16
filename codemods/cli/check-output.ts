import { createRequire } from "node:module";
import path from "node:path";
import type { ESLint } from "eslint";
import { partOfEslint, wholeEslint } from "../../rules/syntax/eslint-parts";
import { type FileConfig, baseFolder, flatConfig } from "../linter";
import { UsageError } from "../problems";

const BUILT_IN_FORMATS = ["stylish", "json", "json-with-metadata", "html"];

/** What to hand ESLint for a format: its own name for one, or the path of a module. */
export function formatterId(format: string): string {
  if (BUILT_IN_FORMATS.includes(format)) return format;
  if (format === "sarif") return path.join(__dirname, "vendor/sarif.js");
  const prefixed = format.replace(/^(@[^/]+\/)?(?!eslint-formatter-)/, "$1eslint-formatter-");
  const { resolve } = createRequire(path.resolve("package.json"));
  for (const candidate of format.includes("/")
    ? [path.resolve(format), prefixed, format]
    : [prefixed]) {
    try {
      return resolve(candidate);
    } catch {
      // The next spelling may be the one that is installed.
    }
  }
  const known = [...BUILT_IN_FORMATS, "sarif"].join(", ");
  throw new UsageError(
    `Unknown format "${format}". Use ${known}, or an installed ESLint formatter.`,
  );
}

function errorsAmong(results: ESLint.LintResult[]): ESLint.LintResult[] {
  return results
    .filter(({ errorCount }) => errorCount > 0)
    .map((result) => ({
      ...result,
      messages: result.messages.filter(({ severity }) => severity === 2),
      warningCount: 0,
      fixableWarningCount: 0,
    }));
}

/** These two ask nothing about the rules, and so need no instance of ESLint. */
function plainFormatter(id: string): ESLint.Formatter | undefined {
  const isPlain = id === "stylish" || id === "json";
  const format = isPlain && partOfEslint(`cli-engine/formatters/${id}.js`);
  return typeof format === "function" ? ({ format } as ESLint.Formatter) : undefined;
}

async function loadedFormatter(
  id: string,
  results: ESLint.LintResult[],
  configs: FileConfig[],
): Promise<ESLint.Formatter> {
  const byNamespace = new Map(configs.map((config) => [config.namespace, config]));
  const eslint = new (wholeEslint().ESLint)({
    cwd: baseFolder(results[0]?.filePath ?? process.cwd()),
    overrideConfigFile: true,
    overrideConfig: [...byNamespace.values()].flatMap((config) => flatConfig({ config })),
  });
  // A formatter asks its ESLint instance for the rules' metadata, file by file.
  for (const { filePath } of results) await eslint.isPathIgnored(filePath);
  return eslint.loadFormatter(id);
}

/** The results as one of ESLint's formatters prints them. */
export async function formatResults(
  results: ESLint.LintResult[],
  configs: FileConfig[],
  { id, quiet }: { id: string; quiet: boolean },
): Promise<string> {
  const formatter = plainFormatter(id) ?? (await loadedFormatter(id, results, configs));
  const shown = (quiet ? errorsAmong(results) : results).toSorted((a, b) =>
    a.filePath < b.filePath ? -1 : 1,
  );
  const text = await formatter.format(shown, { color: process.stdout.isTTY ? undefined : false });
  // ESLint's advice names a flag that this command does not have.
  return id === "stylish"
    ? text.replace("with the `--fix` option", "with `crosscut migrate`")
    : text;
}
