import { type ES, type Node, T, keyName, lastName } from "./ast";
import { memoized } from "./collections";
import { dottedName } from "./names";
import type { Source } from "./source";

/** A name in another module. Without a name, it is the module itself. */
export interface Link {
  specifier: string;
  name: string | undefined;
}

export interface Exports {
  named: Map<string, Node | Link>;
  /** The modules of `export * from`. */
  forwarded: string[];
  /** The value of `module.exports =`. */
  whole: Node | undefined;
}

function addNamed(named: Exports["named"], statement: ES.ExportNamedDeclaration): void {
  const { declaration, specifiers, source } = statement;
  if (declaration?.type === T.VariableDeclaration) {
    for (const { id } of declaration.declarations) {
      const names = id.type === T.ObjectPattern ? id.properties.map(({ value }) => value) : [id];
      for (const name of names) if (name?.type === T.Identifier) named.set(name.name, name);
    }
  } else if (declaration && "id" in declaration && declaration.id) {
    named.set(lastName(declaration.id) ?? "", declaration.id);
  }
  for (const { local, exported } of specifiers) {
    const value = source ? { specifier: source.value, name: keyName(local, false) } : local;
    named.set(keyName(exported, false) ?? "", value);
  }
}

/** What a file exports, in either module system. */
export const exportsOf = memoized(({ code }: Source): Exports => {
  const found: Exports = { named: new Map(), forwarded: [], whole: undefined };
  for (const statement of code.ast.body) {
    if (statement.type === T.ExportNamedDeclaration) addNamed(found.named, statement);
    if (statement.type === T.ExportDefaultDeclaration) {
      found.named.set("default", statement.declaration);
    }
    if (statement.type === T.TSExportAssignment) found.whole = statement.expression;
    if (statement.type === T.ExportAllDeclaration) {
      const specifier = statement.source.value;
      if (!statement.exported) found.forwarded.push(specifier);
      else found.named.set(statement.exported.name, { specifier, name: undefined });
    }
    const write = statement.type === T.ExpressionStatement ? statement.expression : undefined;
    if (write?.type !== T.AssignmentExpression) continue;
    const target = dottedName(write.left);
    const name = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
    if (name) found.named.set(name, write.right);
    if (target === "module.exports") found.whole = write.right;
  }
  return found;
});

/** What an `import` binds to a name. */
export function importOf(source: Source, name: Node): Link | undefined {
  const { node, parent } = source.variableOf(name)?.defs[0] ?? {};
  if (
    node?.type === T.TSImportEqualsDeclaration &&
    node.moduleReference.type === T.TSExternalModuleReference
  ) {
    return { specifier: node.moduleReference.expression.value, name: undefined };
  }
  if (parent?.type !== T.ImportDeclaration) return undefined;
  const specifier = parent.source.value;
  if (node?.type === T.ImportSpecifier) return { specifier, name: keyName(node.imported, false) };
  return { specifier, name: node?.type === T.ImportDefaultSpecifier ? "default" : undefined };
}
