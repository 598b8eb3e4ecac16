import type { Form } from "../edits/aspects";
import type { Draft } from "../edits/draft";
import { removeState } from "../edits/state-removal";
import type { FlagWrite } from "../flow/flag-writes";
import { type Node, booleanValue } from "../syntax/ast";

/** Removes the field or variable behind a flag that starts out lowered, and returns its comments. */
export function removeFlag(
  draft: Draft,
  { target, level }: FlagWrite,
  forms: Form[],
  accounted: Node[],
): string[] {
  const isInitial = (value: Node | null): boolean =>
    value ? booleanValue(value) === (level === "off") : level === "on";
  return removeState(draft, { path: target, forms, accounted, isInitial });
}
