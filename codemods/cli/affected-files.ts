import path from "node:path";
import ts from "typescript";
import { pushTo } from "../../rules/syntax/collections";

/** The compiler lists the specifiers of every kind of import, though its types do not say so. */
type WithImports = ts.SourceFile & { imports: readonly ts.Node[] };

function importersIn(program: ts.Program): Map<ts.SourceFile, ts.SourceFile[]> {
  const checker = program.getTypeChecker();
  const importers = new Map<ts.SourceFile, ts.SourceFile[]>();
  for (const file of program.getSourceFiles()) {
    for (const specifier of (file as WithImports).imports) {
      for (const declaration of checker.getSymbolAtLocation(specifier)?.declarations ?? []) {
        pushTo(importers, declaration.getSourceFile(), file);
      }
    }
  }
  return importers;
}

/** Whether a file declares what others see without importing it. */
export function reachesAll(file: ts.SourceFile): boolean {
  const isAmbient = (statement: ts.Statement): boolean =>
    ts.isNamespaceExportDeclaration(statement) ||
    (ts.isModuleDeclaration(statement) &&
      (ts.isStringLiteral(statement.name) || statement.name.text === "global"));
  return !ts.isExternalModule(file) || file.statements.some(isAmbient);
}

/** The files whose errors can change with these: they, and all that import them. Nothing if any can. */
export function affectedBy(program: ts.Program, changed: string[]): Set<string> | undefined {
  const importers = importersIn(program);
  const affected = new Set(changed.flatMap((name) => program.getSourceFile(name) ?? []));
  for (const file of affected) {
    if (reachesAll(file)) return undefined;
    for (const importer of importers.get(file) ?? []) affected.add(importer);
  }
  return new Set([...affected].map(({ fileName }) => path.resolve(fileName)));
}
