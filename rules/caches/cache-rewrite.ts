import { applyAspect, formOf } from "../edits/aspects";
import { baseCallDoubt } from "../edits/class-family";
import type { Draft } from "../edits/draft";
import { refuse } from "../edits/rewrite";
import { removeState } from "../edits/state-removal";
import { type Node, T, contains, isBefore, routineOf, unwrap } from "../syntax/ast";
import { isPlainValue } from "../syntax/plain-values";
import type { Source } from "../syntax/source";
import { inlinableBody, keepsVariable, stripCache } from "./cache-body";
import { commentDoubt, slotDocumentation } from "./cache-comments";
import { keyOption, storeOption } from "./cache-owner";
import type { Cache } from "./caches";
import { holdsPromise, onlyRejects, specialPromiseDoubt } from "./promises";
import { checkFitsProject, checkOptionsReadWell, checkReadsBetter } from "./readability";
import { keepType } from "./result-types";
import { FILL_TESTS, alwaysFills, plainCallee } from "./results";
import { keyDoubt } from "./key-hazards";
import { isInLookup } from "./lookups";
import { startsEmpty } from "./slots";

export type CacheAspect = "memoize" | "memoizeAsync" | "singleFlight";

/** Whether a second call can come in before the result is stored. */
function waitsFirst(source: Source, { fn, store, value }: Cache): boolean {
  const waits = [
    ...source.within(T.AwaitExpression, fn),
    ...source.within(T.ForOfStatement, fn).filter((loop) => loop.await),
    ...source.within(T.VariableDeclaration, fn).filter(({ kind }) => kind === "await using"),
  ];
  return waits.some(
    (wait) => routineOf(wait) === fn && (isBefore(wait, store) || contains(value, wait)),
  );
}

export function aspectOf(source: Source, cache: Cache): CacheAspect {
  if (cache.clearing) return cache.clearing.when === "settled" ? "singleFlight" : "memoizeAsync";
  const keepsRejection = !waitsFirst(source, cache) && holdsPromise(source, cache);
  return cache.fn.async && !keepsRejection ? "memoizeAsync" : "memoize";
}

/** An async function turns all into one promise, where the cache could tell a throw from a rejection. */
function asyncDoubt(source: Source, cache: Cache, aspect: CacheAspect): string | undefined {
  const { fn, value, work, fill, clearing } = cache;
  if (!fn.async) return undefined;
  if (waitsFirst(source, cache)) {
    return "overlapping calls would share one run, where each has its own today";
  }
  if (aspect === "memoize") {
    const isExact = work[0] === fill && onlyRejects(source, value);
    return isExact ? undefined : "an error that is thrown at once would be kept too";
  }
  const callee = clearing && plainCallee(source, unwrap(value));
  if (
    callee &&
    !callee.fn.async &&
    callee.source.find(callee.fn.body ?? callee.fn, ({ type }) => type === T.ThrowStatement)
  ) {
    return "a second caller would share an error that is thrown at once";
  }
  const isPlain = unwrap(value).type === T.NewExpression || isPlainValue(source, value);
  return clearing || isPlain
    ? undefined
    : "if the result is a promise, its rejection would no longer be kept";
}

/** Replaces a hand-rolled cache. Given `memoizeAsync`, it also repairs one that keeps a rejection. */
export function cacheToAspect(
  draft: Draft,
  cache: Cache,
  aspect = aspectOf(draft.source, cache),
): void {
  const { source, project } = draft;
  const { fn, slot, filled, key, store, ending, clearing, value } = cache;
  const form = formOf(draft, fn, { getters: aspect !== "singleFlight" });
  const isGetter = fn.parent.type === T.MethodDefinition && fn.parent.kind === "get";
  const hasSetter = (member: Node): boolean =>
    member.type === T.MethodDefinition &&
    member.kind === "set" &&
    !!form.member &&
    source.text(member.key) === source.text(form.member.key);
  if (isGetter && form.member?.parent.body.some(hasSetter)) refuse("the getter has a setter");
  if (value.type === T.ClassExpression && !value.id) {
    draft.doubt("the class would lose the name of its variable");
  }
  draft.doubt(asyncDoubt(source, cache, aspect));
  if (aspect !== "memoize") draft.doubt(specialPromiseDoubt(draft, cache));

  const isRemoved = (use: Node): boolean => {
    if (clearing && contains(clearing.statement, use)) return true;
    if (contains(value, use)) return false;
    return (
      isInLookup(cache, use) || [key, store, ...ending].some((step) => step && contains(step, use))
    );
  };
  const isExact =
    clearing !== undefined || (aspect === "memoizeAsync" && holdsPromise(source, cache));
  const keepsAll = !cache.hasEmptyResult && (isExact || alwaysFills(draft, cache));
  const options = [
    ...keyOption(draft, cache, form, isRemoved),
    ...storeOption(draft, cache, form),
    ...(keepsAll ? [] : [`cacheIf: ${FILL_TESTS[filled]}`]),
  ];
  const comments = removeState(draft, {
    path: slot.path,
    forms: [form],
    accounted: [fn],
    isInitial: (initial) => startsEmpty(slot, filled, initial ?? undefined),
    keepsStaticShared: true,
  });
  draft.doubt(baseCallDoubt(source, fn));
  draft.doubt(keyDoubt(draft, cache));
  const isKeyStillUsed = !!key && !source.occurrences(key.id).every(isRemoved);
  if (key && !isKeyStillUsed) comments.push(...draft.lift(key.parent));

  const inner = stripCache(draft, cache, project.isTypeScript ? keepType(draft, cache) : undefined);
  draft.doubt(commentDoubt(draft, cache, form, { onSlot: comments, onSteps: inner }));
  comments.push(...inner);
  const doc = inner.length === 0 ? slotDocumentation(draft, cache, comments) : undefined;
  applyAspect(draft, form, {
    name: aspect,
    options,
    comments: doc ? [doc] : comments,
    needsFormat2: true,
  });
  // Only the first doubt is shown, so those about looks come last.
  checkFitsProject(draft, cache, aspect);
  if (aspect === "memoize") checkReadsBetter(draft, cache, form, keepsAll);
  checkOptionsReadWell(draft, cache, form, options);
  if (!form.member && isKeyStillUsed && key.init?.type !== T.Identifier) {
    draft.doubt("the key would be written twice");
  }
  if (!fn.async && !keepsVariable(cache) && inlinableBody(draft, cache)) {
    draft.insert(
      fn.parent.type === T.MethodDefinition ? fn.parent.key.range[0] : fn.range[0],
      "async ",
    );
  }
}
