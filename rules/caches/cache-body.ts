import type { Draft } from "../edits/draft";
import { liftBlock, removeGuard } from "../edits/guard-removal";
import { clashesWhenUnwrapped, freeName } from "../edits/naming";
import { isCheckedForExcess, recast } from "../edits/results";
import { refuse } from "../edits/rewrite";
import { CACHE_WORD, RESERVED_WORD } from "../knowledge/caches";
import {
  type ES,
  type Node,
  T,
  contains,
  isBefore,
  lastName,
  outermost,
  receiverOf,
  unwrap,
} from "../syntax/ast";
import { capitalized, wordsOf } from "../syntax/names";
import { typeName } from "../syntax/types";
import type { Cache } from "./caches";
import { inlineWork } from "./clearings";

/** The value without the link that clears it. */
export function workOf({ value, clearing }: Cache): Node {
  const link = clearing?.isAll && clearing.holder === unwrap(value) ? clearing.holder : undefined;
  return link?.type === T.CallExpression ? (receiverOf(link) ?? value) : value;
}

function removeLookup(draft: Draft, { guard, hit }: Cache): string[] {
  const notes = hit ? draft.lift(hit.parent) : [];
  if (!guard) return notes;
  const { holder, branch } = guard;
  if (!branch || !holder.alternate) return [...notes, ...removeGuard(draft, holder, !!branch)];
  return [
    ...notes,
    ...liftBlock(draft, branch, draft.layout.startWithComments(holder)),
    ...draft.notesIn([branch.range[1], holder.range[1]]),
  ];
}

function removeTry(draft: Draft, attempt: ES.TryStatement): string[] {
  const { block, handler, finalizer } = attempt;
  const behind = [(finalizer && handler ? handler : block).range[1], attempt.range[1]] as const;
  if (finalizer && handler) draft.replace(behind, "");
  else {
    return [
      ...liftBlock(draft, block, draft.layout.startWithComments(attempt)),
      ...draft.notesIn(behind),
    ];
  }
  return draft.notesIn(behind);
}

function removeClearing(draft: Draft, cache: Cache): string[] {
  const { clearing, value, ending } = cache;
  if (!clearing) return [];
  const { holder, statement, isAll } = clearing;
  if (!isAll) {
    draft.doubt("the rest of the handler would run before the promise is let go");
    return draft.lift(statement);
  }
  if (holder.type === T.TryStatement) {
    if (contains(value, holder)) {
      draft.doubt("a caller that the end of the work wakes would still join it");
    }
    const onlyHandsOut = holder.block.body.every((step) => ending.includes(step));
    return onlyHandsOut && !keepsVariable(cache) ? draft.lift(holder) : removeTry(draft, holder);
  }
  if (contains(value, holder)) return [];
  draft.doubt("the side branch no longer hides or repeats a rejection that nobody handles");
  return draft.lift(holder.parent);
}

/** The body of a stored `(async () => { ... })()`, if it can become that of the function. */
export function inlinableBody({ source }: Draft, cache: Cache): ES.BlockStatement | undefined {
  const { fn, fill, work, finishing } = cache;
  const body = inlineWork(workOf(cache));
  const type = fn.returnType?.typeAnnotation;
  const canBeAsync =
    (!type || typeName(type) === "Promise") &&
    (fn.parent.type !== T.MethodDefinition || (fn.parent.kind === "method" && !fn.parent.computed));
  const isAll = work[0] === fill && finishing.length === 0 && fn.body.type === T.BlockStatement;
  const isTyped =
    body?.parent.type === T.ArrowFunctionExpression && body.parent.returnType && !type;
  return body &&
    canBeAsync &&
    isAll &&
    !isTyped &&
    !clashesWhenUnwrapped(source, body.parent, fn.body)
    ? body
    : undefined;
}

function inline(draft: Draft, fill: Node, body: ES.BlockStatement): string[] {
  const { layout } = draft;
  const head = [fill.range[0], body.range[0] + 1] as const;
  const tail = [body.range[1] - 1, layout.end(fill)] as const;
  if (!layout.endsLine(head[1]) || !layout.startsLine(tail[0])) {
    refuse("the work shares a line with its brackets");
  }
  draft.remove(head);
  draft.remove(tail);
  draft.shift([head[1], layout.lineStart(tail[0])], -1);
  return [...draft.notesIn(head), ...draft.notesIn(tail)];
}

/** `client` for `_cachedClient`. */
function nameFor({ source }: Draft, { slot, fn }: Cache): string {
  const [first, ...rest] = wordsOf(lastName(slot.path) ?? "").filter(
    (word) => !CACHE_WORD.test(word),
  );
  const own = first === undefined || slot.key ? [] : [first + rest.map(capitalized).join("")];
  const isReused = slot.path.type === T.Identifier && own[0] === slot.path.name;
  const isWord = !own.some((name) => RESERVED_WORD.test(name));
  return isReused ? (own[0] ?? "") : freeName(source, [...(isWord ? own : []), "result"], fn);
}

/** Keeps the result in a variable for the work that finishes it. */
function nameResult(draft: Draft, cache: Cache, type: string | undefined): string[] {
  const { source, layout } = draft;
  const { fill, local, finishing, ending, home } = cache;
  const name = (local && lastName(local)) ?? nameFor(draft, cache);
  const isCast = ({ type: kind }: Node): boolean => /^TS(AsExpression|TypeAssertion)$/.test(kind);
  if (cache.store !== fill && source.find(cache.store, isCast)) {
    draft.doubt("the result is stored with a cast, which it may need to be returned");
  }
  const notes =
    fill.type === T.VariableDeclaration && workOf(cache) === cache.value
      ? []
      : recast(
          draft,
          fill,
          workOf(cache),
          `const ${name}${type === undefined ? "" : `: ${type}`} = `,
        );
  for (const use of home.uses.filter((each) => finishing.some((step) => contains(step, each)))) {
    const isShorthand = use.parent?.type === T.Property && use.parent.shorthand;
    const read = use.parent?.type === T.TSNonNullExpression ? outermost(use) : use;
    if (source.text(read) !== name) {
      draft.replace(read.range, isShorthand ? `${source.text(use)}: ${name}` : name);
    }
  }
  const last = ending.at(-1) ?? refuse("the result is returned as it is stored");
  draft.replace([last.range[0], layout.end(last)], `return ${name}${layout.semicolon}`);
  return [
    ...notes,
    ...draft.notesIn(last.range),
    ...ending.slice(0, -1).flatMap((step) => draft.lift(step)),
  ];
}

function returnResult(draft: Draft, cache: Cache): string[] {
  const { source } = draft;
  const { fill, ending, store } = cache;
  const work = workOf(cache);
  const inlined = inlinableBody(draft, cache);
  const notes = ending.flatMap((step) => draft.lift(step));
  if (inlined) return [...inline(draft, fill, inlined), ...notes];
  const isAwaited =
    work.type !== T.AwaitExpression &&
    [store, ...ending].some((step) =>
      source.within(T.AwaitExpression, step).some((wait) => !contains(work, wait)),
    );
  const verb = ending.at(-1)?.type === T.ExpressionStatement ? "" : "return ";
  const isCompound =
    isAwaited && /^(Logical|Conditional|Binary|Sequence|TS\w+)Expression$/.test(work.type);
  return [
    ...recast(
      draft,
      fill,
      work,
      verb + (isAwaited && !isCompound ? "await " : verb ? "" : "return "),
    ),
    ...notes,
  ];
}

/** Whether an arrow function is left with one expression, and needs no block for it. */
function isConcise(draft: Draft, cache: Cache): boolean {
  const { fn, work, fill, key, ending, clearing } = cache;
  if (fill === fn.body) return true;
  const { loc } = workOf(cache);
  const isAll = work[0] === fill && !key && !keepsVariable(cache) && !inlinableBody(draft, cache);
  const isPlain = !clearing && ending.every(({ type }) => type === T.ReturnStatement);
  const hasNotes = draft.source.code.getCommentsInside(fn.body).length > 0;
  return (
    fn.type === T.ArrowFunctionExpression &&
    isAll &&
    isPlain &&
    !hasNotes &&
    loc.start.line === loc.end.line
  );
}

function leaveExpression(draft: Draft, cache: Cache): string[] {
  const { source } = draft;
  const [{ body }, work] = [cache.fn, workOf(cache)];
  const [before, after] = [source.code.getTokenBefore(body), source.code.getTokenAfter(body)];
  const range =
    before?.value === "(" && after ? ([before.range[0], after.range[1]] as ES.Range) : body.range;
  const needsBrackets = source.text(work).startsWith("{") || work.type === T.SequenceExpression;
  const [head, tail] = [
    [range[0], work.range[0]],
    [work.range[1], range[1]],
  ] as const;
  draft.replace(head, needsBrackets ? "(" : "");
  draft.replace(tail, needsBrackets ? ")" : "");
  return [...draft.notesIn(head), ...draft.notesIn(tail)];
}

/** Whether the result needs a variable still, once it is no longer stored. */
export function keepsVariable({ local, finishing, fn, fill, value }: Cache): boolean {
  const isTyped = local?.type === T.Identifier && local.typeAnnotation && contains(fill, local);
  const isWider = !isTyped && fill.type === T.VariableDeclaration && isCheckedForExcess(fn, value);
  return finishing.length > 0 || isWider || (!!isTyped && !fn.returnType);
}

/** Leaves the work alone in the function, and returns the comments of what went. */
export function stripCache(draft: Draft, cache: Cache, type: string | undefined): string[] {
  const { fill, store, finishing } = cache;
  if (finishing.some((step) => isBefore(store, step))) {
    draft.doubt("the result would be kept only once the rest of the work has succeeded");
  }
  if (isConcise(draft, cache)) return leaveExpression(draft, cache);
  return [
    ...removeLookup(draft, cache),
    ...(store === fill ? [] : draft.lift(store)),
    ...removeClearing(draft, cache),
    ...(keepsVariable(cache) ? nameResult(draft, cache, type) : returnResult(draft, cache)),
  ];
}
