import { checkReadableOutside } from "../edits/accessibility";
import { applyAspect, formOf } from "../edits/aspects";
import { awaitsIn } from "../edits/deferral";
import type { Draft } from "../edits/draft";
import { insertionAbove } from "../edits/imports";
import { freeName, isNameUsed } from "../edits/naming";
import { refuse } from "../edits/rewrite";
import { useFormat2 } from "../edits/runtime-format";
import { returnsOf } from "../edits/skip-results";
import { doubtNewMember } from "../edits/stand-ins";
import { checkUsingRunsAt } from "../edits/using";
import { wakerIn } from "../edits/waking";
import { makerOf } from "../edits/wrappers";
import { writeIn } from "../flow/flag-writes";
import { STARTS_BRACKET } from "../knowledge/pair-words";
import { filesHolding } from "../project/text-search";
import {
  type ClassNode,
  type Node,
  T,
  isBefore,
  lastName,
  lineOf,
  receiverOf,
  routineOf,
} from "../syntax/ast";
import { capitalized, wordsOf } from "../syntax/names";
import { isPlainValue } from "../syntax/plain-values";
import { isConstant, isStable } from "../syntax/purity";
import type { Source } from "../syntax/source";
import { removeBracket } from "./bracket-removal";
import { type Bracket, type Brackets, homeOf, isStatic } from "./repeated-brackets";

/** `panel` for `showPanel()` and `this.panel.show()`, and `busy` for `this.isBusy = true`. */
function subjectOf(source: Source, { head, tail }: Bracket): string {
  const call = head.flatMap((step) => source.within(T.CallExpression, step))[0];
  const receiver = call && receiverOf(call);
  const names = [
    writeIn(source, tail[0])?.name,
    call && lastName(call.callee),
    receiver && lastName(receiver),
  ];
  const [first, ...rest] =
    names
      .map((name) =>
        wordsOf(name ?? "").filter((word, index) => index > 0 || !STARTS_BRACKET.test(word)),
      )
      .find((words) => words.length > 0) ?? wordsOf(names[1] ?? "");
  return first
    ? first + rest.map(capitalized).join("")
    : refuse("nothing gives the bracket a name");
}

function classOf({ fn }: Bracket): ClassNode | undefined {
  const home = homeOf(fn);
  if (home?.type === T.ObjectExpression) refuse("the functions are members of an object");
  return home?.type === T.ClassBody ? home.parent : undefined;
}

function usesThis(source: Source, { head, tail }: Bracket): boolean {
  return [...head, ...tail].some((end) =>
    [T.ThisExpression, T.Super].some((type) => source.within(type, end).length > 0),
  );
}

/** Overloads have to stand right above their body. */
function firstOverloadOf(statement: Node): Node {
  const isSignature = (node: Node | null | undefined): boolean =>
    node?.type === T.TSDeclareFunction ||
    (node?.type === T.MethodDefinition && !node.value.body) ||
    (node?.type === T.ExportNamedDeclaration && isSignature(node.declaration));
  const { parent } = statement;
  const siblings: Node[] =
    parent && "body" in parent && Array.isArray(parent.body) ? parent.body : [];
  const previous = siblings[siblings.indexOf(statement) - 1];
  return previous && isSignature(previous) ? firstOverloadOf(previous) : statement;
}

/** The lines of a function that starts the bracket, and returns its stop inside `before` and `after`. */
function bodyOf(
  draft: Draft,
  { head, tail }: Bracket,
  notes: string[],
  indent: string,
  [before, after] = ["", ""],
): string {
  const { source, layout } = draft;
  const [inner, innermost] = [indent + layout.unit, indent + layout.unit + layout.unit];
  const at = (margin: string, steps: Node[]): string[] =>
    steps.map((step) => margin + layout.moved([step.range[0], layout.end(step)], margin));
  const arrow = awaitsIn(source, ...tail) ? "async () =>" : "() =>";
  return [
    "{",
    ...[...new Set(notes)].map((note) => inner + note),
    ...at(inner, head),
    `${inner}return ${before}${arrow} {`,
    ...at(innermost, tail),
    `${inner}}${after}${layout.semicolon}`,
    `${indent}}`,
  ].join(layout.eol);
}

function declareAbove(draft: Draft, statement: Node, write: (indent: string) => string): void {
  const { source, layout } = draft;
  const start = insertionAbove(source, firstOverloadOf(statement));
  const indent = layout.indentAt(start);
  draft.insert(start, write(indent) + layout.eol + layout.eol + indent);
  // Two new declarations in one pass could pick the same name.
  draft.claim({ range: [0, 1] });
}

/** Why it could matter that `aroundAsync` stops when the promise has settled, and not as the body ends. */
function laterStopDoubt(source: Source, { fn, head, tail }: Bracket): string | undefined {
  const isWork = (node: Node): boolean =>
    isBefore(head.at(-1) ?? head[0], node) && isBefore(node, tail[0]);
  const waits = source
    .within(T.AwaitExpression, fn)
    .filter((node) => routineOf(node) === fn && isWork(node));
  const [first, last] = [waits[0], waits.at(-1)];
  const branches = (node: Node): boolean =>
    /^(If|For\w*|While|Switch|Throw)Statement$|^(Conditional|Logical)Expression$/.test(node.type) &&
    node.range[0] < (first?.range[0] ?? 0);
  if (!first || !last || source.find(fn.body, branches)) {
    return "a call that ends without awaiting would now stop a tick later";
  }
  const promise = returnsOf(source, fn).find(
    ({ argument }) =>
      argument && argument.type !== T.AwaitExpression && !isPlainValue(source, argument),
  );
  if (promise) return `the stop would now wait for what ${lineOf(promise)} returns`;
  const waker = wakerIn(source, fn, (node) => isWork(node) && isBefore(last, node));
  return waker && `${lineOf(waker)} may wake code that would run before the later stop`;
}

/** `const withPanel = around(...)` above the functions, and `@withPanel` or `withPanel(...)` on each. */
export function bracketsToAround(draft: Draft, brackets: Brackets): void {
  const { source, project, layout } = draft;
  const [model] = brackets;
  const { async: isAsync } = model.fn;
  if (brackets.some(({ fn }) => fn.async !== isAsync)) {
    refuse("only some of the functions are async");
  }
  const owner = classOf(model);
  const forms = brackets.map(({ fn }) => formOf(draft, fn));
  const defaults = brackets
    .flatMap(({ fn }) => fn.params)
    .flatMap((param) => source.within(T.AssignmentPattern, param));
  if (defaults.some(({ right }) => !isStable(source, right) && !isConstant(source, right))) {
    refuse("a default value would be read after the start");
  }
  const needsThis = usesThis(source, model);
  const named = new Set(
    model.head.flatMap((step) => source.code.getTokens(step)).map(({ value }) => value),
  );
  const unpacked = brackets
    .flatMap(({ fn }) => fn.params)
    .flatMap((param) => source.within(T.ObjectPattern, param))
    .flatMap(({ properties }) => properties);
  if (
    unpacked.some(
      (part) => needsThis || part.type !== T.Property || named.has(source.text(part.key)),
    )
  ) {
    refuse("a parameter would be taken apart after the start");
  }
  if (needsThis && (!owner?.id || owner.typeParameters || forms.some(({ member }) => !member))) {
    refuse("the bracket needs a `this` that has no plain name");
  }
  if (owner?.type === T.ClassExpression) refuse("the class has no place for a decorator above it");
  for (const end of [...model.head, ...model.tail]) {
    checkReadableOutside(draft, owner, end);
    if (source.within(T.Super, end).length > 0) refuse("the bracket uses `super`");
  }
  const subject = capitalized(subjectOf(source, model));
  const name =
    [`with${subject}`, `with${owner?.id?.name ?? "Own"}${subject}`].find(
      (wanted) => !isNameUsed(source, wanted),
    ) ?? refuse(`'with${subject}' is taken`);
  if (isAsync) for (const bracket of brackets) draft.doubt(laterStopDoubt(source, bracket));

  const notes = brackets.flatMap((bracket) => removeBracket(draft, bracket));
  const self = project.isTypeScript
    ? `this: ${isStatic(model.fn) ? "typeof " : ""}${owner?.id?.name ?? ""}`
    : "";
  const opening = `${awaitsIn(source, ...model.head) ? "async " : ""}${needsThis ? `function (${self})` : "() =>"}`;
  const around = useFormat2(draft, isAsync ? "aroundAsync" : "around");
  const top = owner?.parent.type.startsWith("Export") ? owner.parent : owner;
  declareAbove(
    draft,
    top ?? makerOf(model.fn),
    (indent) =>
      `const ${name} = ${around}(${opening} ${bodyOf(draft, model, notes, indent)})${layout.semicolon}`,
  );
  for (const form of forms) applyAspect(draft, form, { name, local: true });
}

/** One `panelScope()` that starts the bracket, and `using _panel = panelScope()` in each function. */
export function bracketsToScope(draft: Draft, brackets: Brackets): void {
  const { source, project, layout } = draft;
  const [model] = brackets;
  const owner = classOf(model);
  for (const { head } of brackets) checkUsingRunsAt(draft, head[0]);
  if (!owner && usesThis(source, model)) refuse("the bracket needs the `this` of each function");
  // One more await would let other code run between the start and the body.
  if (awaitsIn(source, ...model.head)) {
    draft.doubt("the body would begin a tick after the start has ended");
  }
  const subject = subjectOf(source, model);
  const name = `${subject}Scope`;
  const isTaken =
    source.code.text.includes(name) || (owner && filesHolding(project, name)?.length !== 0);
  if (isTaken) refuse(`'${name}' may be taken`);
  // A member is there for whatever `this` a method is called with only if the bracket already needs that.
  const isMember = owner !== undefined && usesThis(source, model);
  if (owner?.type === T.ClassExpression && !isMember) {
    refuse("the class has no place for a function above it");
  }
  if (!isMember) {
    for (const end of [...model.head, ...model.tail]) checkReadableOutside(draft, owner, end);
  } else if (!isStatic(model.fn)) {
    doubtNewMember(draft, owner);
  }

  const [startsLate, stopsLate] = [
    awaitsIn(source, ...model.head),
    awaitsIn(source, ...model.tail),
  ];
  const call = `${startsLate ? "await " : ""}${isMember ? "this." : ""}${name}()${layout.semicolon}`;
  const notes = brackets.flatMap((bracket) => {
    const held = freeName(source, [`_${subject}`], bracket.fn);
    draft.claim(bracket.fn);
    return removeBracket(draft, bracket, `${stopsLate ? "await " : ""}using ${held} = ${call}`);
  });
  const kind = stopsLate ? "AsyncDisposable" : "Disposable";
  const result = project.isTypeScript ? `: ${startsLate ? `Promise<${kind}>` : kind}` : "";
  const defer = draft.use(stopsLate ? "deferAsync" : "defer");
  const modifiers = [
    isMember && project.isTypeScript && "private",
    isMember && isStatic(model.fn) && "static",
    startsLate && "async",
    !isMember && "function",
  ].filter(Boolean);
  const top = owner?.parent.type.startsWith("Export") ? owner.parent : owner;
  declareAbove(
    draft,
    isMember ? model.fn.parent : (top ?? makerOf(model.fn)),
    (indent) =>
      `${[...modifiers, name].join(" ")}()${result} ${bodyOf(draft, model, notes, indent, [`${defer}(`, ")"])}`,
  );
}
