// Where a callee cannot be traced, the project's functions of that name are the likeliest ones.
import { HANDLER_PROP, TEST_FILE } from "../knowledge/stakes";
import { type FunctionNode, T, callOf, functionName, isFunction, lastName } from "../syntax/ast";
import { mentionsOf } from "../syntax/declarations";
import { wordsOf } from "../syntax/names";
import type { ImportReader, Source } from "../syntax/source";
import { othersHolding, readAll } from "./other-files";
import { wholeWord } from "./text-search";
import { type Term, termAt } from "./values";

const MAX_FILES = 6;

/** It matches a few calls too, which the parse then rules out. */
function definitionPattern(name: string): RegExp {
  const word = wholeWord(name);
  const declared = `(function\\*?|async)\\s+${word}`;
  const method = `\\n[\\w \\t]*${word}\\s*(<.*>)?\\([^()]*\\)\\s*(:.*)?\\{`;
  const assigned = `${word}\\s*[:=]\\s*(async\\b|function\\b|\\([^()]*\\)\\s*=>\\s*\\{)`;
  return new RegExp([declared, method, assigned].join("|"));
}

/** No other file can get at a function that its own only calls. */
function isPrivate(source: Source, fn: FunctionNode): boolean {
  const isDeclared = fn.type === T.FunctionDeclaration;
  const holder = isDeclared ? fn.parent : fn.parent.parent?.parent;
  return (
    (isDeclared || fn.parent.type === T.VariableDeclarator) &&
    !holder?.type.startsWith("Export") &&
    mentionsOf(source, fn).every(callOf)
  );
}

/** The entries of a file's own tables, such as `{ label, run: async () => {} }`. */
function inTables(source: Source, name: string): Term[] {
  return source
    .holding(name, T.Property)
    .filter(({ key, parent }) => lastName(key) === name && parent.parent.type === T.ArrayExpression)
    .flatMap(({ value }) => (isFunction(value) ? termAt(source, value) : []));
}

/** The functions of a name in this file's tables, or else in the project's other files, unless the name is too common to tell. */
export function namesakesOf(home: Source, name: string, read: ImportReader): Term[] {
  const listed = inTables(home, name);
  if (listed.length > 0) return listed;
  if (wordsOf(name).length === 1 || HANDLER_PROP.test(name)) return [];
  const files = othersHolding(home.file, name, definitionPattern(name)).filter(
    (file) => !TEST_FILE.test(file.name),
  );
  const sources = files.length > MAX_FILES ? undefined : readAll(home, files, read);
  return (sources ?? []).flatMap((source) =>
    [
      ...source.all(T.FunctionDeclaration),
      ...source.all(T.FunctionExpression),
      ...source.all(T.ArrowFunctionExpression),
    ]
      .filter((fn) => functionName(fn) === name && !isPrivate(source, fn))
      .map((fn) => termAt(source, fn)),
  );
}
