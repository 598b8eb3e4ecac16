import { namesActivity } from "../knowledge/flag-names";
import { BOX_CONTENT, STATUS, STATUS_WORD } from "../knowledge/state-setters";
import {
  type Node,
  T,
  booleanValue,
  isNullish,
  lastName,
  stringValue,
  unwrap,
} from "../syntax/ast";
import type { Source } from "../syntax/source";

export type FlagStyle = "value" | "setter" | "counter" | "keyed";

/**
 * - `on` and `off`: true and false, up and down, in and out.
 * - `restore`: back to a value that was saved earlier.
 * - `other`: any other value.
 */
export type Level = "on" | "off" | "restore" | "other";

/** One write to something that may be a flag. */
export interface FlagWrite {
  node: Node;
  style: FlagStyle;
  level: Level;
  /** The variable, property, collection or setter that is written. */
  target: Node;
  /** The key in a Set or Map. */
  entry: Node | undefined;
  /** The word that says what the flag means: `busy` for `busyRef.current` and `setBusy`. */
  name: string;
  /** For a status, the word that is written: `loading` or `failed`. */
  status?: string;
}

/** `busyRef` for `busyRef.current`, and `jobs` for `jobs[id]`. */
export function holderOf(target: Node): Node {
  const name = lastName(target);
  const isBox = name === undefined || BOX_CONTENT.test(name);
  return isBox && target.type === T.MemberExpression ? holderOf(unwrap(target.object)) : target;
}

export function nameOf(target: Node): string {
  return lastName(holderOf(target)) ?? "";
}

export function levelOf(source: Source, value: Node, target: Node): Level {
  const literal = booleanValue(value);
  if (literal !== undefined) return literal ? "on" : "off";
  if (isNullish(unwrap(value))) return "off";
  const saved = source.constantValue(value);
  return saved?.type === unwrap(target).type && source.keyOf(saved) === source.keyOf(target)
    ? "restore"
    : "other";
}

export function writeTo(node: Node, left: Node, style: FlagStyle, level: Level): FlagWrite {
  const target = unwrap(left);
  return { node, style, level, target, entry: undefined, name: nameOf(target) };
}

/** A status is up while it names work, and down under any other word. Under another name, the words must show it. */
export function asStatus(write: FlagWrite, given: Node): FlagWrite {
  if (write.level !== "other") return write;
  const value = unwrap(given);
  if (value.type === T.ConditionalExpression) {
    const lowers = (choice: Node): boolean =>
      isNullish(choice) || asStatus(write, choice).level === "off";
    return lowers(value.consequent) && lowers(value.alternate) ? { ...write, level: "off" } : write;
  }
  const isMember = value.type === T.MemberExpression && /^[A-Z]/.test(lastName(value.object) ?? "");
  const status = isMember ? lastName(value) : stringValue(value);
  const isStatus =
    status !== undefined &&
    (STATUS.test(write.name) || (STATUS_WORD.test(status) && namesActivity(write.name)));
  return isStatus ? { ...write, status, level: namesActivity(status) ? "on" : "off" } : write;
}
