import type { Draft } from "../edits/draft";
import { knows, search, takerOfModule } from "../edits/outside-mentions";
import { escaped, wholeWord } from "../project/text-search";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callOf,
  functionName,
  isWritten,
  lineOf,
  outermost,
  statementOf,
} from "../syntax/ast";
import { mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";

const IMPORT_LIST =
  /\b(import|export)\s[^;()]*?\bfrom\b|\{[^{}()]*\}\s*=\s*(await import|require)\(/g;
const COMMONJS_EXPORT = /^(module\.)?exports\b[\w$.]* = (\{[^(]*\}|[\w$]+);?$/;

function isExport(source: Source, use: Node): boolean {
  return (
    !!use.parent?.type.startsWith("Export") || COMMONJS_EXPORT.test(source.text(statementOf(use)))
  );
}

/** A file that renames the function, passes it on as a value, or calls it with an argument. */
function strayFile(draft: Draft, fn: FunctionNode, name: string): string | undefined {
  const member = fn.parent;
  const owner = member.parent?.type === T.ClassBody ? member.parent.parent : undefined;
  const isStatic = "static" in member && member.static;
  const path =
    (owner ? `${isStatic ? escaped(owner.id?.name ?? "") : ""}\\.` : "") + wholeWord(name);
  const isPassed = `(?:[(,:=[{]|return)\\s*[\\w$.]*${path}\\s*(?:[,;)}\\]]|$|\\.bind\\b)`;
  // The compiler rejects a call with too many arguments, unless an interface stands between.
  const isChecked =
    draft.project.isTypeScript && (!owner || isStatic) && member.type !== T.Property;
  const isGiven = isChecked ? "" : `|${path}\\(\\s*[^\\s)]`;
  const [stray, renamed] = [new RegExp(isPassed + isGiven, "m"), new RegExp(`${path}\\s+as\\s`)];
  return search(draft, name)
    .filter((file) => owner ?? knows(draft, file))
    .find(({ text }) => renamed.test(text) || stray.test(text.replace(IMPORT_LIST, "")))?.name;
}

/** Where a function that takes no arguments may be given some, each of which would be a key of its own. */
export function strayArgumentsIn(draft: Draft, fn: FunctionNode): string | undefined {
  const { source } = draft;
  const name = functionName(fn);
  if (name === undefined) return "the code that gets the function";
  const { parent } = outermost(fn);
  const uses =
    parent?.type === T.AssignmentExpression
      ? source.occurrences(parent.left)
      : mentionsOf(source, fn);
  const isHarmless = (use: Node): boolean =>
    use === fn ||
    isWritten(use) ||
    callOf(use)?.arguments.length === 0 ||
    use.parent?.type === T.TSTypeQuery ||
    isExport(source, use);
  const own = uses.find((use) => !isHarmless(use));
  if (own) return lineOf(own);
  const isPrivate =
    name.startsWith("#") || ("accessibility" in fn.parent && fn.parent.accessibility === "private");
  const declaration = parent?.type === T.VariableDeclarator ? parent.parent : fn;
  const isLocal =
    declaration.type.endsWith("Declaration") &&
    ![declaration, ...uses].some((use) => isExport(source, use));
  if (isPrivate || isLocal) return undefined;
  if (!declaration.type.endsWith("Declaration")) {
    const isGiven = (call: ES.CallExpression): boolean =>
      call.arguments.length > 0 && call.callee.type === T.MemberExpression;
    const call = source.callsNamed(name).find(isGiven);
    return call ? lineOf(call) : strayFile(draft, fn, name);
  }
  if (uses.some((use) => use.parent?.type === T.ExportDefaultDeclaration)) {
    return "a file that imports it under another name";
  }
  return strayFile(draft, fn, name) ?? takerOfModule(draft)?.name;
}
