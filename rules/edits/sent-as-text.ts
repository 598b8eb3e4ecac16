import { EXTRACTING_DIRECTIVE, SENDS_FUNCTION } from "../knowledge/text-senders";
import { definitionOf } from "../project/definitions";
import {
  type Node,
  T,
  accessOn,
  callTaking,
  isClass,
  isFunction,
  lastName,
  outermost,
  statementsIn,
} from "../syntax/ast";
import { boundBy, mentionsOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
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

export function checkNotSentAsText(source: Source, node: Node): void {
  if (isSentAsText(source, node)) {
    refuse("the function is sent elsewhere as text, where it has no imports and no helpers");
  }
}
