import path from "node:path";
import { pathToFileURL } from "node:url";
import type { TSESLint } from "@typescript-eslint/utils";
import { T } from "./analysis/ast";
import { memoized } from "./analysis/collections";
import { Source } from "./analysis/source";
import { Reporter } from "./reporter";
import { parseSettings } from "./project/settings";

export type Rule<Options> = TSESLint.RuleModule<string, [Options]> & { name: string };

interface Definition<Options> {
  name: string;
  meta: Omit<TSESLint.RuleMetaData<string, unknown, [Options]>, "defaultOptions"> & {
    docs: { description: string };
    defaultOptions?: [Options];
  };
  check(source: Source, reporter: Reporter, options: Options): void;
}

/** `using _x = defer(...)` is never read, and `no-unused-vars` would report every one of them. */
function markDeferralsAsUsed(source: Source): void {
  for (const { kind, declarations } of source.all(T.VariableDeclaration)) {
    for (const { id, init } of kind.endsWith("using") ? declarations : []) {
      if (init?.type === T.CallExpression && /defer(Async)?\d*$/i.test(source.text(init.callee))) {
        source.code.markVariableAsUsed(source.text(id), id);
      }
    }
  }
}

/** The rules of this plugin that are switched on for a file. */
export const rulesOn = memoized<object, Set<string>>(() => new Set());

export function defineRule<Options = object>(definition: Definition<Options>): Rule<Options> {
  const { name, meta } = definition;
  // The pages ship in the package, one folder up from this file both in `rules/` and in `dist/`.
  const url = pathToFileURL(path.join(__dirname, "../docs/rules", `${name}.md`)).href;
  return {
    name,
    meta: { ...meta, docs: { ...meta.docs, url } },
    create(context) {
      const settings = parseSettings(context.settings.crosscut);
      rulesOn(context.sourceCode).add(name);
      return {
        Program() {
          const source = Source.of(context.sourceCode);
          markDeferralsAsUsed(source);
          const options = { ...meta.defaultOptions?.[0], ...context.options[0] };
          definition.check(
            source,
            new Reporter(context, source, settings, {
              name,
              isMigration: meta.type === "suggestion",
            }),
            options,
          );
        },
      };
    },
  };
}
