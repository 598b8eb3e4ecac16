import type { Form } from "../edits/aspects";
import type { Draft } from "../edits/draft";
import { declaredAround, skipsParameter } from "../edits/hooks";
import { refuse } from "../edits/rewrite";
import { makerOf } from "../edits/wrappers";
import { CACHING_DECORATOR, RELEASE_TAG } from "../knowledge/caches";
import { T, isFunction, lastName, statementsIn, unwrap } from "../syntax/ast";
import { workOf } from "./cache-body";
import { type Cache, keyOf } from "./caches";
import { inlineWork } from "./clearings";
import { showsFalsy } from "./results";

/** Minds what a project has of its own: a way to keep results, and a reviewed API. */
export function checkFitsProject(draft: Draft, cache: Cache, aspect: string): void {
  const { source } = draft;
  const { fn, slot, value } = cache;
  const local = draft.use(aspect);
  if (local !== aspect && local.startsWith("crosscut")) {
    refuse(`the file has a '${aspect}' of its own`);
  }
  const members = fn.parent.parent?.type === T.ClassBody ? fn.parent.parent.body : [];
  const rival = members
    .flatMap((member) => ("decorators" in member ? member.decorators : []))
    .map(({ expression }) =>
      expression.type === T.CallExpression ? expression.callee : expression,
    )
    .map((callee) => lastName(callee) ?? "")
    .find((name) => CACHING_DECORATOR.test(name) && !/^memoize(Async)?$/.test(name));
  if (rival) draft.doubt(`the class keeps other results with @${rival}`);
  const work = unwrap(value);
  const definition =
    work.type === T.CallExpression ? source.variableOf(work.callee)?.defs[0] : undefined;
  const isHandedIn =
    isFunction(definition?.node) &&
    definition.node !== fn &&
    definition.name.parent === definition.node &&
    definition.node.id !== definition.name;
  if (isHandedIn && slot.key) {
    draft.doubt(`the function around it may be the project's own ${aspect}`);
  }
  const keyed = keyOf(cache);
  if (
    keyed &&
    fn.params.length > 1 &&
    declaredAround(source, fn, [keyed]).some(({ parent }) => parent?.type === T.AssignmentPattern)
  ) {
    draft.doubt("the key would repeat a default value");
  }
  const docs = fn.type === T.FunctionDeclaration ? source.code.getCommentsBefore(makerOf(fn)) : [];
  if (docs.some((doc) => RELEASE_TAG.test(doc.value))) {
    draft.doubt("a function of the published API would become a constant");
  }
}

export function checkReadsBetter(
  draft: Draft,
  cache: Cache,
  { member }: Form,
  keepsAll: boolean,
): void {
  const { fn, shortFill, filled, hasEmptyResult } = cache;
  const isLonger =
    !keepsAll ||
    fn.type === T.FunctionDeclaration ||
    (cache.fill === fn.body && !!inlineWork(workOf(cache)));
  if (shortFill && statementsIn(fn.body).length === 1 && isLonger) {
    refuse("a cache of one line reads best as it is");
  }
  if (!keepsAll && filled !== "truthy" && cache.key) {
    draft.doubt("functions for both `key` and `cacheIf` may read no better than the cache");
  }
  const keyed = keyOf(cache);
  if (!member && keyed && skipsParameter(draft.source, fn, [keyed])) {
    draft.doubt("the key would list parameters that it does not read");
  }
  if (member || keepsAll || hasEmptyResult) return;
  if (filled !== "truthy") {
    refuse("the cache reads better than a wrapper with a function for `cacheIf`");
  }
  if (!showsFalsy(draft.source, cache)) {
    draft.doubt("`cacheIf` can go if the result is never falsy");
  }
}

/** In characters. Longer options hide the head of the function that follows them. */
const MAX_WRAPPER_OPTIONS = 90;
/** The same for the head of a declaration with its options and its name once more. */
const MAX_WRAPPER_HEAD = 120;

export function checkOptionsReadWell(
  draft: Draft,
  { slot, fn }: Cache,
  { member }: Form,
  options: string[],
): void {
  const has = (name: string): boolean => options.some((option) => option.startsWith(`${name}:`));
  if (member && !slot.key && has("store")) {
    draft.doubt("`store` can go if no subclass calls the method");
  }
  const { length } = options.join();
  const head = fn.body.range[0] - fn.range[0] + (fn.id?.name.length ?? 0);
  const isLong =
    length > MAX_WRAPPER_OPTIONS || (length > 0 && !!fn.id && head + length > MAX_WRAPPER_HEAD);
  if (!member && ((has("key") && options.length > 1) || isLong)) {
    draft.doubt("the options may read no better than the cache");
  }
}
