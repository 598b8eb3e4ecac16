import { Draft } from "../edits/draft";
import { freeName } from "../edits/naming";
import { refuse } from "../edits/rewrite";
import {
  type ES,
  type Node,
  T,
  contains,
  keyName,
  lastName,
  outermost,
  unwrap,
} from "../syntax/ast";
import { nameMatcher } from "../syntax/names";
import type { Source } from "../syntax/source";
import type { Handler } from "./caught-errors";
import { type OptionsSlot, builtInOptionsIndex, optionsSlotOf } from "./error-classes";
import { type LostStack, keepsItsValue } from "./lost-stacks";

export interface CauseOptions {
  /** For classes that forward `{ cause }`, the index of the argument that takes it. */
  causeArgument?: Readonly<Record<string, number>>;
}

type Construction = ES.NewExpression | ES.CallExpression;

function resolves(source: Source, name: string, at: Node): Node | undefined {
  for (
    let scope: ReturnType<typeof source.code.getScope> | null = source.code.getScope(at);
    scope;
    scope = scope.upper
  ) {
    const variable = scope.set.get(name);
    if (variable) return variable.identifiers[0];
  }
  return undefined;
}

/** Gives the caught error a name if it has none, and returns the name. */
function bindError(draft: Draft, { node, param }: Handler, values: Node[]): string {
  const { source, layout } = draft;
  if (param?.type === T.Identifier) {
    if (!keepsItsValue(source, param)) refuse(`'${param.name}' is reassigned`);
    if (values.some((value) => resolves(source, param.name, value) !== param)) {
      refuse(`an inner '${param.name}' hides the caught error`);
    }
    return param.name;
  }
  const name = freeName(source, ["error", "cause", "caught"], node);
  if (param) {
    if (param.type !== T.ObjectPattern || node.body.type !== T.BlockStatement) {
      refuse("the error is destructured where it is caught");
    }
    const pattern: [number, number] = [
      param.range[0],
      param.typeAnnotation?.range[0] ?? param.range[1],
    ];
    const bound = source.within(T.Identifier, param).filter((id) => source.variableOf(id));
    const keyword = bound.every((id) => keepsItsValue(source, id)) ? "const" : "let";
    const indent = layout.indentAt(node.body.range[0]) + layout.unit;
    draft.replace(pattern, name);
    draft.insert(
      node.body.range[0] + 1,
      `${layout.eol}${indent}${keyword} ${layout.text.slice(...pattern)} = ${name};`,
    );
  } else if (node.type === T.CatchClause) {
    draft.insert(node.range[0] + "catch".length, ` (${name})`);
  } else {
    const opening = source.code.getFirstToken(node, ({ value }) => value === "(");
    if (!opening || node.params.length > 0 || node.typeParameters) {
      refuse("the handler's parameters cannot be extended");
    }
    draft.insert(opening.range[1], draft.project.isTypeScript ? `${name}: unknown` : name);
  }
  return name;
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

function addToOptions(draft: Draft, options: ES.ObjectExpression, entry: string): void {
  const existing = options.properties.find(
    (item) => item.type === T.Property && keyName(item.key, item.computed) === "cause",
  );
  if (existing) {
    draft.replace(existing.range, entry);
    draft.doubt("the error already has another cause, which this replaces");
  } else {
    append(draft, options, options.properties.at(-1), entry);
  }
}

/** Passes `{ cause }` at a class's options. Returns false where the arguments leave no room. */
function passCause(draft: Draft, node: Construction, slot: OptionsSlot, name: string): boolean {
  const { source } = draft;
  const args = node.arguments;
  const entry = name === "cause" ? name : `cause: ${name}`;
  const given = args[slot.index] && unwrap(args[slot.index] ?? node);
  if (args.slice(0, slot.index + 1).some(({ type }) => type === T.SpreadElement)) return false;
  if (given?.type === T.ObjectExpression) {
    addToOptions(draft, given, entry);
  } else if (given) {
    const isError = lastName(given) === name;
    if (!isError && lastName(given) !== "undefined") return false;
    draft.replace(given.range, `{ ${entry} }`);
  } else {
    const missing = slot.index - args.length;
    if (missing > 0 && (!slot.canPad || missing > 1)) return false;
    const text = `${"undefined, ".repeat(missing)}{ ${entry} }`;
    const hasList =
      source.code.getLastToken(node)?.value === ")" &&
      node.range[1] > node.callee.range[1] &&
      source.code.getTokenBefore(source.code.getLastToken(node) ?? node)?.range[1] !==
        node.callee.range[1];
    if (hasList) append(draft, node, args.at(-1), text);
    else draft.insert(node.range[1], `(${text})`);
  }
  return true;
}

function slotOf(
  draft: Draft,
  { callee, type }: Construction,
  options: CauseOptions,
): OptionsSlot | undefined {
  const { source, project } = draft;
  const configured = Object.entries(options.causeArgument ?? {}).find(([name]) =>
    nameMatcher([name])(callee),
  );
  if (configured) return { index: configured[1], canPad: true };
  if (type === T.CallExpression && builtInOptionsIndex(source, callee) === undefined) {
    return undefined;
  }
  return project.hasErrorOptions ? optionsSlotOf(source, callee) : undefined;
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

/** `new Wrapper(text, { cause: e })`, for a class that drops its options. */
function passesItself(source: Source, value: Node, name: string): boolean {
  return source
    .within(T.Property, value)
    .some((item) => lastName(item.key) === "cause" && source.text(unwrap(item.value)) === name);
}

function isText(value: Node): boolean {
  const isCall = value.type === T.CallExpression;
  return isCall
    ? /^(String|toString|stringify|join|format|trim)$/.test(lastName(value.callee) ?? "")
    : value.type !== T.NewExpression && value.type !== T.ObjectExpression;
}

export function restoreCause(
  draft: Draft,
  lost: LostStack,
  options: CauseOptions,
  mustWrap = false,
): void {
  const { source } = draft;
  const { handler, outlet, values } = lost;
  if (values.some((value) => !contains(handler.node, value))) {
    refuse("the error is made outside the handler");
  }
  const name = bindError(draft, handler, values);
  for (const value of values) {
    const isConstruction = value.type === T.NewExpression || value.type === T.CallExpression;
    const slot = isConstruction && !mustWrap ? slotOf(draft, value, options) : undefined;
    if (isConstruction && slot && passCause(draft, value, slot, name)) continue;
    const isCopy = isMereCopy(source, value, name);
    if (isCopy || isText(value)) {
      // The variable may have other readers, so the change is made where it leaves.
      const target =
        values.length === 1 ? outlet.value : refuse("what is thrown is not always an Error");
      const made = `new Error(${source.text(target)}`;
      const wrapped = draft.project.hasErrorOptions
        ? `${made}, { ${name === "cause" ? name : `cause: ${name}`} })`
        : `${draft.use("withCause")}(${made}), ${name})`;
      const gap = /\w/.test(source.code.text[target.range[0] - 1] ?? "") ? " " : "";
      draft.replace(target.range, gap + (isCopy ? name : wrapped));
      draft.doubt("callers would get an Error instead of the value that they get now");
    } else {
      // The cause belongs on the error, not on a promise of it.
      const { parent } = outermost(value);
      const { range } = parent?.type === T.AwaitExpression ? parent : value;
      const gap = /\w/.test(source.code.text[range[0] - 1] ?? "") ? " " : "";
      draft.insert(range[0], `${gap}${draft.use("withCause")}(`);
      draft.insert(range[1], `, ${name})`);
      if (/\bcause\b/.test(source.text(value)) && !passesItself(source, value, name)) {
        draft.doubt("the error may already have another cause");
      }
    }
  }
}

/** For a file that a second, older project compiles too: `withCause` in place of the `cause` option. */
export function wrapInsteadOfOption(draft: Draft, lost: LostStack, options: CauseOptions): void {
  const trial = new Draft(draft.source, draft.project);
  restoreCause(trial, lost, options);
  const { bindings, doubt } = trial.finish();
  if (bindings.length > 0 || doubt !== undefined) refuse("there is no other way to pass the cause");
  restoreCause(draft, lost, options, true);
}
