import path from "node:path";
import {
  COMMAND_LINE,
  COMMAND_PACKAGE,
  ENDS_PROCESS,
  ENTRY_POINT,
  SCRIPT_FILE,
  TEST_FILE,
  TEST_PACKAGE,
  TEST_RUNNER,
} from "../knowledge/stakes";
import { nearest, relativePath } from "../project/config-files";
import {
  type FunctionNode,
  type Node,
  T,
  accessOn,
  ancestry,
  callOf,
  callTaking,
  contains,
  functionName,
  isFunction,
  lastName,
  outermost,
  rootOf,
  routineOf,
  siblingOf,
  statementOf,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { importedModules, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { type Fact, weak } from "./evidence";
import { type Exit, isFailure } from "./exit";

const MAX_CALLERS = 3;

/** A file's path in its package, and the path of that package in its workspace, if it has one. */
const placeOf = memoized(({ file }: Source): { own: string; folder: string } => {
  const manifest = file ? nearest(file, "package.json") : undefined;
  if (!manifest) return { own: path.basename(file), folder: "" };
  const root = path.dirname(manifest);
  // The outermost package's folder has whatever name its owner gave the clone.
  const outer = nearest(root, "package.json");
  return {
    own: relativePath(root, file),
    folder: outer ? relativePath(path.dirname(outer), root) : "",
  };
});

function isInTestCallback(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    const callee = isFunction(outer) ? callTaking(outer)?.callee : undefined;
    // `test.each(table)("name", ...)` calls the result of a call.
    const root = callee && rootOf(callee.type === T.CallExpression ? callee.callee : callee);
    if (root?.type === T.Identifier && TEST_RUNNER.test(root.name)) return true;
  }
  return false;
}

export function isTestCode(source: Source, node: Node): boolean {
  const { own, folder } = placeOf(source);
  return (
    TEST_FILE.test(own) ||
    folder.split("/").some((name) => TEST_PACKAGE.test(name)) ||
    isInTestCallback(node)
  );
}

/** A program that is run from a shell does its one job, and ends. */
export const isCommand = memoized(
  (source: Source) =>
    source.code.text.startsWith("#!") ||
    SCRIPT_FILE.test(placeOf(source).own) ||
    COMMAND_PACKAGE.test(path.basename(placeOf(source).folder)) ||
    importedModules(source).some((name) => COMMAND_LINE.test(name)),
);

/** The `catch` or the `.catch()` handler that takes the failure of an expression. */
function handlerOf(node: Node): Node | undefined {
  const access = accessOn(node);
  const link = access && callOf(access);
  if (link) return lastName(link.callee) === "catch" ? link.arguments[0] : handlerOf(link);
  for (const [parent, child] of ancestry(node)) {
    if (parent.type === T.TryStatement && parent.block === child && parent.handler) {
      return parent.handler;
    }
  }
  return undefined;
}

function isExported(fn: FunctionNode): boolean {
  const { parent } = outermost(fn);
  const holder = parent?.type === T.VariableDeclarator ? parent.parent.parent : parent;
  return !!holder?.type.startsWith("Export") || holder?.type === T.MethodDefinition;
}

function isEntryCall(node: Node): boolean {
  const isEntry = node.type === T.CallExpression && ENTRY_POINT.test(lastName(node.callee) ?? "");
  return isEntry && !siblingOf(statementOf(node), 1);
}

/** Whether a failure here ends the process, or the loading of the module, on every way up. */
function endsRun(source: Source, node: Node, depth: number): boolean {
  const handler = handlerOf(node);
  if (handler && ENDS_PROCESS.test(source.text(handler))) return true;
  const routine = routineOf(node);
  // A handler that is the module's last word has nothing to go on with.
  if (!isFunction(routine)) {
    return !handler || (depth > 0 && statementOf(node).parent === routine && isEntryCall(node));
  }
  if (handler || depth >= MAX_CALLERS) return false;
  if (isExported(routine) && !ENTRY_POINT.test(functionName(routine) ?? "")) return false;
  const calls = mentionsOf(source, routine)
    .filter((mention) => mention === routine || !contains(routine, mention))
    .map(callOf);
  return calls.length > 0 && calls.every((call) => call && endsRun(source, call, depth + 1));
}

/** Why little is lost if a duty that starts at this node is left open, where that is so. */
export function lowStakesOf(source: Source, node: Node, exit?: Exit): Fact | undefined {
  if (isTestCode(source, node)) return weak("it is in a test, which takes its state with it");
  // A return leaves the program running, and so does a failure that is handled.
  if (exit && (!isFailure(exit) || exit.caughtBy)) return undefined;
  if (isCommand(source)) return weak("it is in a script, which the failure ends");
  // The top level of a component runs for each instance.
  const isModule = /\.[cm]?[jt]sx?$/i.test(source.file);
  return isModule && endsRun(source, node, 0)
    ? weak("it runs at start-up, which the failure ends")
    : undefined;
}
