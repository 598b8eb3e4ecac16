import { splitChain } from "../flow/promise-chains";
import { isChainLink } from "../flow/promise-uses";
import { GIVES_PROMISE } from "../knowledge/async-sources";
import { WAKES_NEXT_TICK, WAKES_OTHERS } from "../knowledge/unfinished-work";
import { definitionOf, originOf, traced } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  accessOn,
  callOf,
  contains,
  isWritten,
  lastName,
  ownStatement,
  rootOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { isDeclaredAsync, returnedBy } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import { typeOf, typeText } from "../syntax/types";
import type { Draft } from "./draft";
import {
  type HandlerStop,
  callsParameter,
  endsItsHandler,
  exitsOfHandlers,
  isAllOfItsHandler,
  stopsInHandlers,
  takeIntoCallback,
} from "./handler-stops";
import { appendLink, indentOfLink } from "./links";
import { type Repair, gradeRepair } from "./repair-grade";
import { refuse } from "./rewrite";
import { announces, wakerIn } from "./waking";

type Link = ES.CallExpression;

const MAX_HOPS = 3;

const isNamed = (link: Link | undefined, name: string): boolean =>
  link !== undefined && lastName(link.callee) === name;

/** Whether a value is known to be a whole promise, and not just something with a `then`. */
function hasFinally(source: Source, value: Node, hops = 0): boolean {
  if ((typeText(source, value) ?? "any") !== "any") {
    return typeOf(source, value)?.type.getProperty("finally") !== undefined;
  }
  const node = source.constantValue(value) ?? unwrap(value);
  if (node.type === T.ImportExpression) return true;
  if (hops > MAX_HOPS || (node.type !== T.CallExpression && node.type !== T.NewExpression)) {
    return false;
  }
  if (isChainLink(node)) return hasFinally(source, splitChain(node).head, hops + 1);
  const root = rootOf(node.callee);
  if (!source.variableOf(root) && GIVES_PROMISE.global.test(lastName(root) ?? "")) return true;
  if (node.type === T.CallExpression && isDeclaredAsync(source, node)) return true;
  const found = definitionOf(source, node.callee, source.readImport);
  if (!found) {
    const signature = signatureOf(source, node.callee);
    return signature ?? GIVES_PROMISE.module.test(originOf(source, node.callee)?.module ?? "");
  }
  const results = returnedBy(found.source, found.fn);
  return (
    found.fn.async ||
    (saysPromise(found.source, found.fn) ??
      (results.length > 0 && results.every((result) => hasFinally(found.source, result, hops + 1))))
  );
}

function saysPromise(source: Source, node: Node): boolean | undefined {
  const type = "returnType" in node ? node.returnType?.typeAnnotation : undefined;
  return type && source.text(type).startsWith("Promise<");
}

/** What the declared type of a callee, such as a method of an interface, says. */
function signatureOf(source: Source, callee: Node): boolean | undefined {
  const value = traced(source, callee, source.readImport);
  const declared = value?.kind === "code" ? value : undefined;
  return declared && saysPromise(declared.source, declared.node);
}

function compilerKnowsFinally({ project }: Draft): boolean {
  const { lib, target } = project.options;
  const names = lib ?? (target ? [target] : []);
  const isRecent = (name: string): boolean =>
    /^es(next|201[89]|20[2-9]\d)(\.full|\.promise)?$/i.test(name);
  return !project.isTypeScript || names.length === 0 || names.some(isRecent);
}

/** A call in a handler that lets other code go on before a later link has run. */
function wakesOthers(source: Source, { handler }: HandlerStop, isGuarded: boolean): boolean {
  const wakes = (node: Node): boolean =>
    announces(source, node, isGuarded ? WAKES_OTHERS : WAKES_NEXT_TICK) ||
    (isGuarded && node.type === T.CallExpression && callsParameter(source, node));
  return source.find(handler.body, wakes) !== undefined;
}

/** Whether a handler returns what may be a pending promise, for which a later link would wait. */
function returnsWork(source: Source, { handler }: HandlerStop): boolean {
  return returnedBy(source, handler).some((result) => {
    const value = source.constantValue(result);
    return (
      hasFinally(source, result) ||
      (value?.type === T.CallExpression && !!wakerIn(source, handler, (node) => node === value))
    );
  });
}

/** Whether other code holds the promise that a chain starts from, and may wait for it too. */
function isHeldElsewhere(source: Source, head: Node): boolean {
  const value = unwrap(head);
  return (
    value.type === T.MemberExpression ||
    (value.type === T.Identifier &&
      source.occurrences(value).some((use) => use !== value && !isWritten(use)))
  );
}

/** The `return` of `(value) => { stop; return value; }`, which does just what `finally` does. */
function passesOn(source: Source, { handler, stop }: HandlerStop): Node | undefined {
  const [first, last, ...more] = statementsIn(handler.body);
  const [param] = handler.params;
  const isPlain =
    handler.type === T.ArrowFunctionExpression && !handler.async && first === stop && !more.length;
  const result = last?.type === T.ReturnStatement ? last.argument : null;
  return isPlain && param?.type === T.Identifier && result && source.text(result) === param.name
    ? last
    : undefined;
}

/** The last link of the chain in which a handler stands. */
export function chainAround(link: Link): Link {
  const access = accessOn(link);
  const next = access && callOf(access);
  return next && isChainLink(next) ? chainAround(next) : link;
}

/** `.then(() => stop())`, where nothing takes the value, only needs another name. */
function renameLink(draft: Draft, { handler }: HandlerStop, [link, ...later]: Link[]): void {
  const callee = link && unwrap(link.callee);
  const isAlone = isNamed(link, "then") && link?.arguments.length === 1;
  const isUnused =
    later.every((next) => isNamed(next, "catch")) &&
    !!ownStatement(later.at(-1) ?? link ?? handler);
  if (callee?.type !== T.MemberExpression || !isAlone || !isUnused || handler.params.length > 0) {
    refuse("a handler would be left empty");
  }
  draft.replace(callee.property.range, "finally");
}

/** Moves the stops out of a chain's handlers, into a `.finally()` at the point where they ran. */
export function releaseInChain(draft: Draft, repair: Repair, last: Link): void {
  const { source } = draft;
  const { head, links } = splitChain(last);
  const found = stopsInHandlers(draft, repair, last);
  const holds = (link: Link): boolean =>
    found.some(({ handler }) => link.arguments.some((given) => contains(given, handler)));
  const from = links.findIndex(holds);
  let to = links.findLastIndex(holds);
  const [first] = found;
  if (!first || links.some((link) => holds(link) && isNamed(link, "finally"))) {
    refuse("the release is in a `.finally()` already");
  }
  if (links.some((link) => !["then", "catch", "finally"].some((name) => isNamed(link, name)))) {
    refuse("the chain is no standard promise, and may have no `.finally()`");
  }
  if (!compilerKnowsFinally(draft)) refuse("the compiler's `lib` has no `.finally()`");
  const between = links.slice(from + 1, to + 1);
  if (between.some((link) => !isNamed(link, "catch"))) {
    draft.doubt("later links of the chain would now run before the release");
  }

  const isAll = found.length === 1 && isAllOfItsHandler(first);
  const isAtEnd = found.every((stop) => endsItsHandler(draft, stop));
  const opens = ({ handler, stop }: HandlerStop): boolean => statementsIn(handler.body)[0] === stop;
  const isAhead = !isAll && !isAtEnd && isNamed(links[from], "then") && found.every(opens);
  while (isNamed(links[to + 1], "catch")) to += 1;
  const before = (isAll || isAhead ? links[from - 1] : links[to]) ?? head;
  const exits = exitsOfHandlers(draft, found, head);
  const stops = found.map(({ release }) => release);
  const onError = links.flatMap((link) => link.arguments.slice(isNamed(link, "catch") ? 0 : 1));
  gradeRepair(draft, { ...repair, stops }, { exits, leaves: before, onError });
  if (!isAhead && !isAtEnd) {
    draft.doubt("other code runs after one of the stops, and would now run before it");
  }
  const link = links[from];
  const isAlone = found.length === 1 && isNamed(link, "then") && link?.arguments.length === 1;
  const passing = isAlone ? passesOn(source, first) : undefined;
  const isLater = !isAll && !isAhead && !passing;
  if (!isAll && !passing && isHeldElsewhere(source, head)) {
    draft.doubt("other code that waits for the same promise would run before the new link");
  }
  if (isLater && found.some((stop) => returnsWork(source, stop))) {
    draft.doubt("the release would wait for what the handler returns");
  }
  if (isLater && found.some((stop) => wakesOthers(source, stop, repair.protectsWork))) {
    draft.doubt("the release would come a tick later, after the code that the handler wakes");
  }
  const isProven = links.some((link) => isNamed(link, "finally")) || hasFinally(source, head);
  if (!isProven) draft.doubt("nothing shows that this kind of promise has `.finally()`");

  if (isAll) {
    renameLink(draft, first, links.slice(from));
    return;
  }
  if (passing && link?.callee.type === T.MemberExpression) {
    draft.replace([link.callee.property.range[0], first.handler.body.range[0]], "finally(() => ");
    draft.removeStatement(passing);
    return;
  }
  const model = links[isAhead ? from : to] ?? last;
  const callback = takeIntoCallback(draft, found, indentOfLink(draft, model));
  appendLink(draft, model, isAhead ? "before" : "after", `.finally(${callback})`);
}
