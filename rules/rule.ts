import path from "node:path";
import { pathToFileURL } from "node:url";
import type { TSESLint } from "@typescript-eslint/utils";
import { isTestCode } from "./flow/stakes";
import { type Context, importReader } from "./project/imported-files";
import { relyOn } from "./project/reliance";
import { parseSettings } from "./project/settings";
import { RECORDER, Reporter, type ReporterMode, STRICT_ONLY } from "./reporter";
import { onlyRewritable, optionsSchema } from "./schemas";
import { type ES, type Node, T } from "./syntax/ast";
import { memoized } from "./syntax/collections";
import { type ImportReader, Source } from "./syntax/source";

export type Rule<Options> = TSESLint.RuleModule<string, [Options]> & { name: string };

interface Definition<Options> {
  name: string;
  meta: Omit<TSESLint.RuleMetaData<string, unknown, [Options]>, "defaultOptions"> & {
    docs: { description: string };
    defaultOptions?: [Options];
  };
  check(source: Source, reporter: Reporter, options: Options & MigrationOptions): void;
}

/** What every migration rule takes, besides its own options. */
interface MigrationOptions {
  onlyRewritable: boolean;
}

function withMigrationOptions<Options>(
  meta: Definition<Options>["meta"],
): Definition<Options>["meta"] {
  const [own] = [meta.schema].flat();
  return {
    ...meta,
    schema: optionsSchema({ ...(own?.type === "object" && own.properties), onlyRewritable }),
    defaultOptions: [{ ...meta.defaultOptions?.[0], onlyRewritable: false } as Options],
  };
}

/** `using _x = defer(...)` is never read, and `no-unused-vars` would report every one of them. */
function markDeferralAsUsed(source: Source, { id, init, parent }: ES.VariableDeclarator): void {
  // In a template's `{@const}`, the parent is no declaration.
  const { kind } = parent as Partial<ES.VariableDeclaration>;
  if (!kind?.endsWith("using") || init?.type !== T.CallExpression) return;
  if (/defer(Async)?\d*$/i.test(source.text(init.callee))) {
    source.code.markVariableAsUsed(source.text(id), id);
  }
}

/** The rules of this plugin that are switched on for a file. */
export const rulesOn = memoized<Source, Set<string>>(() => new Set());

/** The files whose rules are being created. A host may lint the same tree again later. */
const starting = new WeakMap<Node, Source>();

/** The first of our rules on a file sets up what they all share, and listens for all of them. */
function join(context: Context): [Source, TSESLint.RuleListener] {
  const code = context.sourceCode;
  const shared = starting.get(code.ast);
  if (shared) return [shared, {}];
  const read = importReader(context);
  const readImport: ImportReader = (importer, specifier) => {
    relyOn(importer.file, specifier);
    return read(importer, specifier);
  };
  const source = new Source(code, readImport, path.resolve(context.physicalFilename));
  starting.set(code.ast, source);
  const listeners = source.listeners();
  listeners.Program = () => void starting.delete(code.ast);
  if (code.text.includes("using")) {
    listeners.VariableDeclarator = (node) => {
      markDeferralAsUsed(source, node);
    };
  }
  return [source, listeners];
}

/** The stakes are low all through a test file, so only a configured pair is reported there by default. */
function isOnlyForStrictMode(source: Source, options: unknown): boolean {
  const { pairs = [] } = (options ?? {}) as { pairs?: unknown[] };
  return pairs.length === 0 && isTestCode(source, source.code.ast);
}

export function defineRule<Options = object>(definition: Definition<Options>): Rule<Options> {
  const { name, meta } = definition;
  // The pages ship in the package, one folder up from this file both in `rules/` and in `dist/`.
  const url = pathToFileURL(path.join(__dirname, "../docs/rules", `${name}.md`)).href;
  const isMigration = meta.type === "suggestion";
  return {
    name,
    meta: { ...(isMigration ? withMigrationOptions(meta) : meta), docs: { ...meta.docs, url } },
    create(context) {
      const settings = parseSettings(context.settings.crosscut);
      const [source, listeners] = join(context);
      rulesOn(source).add(name);
      listeners["Program:exit"] = () => {
        const wantsAll = settings.strict === true || !!context.settings[STRICT_ONLY];
        if (!isMigration && !wantsAll && isOnlyForStrictMode(source, context.options[0])) return;
        const given = context.options[0] as Partial<MigrationOptions> | undefined;
        // Strict mode and a codemod's list show every site.
        const onlyRewritable =
          given?.onlyRewritable === true && !settings.strict && !context.settings[RECORDER];
        const run = (mode: Omit<ReporterMode, "name" | "isMigration">): void => {
          const reporter = new Reporter(context, source, settings, { name, isMigration, ...mode });
          definition.check(source, reporter, {
            ...meta.defaultOptions?.[0],
            ...context.options[0],
            onlyRewritable: mode.onlyRewritable,
          });
        };
        run({ onlyRewritable });
        // A rule may find more without the option, so what it held back takes a look of its own.
        if (onlyRewritable && context.settings[STRICT_ONLY]) {
          run({ onlyRewritable: false, onlyCounts: true });
        }
      };
      return listeners;
    },
  };
}
