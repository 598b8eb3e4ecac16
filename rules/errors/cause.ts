import { Draft } from "../edits/draft";
import { knows } from "../edits/outside-mentions";
import { Refusal, type Rewrite, attempt, refuse } from "../edits/rewrite";
import { STRING_FUNCTION } from "../knowledge/errors";
import { filesHolding } from "../project/text-search";
import {
  type ES,
  type Node,
  T,
  contains,
  isUndefined,
  isWritten,
  keyName,
  lastName,
  lineOf,
  outermostAwait,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { nameMatcher } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Handler } from "./caught-errors";
import { type Slot, type Taker, takerOf } from "./cause-takers";
import { bindError, doubtExpectedErrors } from "./error-binding";
import { causeIn } from "./error-classes";
import type { Loss } from "./loss-evidence";
import type { LostStack } from "./lost-stacks";

export interface CauseOptions {
  /** For classes that forward `{ cause }`, the index of the argument that takes it. */
  causeArgument?: Readonly<Record<string, number>>;
}

type Construction = ES.NewExpression | ES.CallExpression;

/** How a cause is passed: by the constructor where it can be, or always by `withCause`. */
interface Manner extends CauseOptions {
  mustWrap?: boolean;
}

const OTHER_CAUSE = "the error may already have another cause";

const entryFor = (name: string): string => (name === "cause" ? name : `cause: ${name}`);

function isNamed(node: Node, name: string): boolean {
  const value = unwrap(node);
  return value.type === T.Identifier && value.name === name;
}

/** Adds an entry behind the last of a list that ends with `closer`, keeping a trailing comma. */
function append(draft: Draft, list: Node, last: Node | undefined, entry: string): void {
  const { source, layout } = draft;
  const closer = source.code.getLastToken(list);
  const before = closer && source.code.getTokenBefore(closer);
  if (!before) return;
  if (!last) {
    draft.insert(before.range[1], list.type === T.ObjectExpression ? ` ${entry} ` : entry);
    return;
  }
  const hasComma = before.value === ",";
  const isStacked = layout.startsLine(last.range[0]) && layout.startsLine(closer.range[0]);
  if (isStacked) {
    if (!hasComma) draft.insert(before.range[1], ",");
    const at = layout.lineEnd(layout.lineStart(layout.lineStart(closer.range[0]) - 1));
    draft.insert(at, layout.eol + layout.indentAt(last.range[0]) + entry + (hasComma ? "," : ""));
  } else {
    draft.insert(before.range[1], hasComma ? ` ${entry},` : `, ${entry}`);
  }
}

function addToOptions(draft: Draft, options: ES.ObjectExpression, name: string): void {
  const existing = causeIn(draft.source, options);
  if (existing) {
    draft.replace(existing.range, entryFor(name));
    draft.doubt("the error already has another cause, which this replaces");
    return;
  }
  const mayBeCause = (item: ES.ObjectLiteralElement): boolean =>
    item.type === T.Property
      ? keyName(item.key, item.computed) === undefined
      : !isNamed(item.argument, name);
  if (options.properties.some(mayBeCause)) draft.doubt(OTHER_CAUSE);
  append(draft, options, options.properties.at(-1), entryFor(name));
}

/** Passes the cause in a constructor's slot. Returns false where the arguments leave no room. */
function passCause(draft: Draft, node: Construction, slot: Slot, name: string): boolean {
  const { source } = draft;
  const args = node.arguments;
  const argument = slot.isBare ? name : `{ ${entryFor(name)} }`;
  const given = args[slot.index] && unwrap(args[slot.index] ?? node);
  if (args.slice(0, slot.index + 1).some(({ type }) => type === T.SpreadElement)) return false;
  if (given?.type === T.ObjectExpression && !slot.isBare) {
    addToOptions(draft, given, name);
  } else if (given) {
    if (!isNamed(given, name) && !isUndefined(given)) return false;
    draft.replace((args[slot.index] ?? given).range, argument);
  } else {
    const missing = slot.index - args.length;
    if (missing > 0 && (!slot.canPad || missing > 1)) return false;
    const text = "undefined, ".repeat(missing) + argument;
    const callee = node.typeArguments ?? node.callee;
    const opener = source.code.getTokenAfter(callee, ({ value }) => value !== ")");
    if (opener && opener.range[0] < node.range[1]) append(draft, node, args.at(-1), text);
    else draft.insert(node.range[1], `(${text})`);
  }
  return true;
}

function takerFor(draft: Draft, value: Node, { causeArgument = {} }: Manner): Taker {
  const callee = "callee" in value ? value.callee : undefined;
  const configured = Object.entries(causeArgument).find(
    ([name]) => callee && nameMatcher([name])(callee),
  );
  if (configured) return { slot: { index: configured[1], canPad: true } };
  const { slot, doubt } = takerOf(draft.source, value);
  return {
    slot: slot && { ...slot, isNarrow: slot.isNarrow === true || !draft.project.hasErrorOptions },
    doubt,
  };
}

/** `e.message`, `String(e)` or `{ ...e }`: a stand-in for the error, and nothing more. */
function isMereCopy(source: Source, value: Node, name: string): boolean {
  const bare = source.text(value).replace(/\s+as\s+[\w.]+|[\s()!?]/g, "");
  return (
    [
      `${name}.message`,
      `String${name}`,
      `${name}.toString`,
      `{...${name}}`,
      `\`\${${name}}\``,
    ].includes(bare) || bare.startsWith("JSON.parseJSON.stringify")
  );
}

/** Whether an error is made with a cause, other than the caught one that its class then drops. */
function isGivenCause(source: Source, value: Node, slot: Slot | undefined, name: string): boolean {
  const entries = source.within(T.Property, value).filter(({ key }) => lastName(key) === "cause");
  if (entries.length > 0) return entries.some((entry) => !isNamed(entry.value, name));
  const given = slot && "arguments" in value ? value.arguments[slot.index] : undefined;
  return given !== undefined && given.type !== T.ObjectExpression && !isUndefined(given);
}

function isText(value: Node): boolean {
  return value.type === T.CallExpression
    ? STRING_FUNCTION.test(lastName(value.callee) ?? "")
    : value.type !== T.NewExpression && value.type !== T.ObjectExpression;
}

/** `throw"text"` needs a space once a name follows the keyword. */
function gapBefore({ code }: Source, { range }: Node): string {
  return /\w/.test(code.text[range[0] - 1] ?? "") ? " " : "";
}

/** The variable that holds a text may have other readers, so the change is made where it leaves. */
function replaceText(draft: Draft, { outlet, values }: Loss, name: string, isCopy: boolean): void {
  if (values.length > 1) refuse("what is thrown is not always an Error");
  const { source, project } = draft;
  const made = `new Error(${source.text(outlet.value)}`;
  const wrapped = (): string =>
    project.hasErrorOptions
      ? `${made}, { ${entryFor(name)} })`
      : `${draft.use("withCause")}(${made}), ${name})`;
  draft.replace(outlet.value.range, gapBefore(source, outlet.value) + (isCopy ? name : wrapped()));
  draft.doubt("callers would get an Error instead of the value that they get now");
}

function giveCause(draft: Draft, value: Node, name: string, manner: Manner): void {
  const { source } = draft;
  const { slot, doubt } = takerFor(draft, value, manner);
  draft.doubt(doubt);
  doubtExpectedErrors(draft, value);
  const canPass = slot && !slot.isNarrow && !manner.mustWrap && "arguments" in value;
  if (canPass && passCause(draft, value, slot, name)) return;
  // The cause belongs on the error, not on a promise of it.
  const wrapped = outermostAwait(value);
  draft.insert(wrapped.range[0], `${gapBefore(source, wrapped)}${draft.use("withCause")}(`);
  draft.insert(wrapped.range[1], `, ${name})`);
  if (isGivenCause(source, value, slot, name)) draft.doubt(OTHER_CAUSE);
}

/** A `cause` that the handler sets itself, or that the file tests or follows to its root. */
function causeInUse(source: Source, { node, param }: Handler): Node | undefined {
  const used = source.membersNamed("cause").find((access) => {
    const isOwn =
      param !== undefined && source.variableOf(access.object) === source.variableOf(param);
    if (contains(node, access)) return isWritten(access) || !isOwn;
    const { parent } = access;
    const isFollowed =
      parent.type === T.AssignmentExpression &&
      source.keyOf(parent.left) === source.keyOf(access.object);
    return isFollowed || isTested(access);
  });
  return (
    used ??
    source
      .holding("cause", T.BinaryExpression)
      .find(({ left, operator }) => operator === "in" && stringValue(left) === "cause")
  );
}

/** Another file that knows this one, and takes a branch by whether there is a cause. */
function causeTester(draft: Draft): string | undefined {
  const tests = /\.cause\s*(\?[^.]|&&|instanceof\b|[!=]==?)|\b(if|while)\s*\(!?[\w$.?]+\.cause\)/;
  return filesHolding(draft.project, "cause", tests)?.find((file) => knows(draft, file))?.name;
}

function mend(draft: Draft, handler: Handler, losses: Loss[], manner: Manner): void {
  const { source } = draft;
  const name = bindError(
    draft,
    handler,
    losses.flatMap(({ values }) => values),
  );
  const done = new Set<Node>();
  for (const loss of losses) {
    for (const value of loss.values.filter((made) => !done.has(made))) {
      done.add(value);
      const isCopy = isMereCopy(source, value, name);
      if (isCopy || isText(value)) replaceText(draft, loss, name, isCopy);
      else giveCause(draft, value, name, manner);
    }
  }
  const use = causeInUse(source, handler);
  if (use) draft.doubt(`${lineOf(use)} has a use for a cause`);
  const tester = draft.isDoubted ? undefined : causeTester(draft);
  draft.doubt(tester && `${tester} has a use for a cause`);
}

/** What mending one loss alone would come to. */
function tryAlone(
  { source, project }: Draft,
  handler: Handler,
  loss: Loss,
  manner: Manner,
): Rewrite | Refusal {
  return attempt(() => {
    const trial = new Draft(source, project);
    mend(trial, handler, [loss], manner);
    return trial.finish();
  });
}

/** Mends the reported loss, and with it each other loss of the handler that does not lower its grade. */
export function restoreCause(draft: Draft, { handler, losses }: LostStack, manner: Manner): void {
  const trials = losses.map((loss) => tryAlone(draft, handler, loss, manner));
  const [first] = trials;
  if (first instanceof Refusal) refuse(first.message);
  const joined = losses.filter((_, index) => {
    const trial = trials[index];
    return (
      !(trial instanceof Refusal) && (trial?.doubt === undefined || first?.doubt !== undefined)
    );
  });
  mend(draft, handler, joined, manner);
}

/** For a file that a second, older project compiles too: `withCause` in place of the `cause` option. */
export function wrapInsteadOfOption(draft: Draft, lost: LostStack, options: CauseOptions): void {
  const trial = new Draft(draft.source, draft.project);
  restoreCause(trial, lost, options);
  const { bindings, doubt } = trial.finish();
  if (bindings.length > 0 || doubt !== undefined) refuse("there is no other way to pass the cause");
  restoreCause(draft, lost, { ...options, mustWrap: true });
}
