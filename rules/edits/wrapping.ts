import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  callOf,
  callTaking,
  isFunction,
  routineOf,
} from "../syntax/ast";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { READS_A_NAME, callsOwnName, isNameRead, makerOf } from "./wrappers";

/** Whether a function would mean the same, and parse, as an arrow function. */
function suitsArrow(source: Source, fn: FunctionNode): boolean {
  const names = fn.params.map((param) => source.text(param));
  return (
    !fn.typeParameters &&
    new Set(names).size === names.length &&
    source.within(T.MetaProperty, fn).every(({ meta }) => meta.name !== "new") &&
    !source.code.getTokens(fn).some(({ value }) => /^(this|arguments|eval)$/.test(value))
  );
}

/** A declaration spells its name twice only where that may be seen: by its file, or by whoever gets it. */
function needsOwnName(draft: Draft, fn: FunctionNode, id: Node): boolean {
  const { source } = draft;
  const { text } = source.code;
  const mayBeHandedOn = isFunction(routineOf(makerOf(fn))) && !READS_A_NAME.test(text);
  const staysHere = (use: Node): boolean =>
    use === id || !!callOf(use) || (mayBeHandedOn && !!callTaking(use));
  return (
    makerOf(fn) !== fn ||
    !source.occurrences(id).every(staysHere) ||
    /\.stack\b/.test(text) ||
    isNameRead(draft, fn)
  );
}

/** Spells the head of a declaration as that of an expression. */
function respell(draft: Draft, fn: FunctionNode, id: Node): void {
  const { source, layout } = draft;
  const parenthesis = source.code.getTokenAfter(id)?.range[0] ?? id.range[1];
  const hasComment = layout.text.slice(fn.range[0], parenthesis).includes("/");
  // Under its own name, a call of itself would pass the wrapper by.
  const dropsName = callsOwnName(source, fn);
  if (!hasComment && suitsArrow(source, fn) && (dropsName || !needsOwnName(draft, fn, id))) {
    draft.replace([fn.range[0], parenthesis], fn.async ? "async " : "");
    draft.insert(source.code.getTokenBefore(fn.body)?.range[1] ?? 0, " =>");
  } else if (dropsName) {
    draft.replace(id.range, "");
  }
}

/** Spells `run() {}` as `run: wrapper(() => {})`, or with `function` where an arrow would differ. */
function wrapMethod(draft: Draft, fn: FunctionNode, property: ES.Property, opening: string): void {
  const { source } = draft;
  const needsFunction = !suitsArrow(source, fn);
  const key = property.computed ? `[${source.text(property.key)}]` : source.text(property.key);
  const head = `${key}: ${opening}${fn.async ? "async " : ""}${needsFunction ? "function " : ""}`;
  draft.replace([property.range[0], (fn.typeParameters ?? fn).range[0]], head);
  if (!needsFunction) draft.insert(source.code.getTokenBefore(fn.body)?.range[1] ?? 0, " =>");
  draft.insert(fn.range[1], ")");
}

/** Hands a function to a call, which `opening` spells up to its last argument. */
export function wrap(draft: Draft, fn: FunctionNode, opening: string, comments: string[]): void {
  const { layout, source } = draft;
  const maker = makerOf(fn);
  const property = fn.parent.type === T.Property ? fn.parent : undefined;
  const closure = routineOf(maker);
  // The closure that hid the function's flag may be going too.
  const statement =
    isFunction(closure) && draft.replaces(maker.range[0]) ? makerOf(closure) : maker;
  const head = property && layout.startsLine(property.range[0]) ? property : statement;
  const [start] = head.range;
  if (comments.length > 0 && source.code.getCommentsBefore(head).at(-1)?.value.startsWith("*")) {
    draft.doubt("a comment would come between the function and its documentation");
  }
  const newline = layout.eol + layout.indentAt(start);
  if (comments.length > 0) draft.insert(start, comments.join(newline) + newline);
  draft.claim(property ?? fn);
  if (property?.method) {
    wrapMethod(draft, fn, property, opening);
    return;
  }
  if (fn.type !== T.FunctionDeclaration || !fn.id) {
    draft.insert(fn.range[0], opening);
    draft.insert(fn.range[1], ")");
    // A line that starts with a bracket did not continue an arrow function, but does a call.
    if (maker.range[1] === fn.range[1]) draft.separateNext(fn);
    return;
  }
  draft.insert(fn.range[0], `const ${fn.id.name} = ${opening}`);
  respell(draft, fn, fn.id);
  const isClosed = layout.text[fn.range[1]] === ";";
  draft.insert(
    fn.range[1],
    isClosed ? ")" : `)${layout.semicolon || (layout.endsLine(fn.range[1]) ? "" : ";")}`,
  );
  if (!layout.semicolon && layout.endsLine(fn.range[1])) draft.separateNext(fn);
}
