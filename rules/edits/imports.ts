import path from "node:path";
import type { Project } from "../project/project";
import {
  type ModuleFormat,
  RUNTIME_NAME,
  type RuntimeFile,
  locateRuntime,
} from "../project/runtime-location";
import { specifiersFor, toolThatCannotLoad } from "../project/runtime-specifier";
import { type Node, T, lastName } from "../syntax/ast";
import { groupBy, memoized } from "../syntax/collections";
import { isComponent, scriptsIn, topLevelStatements } from "../syntax/components";
import { capitalized } from "../syntax/names";
import type { Source } from "../syntax/source";
import { Layout } from "./layout";
import { moduleFormatOf } from "./module-format";
import { freeName } from "./naming";
import { type Binding, type Edit, refuse } from "./rewrite";

/** How one file reaches the runtime. */
export interface RuntimeAccess {
  format: ModuleFormat;
  specifier: string;
  /** Nothing when the runtime comes from a package. */
  file: RuntimeFile | undefined;
  /** The entries of the import that the file already has. */
  entries: (Binding & { node: Node })[];
}

const CONTINUES_LINE = /[([`+\-/<]/;

/** The modules that a file loads when it runs. An import of types is erased, and proves nothing. */
function loadedModules(source: Source): string[] {
  const isValue = (specifier: Node): boolean =>
    source.code
      .getDeclaredVariables(specifier)
      .flatMap(({ references }) => references)
      .some(({ identifier }) => !identifier.parent.type.startsWith("TS"));
  const imported = topLevelStatements(source).flatMap((node) => {
    if (node.type !== T.ImportDeclaration || node.importKind === "type") return [];
    return node.specifiers.length === 0 || node.specifiers.some(isValue) ? node.source.value : [];
  });
  const required = source.callsNamed("require").flatMap((call) => source.moduleOf(call) ?? []);
  return [...imported, ...required];
}

function entriesOf(source: Source, statement: Node, specifier: string): RuntimeAccess["entries"] {
  const stem = (name: string | undefined): string | undefined => name?.replace(/\.[jt]s$/, "");
  if (statement.type === T.ImportDeclaration) {
    if (stem(statement.source.value) !== stem(specifier) || statement.importKind === "type") {
      return [];
    }
    return statement.specifiers.flatMap((node) =>
      node.type === T.ImportSpecifier
        ? { imported: lastName(node.imported) ?? "", local: node.local.name, node }
        : [],
    );
  }
  const [declarator] = statement.type === T.VariableDeclaration ? statement.declarations : [];
  if (declarator?.id.type !== T.ObjectPattern || !declarator.init) return [];
  if (stem(source.moduleOf(declarator.init)) !== stem(specifier)) return [];
  return declarator.id.properties.flatMap((node) =>
    node.type === T.Property
      ? { imported: lastName(node.key) ?? "", local: lastName(node.value) ?? "", node }
      : [],
  );
}

/** Whether a file needs no other of its project, and may be run or copied without them. */
function standsAlone(source: Source, { file, root, manifest }: Project): boolean {
  const { text } = source.code;
  if (loadedModules(source).some((name) => /^(\.|[@~]\/|#)/.test(name))) return false;
  if (text.startsWith("#!")) return true;
  const [top = ""] = path.relative(root, file).split(path.sep);
  const isUnshipped =
    Array.isArray(manifest.files) &&
    !manifest.files.some((entry) => String(entry).includes(top) || /^\W*\*/.test(String(entry)));
  return isUnshipped && top !== "src" && !/\bexports?\b/.test(text);
}

const accessBySource = memoized((source: Source) =>
  memoized((project: Project): RuntimeAccess => {
    const isKnownKind = /\.[cm]?[jt]sx?$/i.test(project.file) || isComponent(project.file);
    if (!isKnownKind && project.settings.runtime === undefined) {
      refuse("a file of this kind needs settings.crosscut.runtime");
    }
    if (project.isTypeScript && (project.typescript ?? 6) < 5.02) {
      refuse("the runtime needs TypeScript 5.2 or later");
    }
    const format = moduleFormatOf(source, project);
    const found = locateRuntime(project, format);
    const file = typeof found === "string" ? undefined : found;
    if (file?.path === project.file || path.basename(project.file).startsWith(RUNTIME_NAME)) {
      refuse("this is the runtime itself");
    }
    const unable = file && toolThatCannotLoad(project, file);
    if (unable) refuse(`${unable} cannot load an .mjs runtime (set \`runtime\` to a .js file)`);
    const specifiers: [string, ...string[]] =
      typeof found === "string" ? [found] : specifiersFor(project, found, loadedModules(source));
    const entries = topLevelStatements(source).flatMap((node) =>
      [...new Set(specifiers)].flatMap((specifier) => entriesOf(source, node, specifier)),
    );
    const isCopy = file !== undefined && project.settings.runtime === undefined;
    if (isCopy && entries.length === 0 && standsAlone(source, project)) {
      refuse("the script stands alone, and would have to be shipped with the runtime");
    }
    return { format, specifier: specifiers[0], file, entries };
  }),
);

export function runtimeAccess(source: Source, project: Project): RuntimeAccess {
  return accessBySource(source)(project);
}

const declarationsByName = memoized((source: Source) => {
  const variables = (source.code.scopeManager?.scopes ?? []).flatMap((scope) => scope.variables);
  return groupBy(
    variables.filter(({ defs }) => defs.length > 0),
    ({ name }) => name,
  );
});

export function runtimeBinding(source: Source, project: Project, imported: string): Binding {
  const isShadowed = (name: string): boolean =>
    (declarationsByName(source).get(name)?.length ?? 0) > 1;
  const existing = runtimeAccess(source, project).entries.find(
    (entry) => entry.imported === imported && !isShadowed(entry.local),
  );
  const local = existing?.local ?? freeName(source, [imported, `crosscut${capitalized(imported)}`]);
  return { imported, local };
}

function isImport(source: Source, statement: Node): boolean {
  if (statement.type === T.ImportDeclaration || statement.type === T.TSImportEqualsDeclaration) {
    return true;
  }
  return (
    statement.type === T.VariableDeclaration &&
    statement.declarations.every(({ init }) => init && /^require\(/.test(source.text(init)))
  );
}

/** Where a new statement goes: above a node and its comments, but below those that head the file. */
export function insertionAbove(source: Source, node: Node): number {
  const layout = Layout.of(source);
  const decorated =
    "declaration" in node && node.declaration && "decorators" in node.declaration
      ? node.declaration.decorators[0]
      : undefined;
  const first = decorated && decorated.range[0] < node.range[0] ? decorated : node;
  return layout.startWithComments(first);
}

/** Whether a statement would be read as the rest of one that ends without a semicolon. */
function continuesLine(source: Source, next: Node | undefined): boolean {
  return next !== undefined && CONTINUES_LINE.test(source.code.text.charAt(next.range[0]));
}

/** The statements among which an import goes. Both scripts of a component see its module script. */
function importingStatements(source: Source): Node[] {
  const all = topLevelStatements(source);
  const scripts = (scriptsIn(source) ?? []).map(({ range: [start, end] }) => ({
    tag: source.code.text.slice(source.code.text.lastIndexOf("<script", start - 1), start),
    body: all.filter(({ range }) => start <= range[0] && range[0] < end),
  }));
  const filled = scripts.filter(({ body }) => body.length > 0);
  return (filled.find(({ tag }) => /\bmodule\b/.test(tag)) ?? filled[0])?.body ?? all;
}

/** After the opening imports, or else below the directives and the comments that head the file. */
function newImportEdit(source: Source, statement: string): Edit {
  const layout = Layout.of(source);
  const body = importingStatements(source);
  const isDirective = (node: Node): boolean =>
    node.type === T.ExpressionStatement && !!node.directive;
  const firstCode = body.find((node) => !isDirective(node) && !isImport(source, node));
  const above = body[firstCode ? body.indexOf(firstCode) - 1 : body.length - 1];
  if (above && isImport(source, above)) {
    const end = layout.endWithComments(above);
    const isSafe =
      layout.endsLine(end) && (end < above.range[1] || !continuesLine(source, firstCode));
    const line = statement + (isSafe ? layout.semicolon : ";");
    return { range: [end, end], text: layout.eol + layout.indentAt(above.range[0]) + line };
  }
  const start = insertionAbove(source, firstCode ?? source.code.ast);
  const line = statement + (continuesLine(source, firstCode) ? ";" : layout.semicolon);
  return { range: [start, start], text: line + layout.eol + layout.eol + layout.indentAt(start) };
}

/** The edits that make these names available, in one import. */
export function importEdits(source: Source, access: RuntimeAccess, bindings: Binding[]): Edit[] {
  const { format, specifier, entries } = access;
  const layout = Layout.of(source);
  const spell = ({ imported, local }: Binding): string =>
    imported === local ? local : `${imported}${format === "esm" ? " as" : ":"} ${local}`;
  const fresh = bindings.filter(({ local }) => !entries.some((entry) => entry.local === local));
  const names = [...new Set(fresh.map(spell))].sort();
  const last = entries.at(-1)?.node;
  if (names.length === 0) return [];
  if (!last) {
    const [list, from] = [`{ ${names.join(", ")} }`, layout.quoted(specifier)];
    const line =
      format === "esm" ? `import ${list} from ${from}` : `const ${list} = require(${from})`;
    return [newImportEdit(source, line)];
  }
  const gap = layout.startsLine(last.range[0]) ? layout.eol + layout.indentAt(last.range[0]) : " ";
  return names.map((name) => {
    const next = entries.find((entry) => spell(entry) > name)?.node;
    const at = next ? next.range[0] : last.range[1];
    return { range: [at, at], text: next ? `${name},${gap}` : `,${gap}${name}` };
  });
}
