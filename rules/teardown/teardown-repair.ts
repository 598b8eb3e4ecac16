import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import {
  NAMES_STOP_FUNCTION,
  REMOVED_BY_HANDLE,
  STORE_LIBRARY,
  STREAM_LIBRARY,
} from "../knowledge/lifetimes";
import {
  type Node,
  T,
  contains,
  isBefore,
  isFunction,
  keyName,
  lastName,
  outermost,
  receiverOf,
  routineOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { leadsTo } from "../syntax/conditions";
import { functionOf, importedModules } from "../syntax/declarations";
import { capitalized, wordsOf } from "../syntax/names";
import type { Source } from "../syntax/source";
import { teardownOfClass } from "./duties";
import { type Kept, insertAbove, isTyped, keep, meansSameAt, spellAt } from "./keeping";
import type { Lifetime } from "./lifetime";
import type { MissingTeardown } from "./missing-teardowns";
import { dropsCleanUp } from "./owners";
import { type Mismatch, isFresh } from "./removals";
import type { Start } from "./starts";

/** Where the missing line goes. */
interface Spot {
  place: Node;
  write(line: string): void;
}

function spotInFunction(draft: Draft, body: Node): Spot {
  const { layout } = draft;
  const write = (line: string): void => {
    // At the top, no early return skips it, and nothing that it needs has been let go.
    const [first] = body.type === T.BlockStatement ? body.body : [];
    if (first) insertAbove(draft, first, line + layout.semicolon);
    else if (body.type === T.BlockStatement) {
      draft.insert(body.range[0] + 1, ` ${line}${layout.semicolon} `);
    } else {
      const arrow = body.parent ?? body;
      const start =
        draft.source.code.getTokenBefore(body, ({ value }) => value === "=>")?.range[1] ??
        body.range[0];
      draft.insert(start, ` { ${line};`);
      draft.insert(arrow.range[1], `${layout.semicolon} }`);
    }
  };
  return { place: body, write };
}

/** Adds a clean-up or a method, with one line in it, behind the last statement or member. */
function spotAfter(draft: Draft, holder: Node, last: Node, head: string, tail: string): Spot {
  const { layout } = draft;
  const newline = layout.eol + layout.indentAt(last.range[0]);
  const gap = holder.type === T.ClassBody ? layout.eol : "";
  const write = (line: string): void => {
    draft.insert(
      layout.endWithComments(last),
      `${gap}${newline}${head} {${newline}${layout.unit}${line}${layout.semicolon}${newline}}${tail}`,
    );
  };
  return { place: holder, write };
}

function spotOf(draft: Draft, { end, owner }: Lifetime): Spot {
  const { source, layout } = draft;
  if (end) {
    return spotInFunction(
      draft,
      (functionOf(source, end.node) ?? refuse("the teardown is not written here")).body,
    );
  }
  const { node, kind, missing } = owner;
  const body = kind === "effect" && isFunction(node) && !dropsCleanUp(node) ? node.body : node;
  const last =
    body.type === T.ClassBody || body.type === T.BlockStatement ? body.body.at(-1) : undefined;
  if (last && missing) {
    return spotAfter(draft, body, last, `${missing}()${isTyped(draft) ? ": void" : ""}`, "");
  }
  if (!last || kind !== "effect" || last.type === T.ReturnStatement) {
    refuse("there is no teardown to add it to");
  }
  return spotAfter(draft, body, last, "return () =>", layout.semicolon);
}

function keepCallback(draft: Draft, { callback, event }: Start, place: Node): Kept {
  const { source } = draft;
  const value = callback ?? refuse("it has no callback");
  if (value.type === T.AssignmentExpression) {
    return { text: source.text(value.left), mayBeUnset: true };
  }
  if (!isFresh(value)) {
    return {
      text: spellAt(source, value, place) ?? refuse("the teardown cannot see the listener"),
      mayBeUnset: false,
    };
  }
  const name = `on${
    wordsOf(stringValue(event) ?? "")
      .map(capitalized)
      .join("") || "Event"
  }`;
  const inner = value.type === T.CallExpression ? receiverOf(value) : undefined;
  const method = inner && functionOf(source, inner);
  const { params } = method ?? (isFunction(value) ? value : { params: undefined });
  const isSpelt = params?.every((param) => param.type === T.Identifier && param.typeAnnotation);
  const type =
    params && isSpelt
      ? `((${params.map((param) => source.text(param)).join(", ")}) => unknown)`
      : undefined;
  return keep(draft, value, place, name, type);
}

function removalOf(draft: Draft, start: Start, place: Node): string {
  const { source } = draft;
  const { call, callback, options, stop = "" } = start;
  const spell = (part: Node): string =>
    spellAt(source, part, place) ?? refuse(`the teardown cannot see '${source.text(part)}'`);
  const receiver =
    start.target && !call.arguments.some((argument) => argument === start.target)
      ? start.target
      : receiverOf(call);
  const leading = call.arguments.slice(
    0,
    call.arguments.findIndex((argument) => argument === callback),
  );
  const captures =
    options && /\b(capture|^true$)/.test(source.text(source.constantValue(options) ?? options));
  const object = receiver
    ? `${spell(receiver)}${source.text(call.callee).includes("?.") ? "?." : "."}`
    : "";
  const { text, mayBeUnset } = keepCallback(draft, start, place);
  const line = `${object}${stop}(${[...leading.map(spell), text, ...(captures ? [spell(options)] : [])].join(", ")})`;
  return mayBeUnset ? `if (${text}) ${line}` : line;
}

/** How a subscription is ended: by a method, or with "" by calling it. */
function stopOfSubscription(source: Source, { call }: Start, holder: string): string {
  if (NAMES_STOP_FUNCTION.test(holder.split(".").at(-1) ?? "")) return "";
  const imports = (library: RegExp): boolean =>
    importedModules(source).some((name) => library.test(name));
  if (imports(STREAM_LIBRARY) || /\.pipe\(/.test(source.text(call.callee))) return "unsubscribe";
  return imports(STORE_LIBRARY) || /\.svelte$/.test(source.file)
    ? ""
    : refuse("how it is ended is not known");
}

function typeOfHandle(source: Source, { call, kind, returnsCleanUp }: Start, stop: string): string {
  const starter = source.text(call.callee);
  const isTimer = kind === "interval" || kind === "timer";
  if (isTimer && starter.startsWith("window.")) return "number";
  const isOfModule = source.variableOf(call.callee)?.scope.block.type === T.Program;
  if (isTimer || (returnsCleanUp && isOfModule)) return `ReturnType<typeof ${starter}>`;
  return stop === "" ? "(() => void)" : `{ ${stop}(): unknown }`;
}

function stopByHandle(
  draft: Draft,
  { start, handle }: MissingTeardown,
  lifetime: Lifetime,
  place: Node,
): string {
  const { source } = draft;
  if (handle?.isCollected) refuse("it is kept in a collection");
  const isTimer = start.kind === "interval" || start.kind === "timer";
  const held = handle?.holders.flatMap((holder): Kept | [] => {
    const isField = holder.parent?.type === T.PropertyDefinition;
    if (isField) return { text: `this.${keyName(holder, false) ?? ""}`, mayBeUnset: false };
    return meansSameAt(source, holder, place)
      ? { text: source.text(holder), mayBeUnset: !source.constantValue(holder) }
      : [];
  })[0];
  const stop =
    start.stop ??
    (start.kind === "subscription"
      ? stopOfSubscription(source, start, held?.text ?? "")
      : teardownOfClass(lifetime, start)?.name) ??
    refuse("how it is ended is not known");
  const isAwaited = outermost(start.handle).parent?.type === T.AwaitExpression;
  if (!held && (isAwaited || start.handle.parent?.type === T.MemberExpression)) {
    refuse("its handle is not kept");
  }
  const { text, mayBeUnset } =
    held ??
    keep(
      draft,
      start.handle,
      place,
      stop === "" ? "unsubscribe" : start.kind,
      typeOfHandle(source, start, stop),
    );
  if (isTimer) return `${mayBeUnset && isTyped(draft) ? `if (${text}) ` : ""}${stop}(${text})`;
  const isMember = /^[\w$]/.test(stop);
  return `${text}${mayBeUnset ? "?." : isMember ? "." : ""}${stop}()`;
}

function missingLine(
  draft: Draft,
  missing: MissingTeardown,
  lifetime: Lifetime,
  place: Node,
): string {
  const { start, handle } = missing;
  if (start.kind !== "listener") return stopByHandle(draft, missing, lifetime, place);
  const isCalled = handle?.holders.some((holder) =>
    NAMES_STOP_FUNCTION.test(lastName(holder) ?? ""),
  );
  if (!isCalled && !REMOVED_BY_HANDLE.module.test(draft.source.moduleOf(start.call.callee) ?? "")) {
    return removalOf(draft, start, place);
  }
  const stop = isCalled ? "" : REMOVED_BY_HANDLE.stop;
  return stopByHandle(draft, { ...missing, start: { ...start, stop } }, lifetime, place);
}

function correctRemoval(draft: Draft, start: Start, { removal, part }: Mismatch): void {
  const { source } = draft;
  const { call, callback } = removal;
  if (!callback) refuse("the removal names no listener");
  const spell = (node: Node | undefined): string =>
    (node && spellAt(source, node, call)) ?? refuse("the removal cannot see what was added");
  if (part === "callback") {
    const { text, mayBeUnset } = keepCallback(draft, start, call);
    draft.replace(callback.range, mayBeUnset && isTyped(draft) ? `${text}!` : text);
  } else if (part === "options") {
    draft.replace(
      [callback.range[1], (removal.options ?? callback).range[1]],
      start.options ? `, ${spell(start.options)}` : "",
    );
  } else if (part === "method") {
    const name = lastName(call.callee) ?? "";
    const [, end] = unwrap(call.callee).range;
    draft.replace([end - name.length, end], start.stop ?? name);
  } else {
    draft.replace(
      (removal[part] ?? refuse("the removal names no object")).range,
      spell(start[part]),
    );
  }
}

/** One line goes into one clean-up, and each `return` of an effect gives its own. */
function leavesAnotherWay({ source, owner, end }: Lifetime, { call }: Start): boolean {
  return (
    owner.kind === "effect" &&
    source
      .within(T.ReturnStatement, owner.node)
      .some(
        (exit) =>
          routineOf(exit) === owner.node &&
          isBefore(call, exit) &&
          leadsTo(call, exit) &&
          !(end && contains(exit, end.node)),
      )
  );
}

export function addTeardown(draft: Draft, missing: MissingTeardown): void {
  const { start, lifetime, mismatch } = missing;
  if (mismatch) {
    correctRemoval(draft, start, mismatch);
  } else {
    if (!lifetime) refuse("it has no owner");
    if (missing.isSkipped) refuse("the teardown has its stop, and a return skips that");
    if (leavesAnotherWay(lifetime, start)) refuse("the effect has another return after it");
    const spot = spotOf(draft, lifetime);
    spot.write(missingLine(draft, missing, lifetime, spot.place));
  }
  draft.doubt(`something may count on the ${start.kind} to go on`);
}
