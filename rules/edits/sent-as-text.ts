import { EXTRACTING_DIRECTIVE, SENDS_FUNCTION } from "../knowledge/text-senders";
import { definitionOf } from "../project/definitions";
import { escaped, filesHolding, wholeWord } from "../project/text-search";
import {
  type Node,
  T,
  accessOn,
  callTaking,
  functionName,
  isClass,
  isFunction,
  lastName,
  outermost,
  statementsIn,
} from "../syntax/ast";
import { boundBy, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

// A function that travels as text leaves its imports, and the compiler's helpers, behind.

function isTurnedIntoText(source: Source, value: Node): boolean {
  const { parent } = outermost(value);
  const access = accessOn(value);
  if (access) return lastName(access) === "toString";
  if (parent?.type === T.BinaryExpression) return parent.operator === "+";
  if (parent?.type === T.TemplateLiteral) return parent.parent.type !== T.TaggedTemplateExpression;
  const callee = callTaking(value)?.callee;
  return !!callee && /^String$|\.toString\.call$/.test(source.text(callee));
}

const MAX_HOPS = 3;

function isSent(source: Source, value: Node, hops: number): boolean {
  if (isTurnedIntoText(source, value)) return true;
  const { parent } = outermost(value);
  // `executeScript({ func })`
  const argument = parent?.type === T.Property ? parent.parent : outermost(value);
  const taker = callTaking(argument);
  if (!taker) return false;
  const found = hops < MAX_HOPS ? definitionOf(source, taker.callee, source.readImport) : undefined;
  const param = found?.fn.params[taker.arguments.findIndex((given) => given === argument)];
  if (!found || !param) return SENDS_FUNCTION.test(lastName(taker.callee) ?? "");
  return found.source
    .occurrences(boundBy(param))
    .some((use) => isSent(found.source, use, hops + 1));
}

function travels(source: Source, node: Node): boolean {
  if (isClass(node)) {
    return !!node.id && source.occurrences(node.id).some((use) => isTurnedIntoText(source, use));
  }
  if (!isFunction(node)) return false;
  const [first] = statementsIn(node.body);
  return (
    (first?.type === T.ExpressionStatement && EXTRACTING_DIRECTIVE.test(first.directive ?? "")) ||
    mentionsOf(source, node).some((mention) => isSent(source, mention, 0))
  );
}

/** Whether a node is, or lies in, a function or class whose text is run somewhere else. */
export function isSentAsText(source: Source, node: Node): boolean {
  for (let at: Node | undefined = node; at; at = at.parent) {
    if (travels(source, at)) return true;
  }
  return false;
}

/** Refuses a node in a function or class that another file turns into text, as `make.toString()` does. */
export function checkNotSentByOthers({ project }: Draft, node: Node): void {
  for (let at: Node | undefined = node; at; at = at.parent) {
    const name = isClass(at) ? at.id?.name : functionName(at);
    const isShared = name !== undefined && (isClass(at) || !at.parent?.type.endsWith("Definition"));
    if (!isShared) continue;
    const pattern = new RegExp(`(?<![\\w$.])${escaped(name)}\\.toString\\(\\)`);
    const sender = filesHolding(project, `${name}.toString()`)?.find(
      ({ text }) => pattern.test(text) && importsName(text, name),
    );
    if (sender) refuse(`${sender.name} turns '${name}' into text, which has no imports`);
  }
}

function importsName(text: string, name: string): boolean {
  const word = wholeWord(name);
  return new RegExp(
    `\\bimport\\s[^;()]*?${word}[^;()]*?\\bfrom\\b|${word}[^;()=]*=\\s*require\\(`,
  ).test(text);
}

export function checkNotSentAsText(source: Source, node: Node): void {
  if (isSentAsText(source, node)) {
    refuse("the function is sent elsewhere as text, where it has no imports and no helpers");
  }
}
