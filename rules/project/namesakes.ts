// Where a callee cannot be traced, the project's functions of that name are the likeliest ones.
import { HANDLER_PROP, TEST_FILE } from "../knowledge/stakes";
import { T, functionName } from "../syntax/ast";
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

/** The functions of a name in the project's other files. None where the name is too common to tell. */
export function namesakesOf(home: Source, name: string, read: ImportReader): Term[] {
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
      .filter((fn) => functionName(fn) === name)
      .map((fn) => termAt(source, fn)),
  );
}
