import { PAGE_GLOBAL, SERVED_FILE } from "../knowledge/project-signs";
import { relativePath } from "../project/config-files";
import { type Project, isCutOffFromModules, usesNodeModules } from "../project/project";
import type { ModuleFormat } from "../project/runtime-location";
import { type Node, T, callOf, isFunction, outermost } from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { isComponent } from "../syntax/components";
import type { Source } from "../syntax/source";
import { refuse } from "./rewrite";

const LOADER = /^(require|module|exports|define)$/;
const DECLARES_TYPES = /^TS(Interface|TypeAlias|Module)Declaration$/;

/** The uses of names that the file does not declare. */
const globalsIn = memoized((source: Source) =>
  (source.code.scopeManager?.scopes ?? [])
    .flatMap(({ references }) => references)
    .filter(({ resolved }) => !resolved?.defs.length)
    .map(({ identifier }) => identifier),
);

const isProbed = ({ parent }: Node): boolean =>
  parent?.type === T.UnaryExpression && parent.operator === "typeof";

function isCalledAtOnce(fn: Node): boolean {
  const { parent } = outermost(fn);
  return callOf(parent?.type === T.MemberExpression ? parent : fn) !== undefined;
}

/** Whether nothing but an earlier jump can keep a node from running when the file loads. */
function runsOnLoad(node: Node, throughCalls: boolean): boolean {
  const { parent } = node;
  if (!parent) return true;
  const isConditional =
    ("test" in parent && parent.test !== node) ||
    (parent.type === T.LogicalExpression && parent.right === node) ||
    parent.type === T.TryStatement;
  if (isConditional || (isFunction(parent) && !(throughCalls && isCalledAtOnce(parent)))) {
    return false;
  }
  return runsOnLoad(parent, throughCalls);
}

/** Whether the file fails wherever there is no `require`. A UMD file looks first, and does not. */
function needsCommonJs(source: Source): boolean {
  const uses = globalsIn(source).filter(({ name }) => LOADER.test(name));
  const isAmd = (use: Node): boolean =>
    callOf(use)?.arguments[0]?.type === T.ArrayExpression || source.text(use) === "define";
  const looksFirst = uses.some(isProbed);
  return uses.some((use) => !isProbed(use) && !isAmd(use) && runsOnLoad(use, !looksFirst));
}

function mayBeOnPage(source: Source, { root, file }: Project): boolean {
  return (
    SERVED_FILE.test(relativePath(root, file)) ||
    globalsIn(source).some(
      (use) => PAGE_GLOBAL.test(use.name) || (LOADER.test(use.name) && isProbed(use)),
    )
  );
}

function formatIfModule(source: Source, project: Project): ModuleFormat | undefined {
  const { file, manifest, options, isTypeScript } = project;
  const { body } = source.code.ast;
  const hasEsmSyntax = body.some(({ type }) => /^(Import|Export|TSExportAssignment)/.test(type));
  if (/\.cjs$/i.test(file)) return "cjs";
  if (hasEsmSyntax || isComponent(file) || /\.(mjs|[cm]ts)$/i.test(file)) return "esm";
  if (!isTypeScript) {
    if (manifest.type === "module") return mayBeOnPage(source, project) ? undefined : "esm";
    return needsCommonJs(source) ? "cjs" : undefined;
  }
  if (options.moduleDetection === "force" || needsCommonJs(source)) return "esm";
  if (options.outFile !== undefined || mayBeOnPage(source, project)) return undefined;
  if (/^node/i.test(options.module ?? "")) return "esm";
  // To the compiler it is a script, whose types every other file can see.
  const sharesTypes = body.some(({ type }) => DECLARES_TYPES.test(type));
  return (manifest.type === "module" || usesNodeModules(options)) && !sharesTypes
    ? "esm"
    : undefined;
}

/** Whether a file may be loaded with no module system, so that its top-level names are global. */
export function mayBeClassicScript(source: Source, project: Project): boolean {
  return formatIfModule(source, project) === undefined;
}

/** How a file can import the runtime. */
export function moduleFormatOf(source: Source, project: Project): ModuleFormat {
  if (isCutOffFromModules(project)) {
    refuse("this CommonJS file cannot import the runtime, which is an ES module");
  }
  return (
    formatIfModule(source, project) ?? refuse("an import would turn this script into a module")
  );
}
