import { type Node, T, lastName, unwrap } from "./ast";

/** `this.log.info`, as far back as the expression is a plain path. */
export function dottedName(expression: Node): string {
  const node = unwrap(expression);
  if (node.type === T.ThisExpression) return "this";
  const name = lastName(node) ?? "";
  return node.type === T.MemberExpression ? `${dottedName(node.object)}.${name}` : name;
}

/** A user's pattern: `*` stands for any characters, and the pattern may leave out receivers. */
export function namePattern(pattern: string): RegExp {
  const parts = pattern.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"));
  return new RegExp(`(?:^|\\.)${parts.join("([^.]*)")}$`);
}

export function nameMatcher(patterns: readonly string[]): (callee: Node) => boolean {
  const expressions = patterns.map(namePattern);
  return (callee) => expressions.some((expression) => expression.test(dottedName(callee)));
}

export function capitalized(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** `["is", "busy"]` for `_isBusy` and `IS_BUSY`. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

const NAMES_SHOWN = 4;

/** The first few of some names, for a message. */
export function listOfNames(names: readonly string[]): string {
  return names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? ", ..." : "");
}
