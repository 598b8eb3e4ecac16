import { keywordFor } from "../edits/disposal";
import type { Draft } from "../edits/draft";
import { importBeside, localNameOf } from "../edits/named-import";
import { openRegion } from "../edits/open-region";
import { doubtFinallyInComponent } from "../edits/react";
import { type Repair, changedExits } from "../edits/repair-grade";
import { awaitReturnedWork } from "../edits/returned-work";
import { refuse } from "../edits/rewrite";
import { type Inside, writeFinally } from "../edits/try-finally";
import { checkUsingRunsAt } from "../edits/using";
import { WRITTEN_STOPS } from "../knowledge/written-stops";
import {
  type ES,
  T,
  isAwaited,
  isInAsyncFunction,
  outermostAwait,
  receiverOf,
  statementOf,
} from "../syntax/ast";
import { isReassigned } from "../syntax/source";
import { disposerOf } from "../syntax/types";
import { callName } from "./pair-specs";
import type { OpenPair } from "./starts";

const NEVER_RAN = "nothing released it before, so other code may count on its staying open";

/** `fs.closeSync` for `fs.openSync()`, or `closeSync`, imported where `openSync` is. */
function functionBeside(draft: Draft, { call }: OpenPair, name: string): string {
  const { source } = draft;
  const receiver = receiverOf(call);
  if (receiver) return `${source.text(receiver)}.${name}`;
  const specifier = source.variableOf(call.callee)?.identifiers[0]?.parent;
  if (specifier?.type === T.ImportSpecifier && specifier.parent.type === T.ImportDeclaration) {
    const known = localNameOf(specifier.parent, name);
    if (known) return known;
  } else if (specifier?.type !== T.Property) {
    refuse(`'${name}' is not imported`);
  } else if (specifier.parent.properties.some((item) => source.text(item) === name)) {
    return name;
  }
  importBeside(draft, specifier, name);
  return name;
}

function stopText(draft: Draft, pair: OpenPair, handle: string): string {
  const { call, spec } = pair;
  const written = WRITTEN_STOPS[(isAwaited(call) ? "await " : "") + callName(call)];
  if (spec.origin !== "known" || !written || !spec.afterFailure?.includes(written.name)) {
    refuse("there is no stop to move, and it is not known how to write one");
  }
  const { form, name, isAsync } = written;
  if (isAsync && !isInAsyncFunction(call)) refuse("the stop would have to be awaited");
  if (form === "function") return `${functionBeside(draft, pair, name)}(${handle})`;
  return `${isAsync ? "await " : ""}${handle}${form === "method" ? `.${name}` : ""}()`;
}

/** Releases a known handle at the end of the block that declares it. That changes every path. */
export function addMissingStop(
  draft: Draft,
  pair: OpenPair,
  repair: Repair,
  inside?: Inside,
): void {
  const { source, layout } = draft;
  const { call, handle, duty } = pair;
  const variable = handle && source.variableOf(handle);
  const declarator = outermostAwait(call).parent;
  const isDeclared =
    declarator?.type === T.VariableDeclarator &&
    declarator.parent.kind !== "var" &&
    variable?.defs[0]?.node === declarator;
  if (!isDeclared || isReassigned(variable)) refuse("there is no stop to move");
  const { statements: body, opensAt, indent } = openRegion(draft, duty, statementOf(call));
  if (body.length === 0) refuse("nothing uses the handle");
  const stop = stopText(draft, pair, variable.name) + layout.semicolon;
  const exits = changedExits(source, repair, opensAt);
  draft.doubt(NEVER_RAN);
  awaitReturnedWork(draft, repair, exits);
  doubtFinallyInComponent(draft, call);
  writeFinally(draft, { opensAt, indent, body, dropped: [] }, [stop], inside);
}

/** Declares a disposable value that nothing disposes of with `using`. */
export function disposeAtEnd(draft: Draft, { id, parent }: ES.VariableDeclarator): void {
  const { source } = draft;
  checkUsingRunsAt(draft, id);
  const isAlone = parent.declarations.length === 1 && parent.parent.type === T.BlockStatement;
  if (parent.kind !== "const" || !isAlone) refuse("it is not a `const` of its own");
  const kind = disposerOf(source, id, "dispose") ? "dispose" : "asyncDispose";
  if (kind === "asyncDispose" && !isInAsyncFunction(id)) refuse("its disposal has to be awaited");
  draft.doubt(NEVER_RAN);
  draft.replace([parent.range[0], parent.range[0] + parent.kind.length], keywordFor(kind));
}
