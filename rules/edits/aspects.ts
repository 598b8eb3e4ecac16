import { SPEAKS_OF_PLUMBING } from "../knowledge/guard-names";
import { DETECTS_NATIVE_ASYNC } from "../knowledge/reflection";
import { filesHolding } from "../project/text-search";
import { type FunctionNode, T } from "../syntax/ast";
import { bindingHasEffects } from "../syntax/purity";
import { type Decoratable, decoratableMember, decorate, stackingDoubt } from "./decorators";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";
import { useFormat2 } from "./runtime-format";
import { checkNotSentAsText, checkNotSentByOthers } from "./sent-as-text";
import { checkWrappable } from "./wrappers";
import { wrap } from "./wrapping";

/** In characters. A longer line hides the wrapped function's name and parameters. */
const MAX_HEAD = 100;

/** How many characters a wrapper may add to the head of a function. */
export function roomInHead({ layout }: Draft, fn: FunctionNode): number {
  return MAX_HEAD - (fn.body.range[0] - layout.lineStart(fn.range[0]));
}

/** A use of one of the runtime's decorators, each of which also wraps a function. */
export interface Aspect {
  /** As the runtime exports it. Without `local`, it is imported from there. */
  name: string;
  /** Whether the name is this file's own, for what a call such as `around(...)` has made. */
  local?: boolean;
  /** The arguments before the options. */
  leading?: string[];
  /** Each as `name: value`. */
  options?: string[];
  /** The comments of the code that it replaces, as `draft.lift` returns them. */
  comments?: string[];
  /** Whether even as a decorator it needs more than format 1 of the runtime has. */
  needsFormat2?: boolean;
}

/**
 * How a function gets an aspect. A decorator keeps its state for each object. A wrapper keeps its
 * own, which is new each time that the code around the function runs.
 */
export interface Form {
  fn: FunctionNode;
  /** What takes the decorator. Without it, the function is wrapped. */
  member: Decoratable | undefined;
}

function detectsNativeAsync({ source, project }: Draft): boolean {
  const { word, use } = DETECTS_NATIVE_ASYNC;
  return [source.code, ...(filesHolding(project, word) ?? [])].some(
    ({ text }) => text.includes(word) && use.test(text),
  );
}

/** The best form that is proven to work for a function. Refuses if there is none. */
export function formOf(draft: Draft, fn: FunctionNode, { getters = false } = {}): Form {
  const { source, project } = draft;
  const { parent } = fn;
  if (fn.generator) refuse("a generator's body runs later than its call");
  if (bindingHasEffects(source, fn)) refuse("a default value runs code before the body");
  if (fn.params.some((param) => source.within(T.ArrayPattern, param).length > 0)) {
    refuse("a parameter runs an iterator before the body");
  }
  checkNotSentAsText(source, fn);
  checkNotSentByOthers(draft, fn);
  const takesDecorator =
    parent.type === T.MethodDefinition ||
    (parent.type === T.PropertyDefinition &&
      fn.type === T.ArrowFunctionExpression &&
      project.decorators === "standard" &&
      // Decorators of a field apply from the top down, so that ours would not be the innermost.
      parent.decorators.length === 0);
  const kind = parent.type === T.MethodDefinition ? parent.kind : "method";
  if (kind !== "method" && !(getters && kind === "get")) {
    refuse("a constructor or an accessor cannot have this decorator");
  }
  const member = takesDecorator ? decoratableMember(draft, parent) : undefined;
  if (!member) checkWrappable(draft, fn);
  draft.doubt(stackingDoubt(draft, fn));
  if (fn.async && detectsNativeAsync(draft)) {
    draft.doubt(
      "the project asks whether functions are async, and would be told that this one is not",
    );
  }
  return { fn, member };
}

/** Writes `@name(...)` above a member, or `name(..., function)` around a function. */
export function applyAspect(draft: Draft, { fn, member }: Form, aspect: Aspect): void {
  const { name, leading = [], options = [], comments = [] } = aspect;
  const needsFormat2 =
    !member || aspect.needsFormat2 === true || options.includes("returnsThis: true");
  const callee = aspect.local ? name : needsFormat2 ? useFormat2(draft, name) : draft.use(name);
  const args = [...leading, ...(options.length > 0 ? [`{ ${options.join(", ")} }`] : [])];
  const notes = [...new Set(comments)];
  const inside = draft.source.code.getCommentsInside(fn).map(({ value }) => value);
  if ([...notes, ...inside].some((text) => SPEAKS_OF_PLUMBING.test(text))) {
    draft.doubt("a comment speaks of the code that goes away");
  }
  if (!member) wrap(draft, fn, `${callee}(${[...args, ""].join(", ")}`, notes);
  else decorate(draft, member, args.length > 0 ? `${callee}(${args.join(", ")})` : callee, notes);
}
