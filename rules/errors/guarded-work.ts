// What the code under a handler does, and so how much its error has to tell.
import { isBuiltin } from "node:module";
import { isExecutor } from "../flow/callbacks";
import { isLoggingCall, isSafeGlobal, isTrustedCall } from "../flow/trusted-calls";
import {
  CALLBACK,
  CHECKS_SCHEMA,
  PLATFORM_FUNCTION,
  PROBE,
  TERSE_FAILURES,
  TRANSLATES,
  USES_NODE,
} from "../knowledge/errors";
import { VIEW_LIBRARY } from "../knowledge/promises";
import { nearest, readManifest } from "../project/config-files";
import { definitionOf, traced } from "../project/definitions";
import { isForeign } from "../project/values";
import {
  type ES,
  type Node,
  T,
  callIn,
  contains,
  isAwaited,
  isFunction,
  lastName,
  positionOf,
  rootOf,
  routineOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { importedModules } from "../syntax/declarations";
import type { Source } from "../syntax/source";

type Call = ES.CallExpression;

export function callsIn(source: Source, guarded: Node): Call[] {
  return source
    .within(T.CallExpression, guarded)
    .filter((call) => routineOf(call) === routineOf(guarded));
}

/** The call that the guarded code makes only to ask a question, if it makes no other. */
export function probeIn(source: Source, guarded: Node): Node | undefined {
  const calls = [
    ...source.within(T.NewExpression, guarded),
    ...source.within(T.CallExpression, guarded),
  ];
  const probe = calls.find(({ callee }) => PROBE.test(lastName(callee) ?? ""));
  const isAlone = calls.every(
    (call) =>
      probe &&
      (contains(probe, call) ||
        contains(call, probe) ||
        (isTrustedCall(source, call) && !isAwaited(call))),
  );
  return isAlone ? probe?.callee : undefined;
}

/** What the guarded code waits for. */
export function awaitedIn(source: Source, guarded: Node): Node[] {
  return source
    .within(T.AwaitExpression, guarded)
    .filter((wait) => routineOf(wait) === routineOf(guarded))
    .map(({ argument }) => unwrap(argument));
}

/** An optional package is missing, or a value does not fit its schema. Such a wait fails for no other reason. */
export function failsOneWay(awaited: Node): boolean {
  if (awaited.type === T.ImportExpression) return stringValue(awaited.source) !== undefined;
  return awaited.type === T.CallExpression && CHECKS_SCHEMA.test(lastName(awaited.callee) ?? "");
}

/** A function that was passed in, or whose code is nowhere to be seen, may fail anywhere. */
export function isOpenEnded(source: Source, call: Call): boolean {
  const callee = unwrap(call.callee);
  // An optional callback is told how the work goes, and is not the work.
  if (callee.type !== T.Identifier || call.optional) return false;
  if (TRANSLATES.test(callee.name) || CALLBACK.test(callee.name)) return false;
  const definition = source.variableOf(callee)?.defs[0];
  if (!definition) return !PLATFORM_FUNCTION.test(callee.name) && !isSafeGlobal(source, callee);
  const { node, name } = definition;
  if (node.type === T.TSDeclareFunction) return true;
  return "params" in node && node.params.some((param) => param === name) && !isExecutor(node);
}

export function loadsAnyModule(call: Call): boolean {
  return lastName(call.callee) === "require" && !stringValue(call.arguments[0]);
}

/** Whether a call may run the project's code. The stack of any other ends in a library. */
export function mayRunOwnCode(source: Source, call: Call): boolean {
  if (loadsAnyModule(call) || isOpenEnded(source, call)) return true;
  // The executor's own functions only hand the result on.
  if (isExecutor(source.variableOf(call.callee)?.defs[0]?.node ?? call)) return false;
  const callee = traced(source, call.callee, source.readImport);
  if (callee?.kind === "code" && isFunction(callee.node)) return !isLoggingCall(call);
  const isOnCall = rootOf(call.callee).type === T.CallExpression;
  return !isForeign(callee) && !isOnCall && !isTrustedCall(source, call);
}

/** Its package has a view library, and the file itself shows no sign of Node. */
function mayRunInBrowser(source: Source): boolean {
  const manifest = readManifest(nearest(source.file, "package.json") ?? "");
  const packages = Object.keys(manifest?.dependencies ?? {});
  const usesNode = importedModules(source).some(isBuiltin) || USES_NODE.test(source.code.text);
  return !usesNode && packages.some((name) => VIEW_LIBRARY.test(name));
}

export function isTerse(source: Source, { callee }: Call): boolean {
  const module = source.moduleOf(callee);
  const isGlobal = callee.type === T.Identifier && !source.variableOf(rootOf(callee));
  return TERSE_FAILURES.some(
    (row) =>
      row.name.test(lastName(callee) ?? "") &&
      (row.module?.test(module ?? "") ?? (isGlobal && !mayRunInBrowser(source))),
  );
}

const MAX_CALLEES = 2;

/** Whether a function, or the one that it leaves its work to, logs a failure before it throws. */
function logsFailure(source: Source, call: Call, depth = 1): boolean {
  const found = definitionOf(source, call.callee, source.readImport);
  if (!found) return false;
  const { source: home, fn } = found;
  const followsLog = (thrown: Node): boolean => {
    const { siblings, index } = positionOf(thrown);
    const earlier = siblings.slice(0, index).flatMap((statement) => callIn(statement) ?? []);
    return earlier.some(isLoggingCall);
  };
  const work = workIn(home, fn.body);
  return (
    home.within(T.ThrowStatement, fn).some(followsLog) ||
    (depth < MAX_CALLEES && !!work && logsFailure(home, work, depth + 1))
  );
}

/** The first call that some code waits for or returns, or else its first call. */
function workIn(source: Source, code: Node): Call | undefined {
  const calls = callsIn(source, code);
  return calls.find(({ parent }) => /^(Await|Return)/.test(parent.type)) ?? calls[0];
}

/** The callee that does most of the guarded work, if it logs its own failures. */
export function loggingCallee(source: Source, guarded: Node): Node | undefined {
  const work = workIn(source, guarded);
  const isMost = source.within(T.AwaitExpression, guarded).length <= 2;
  return work && isMost && logsFailure(source, work) ? work.callee : undefined;
}
