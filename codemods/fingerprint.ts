import { createHash } from "node:crypto";
import type * as typescriptParser from "@typescript-eslint/parser";

/** What a formatter may change without changing the program. */
const LAYOUT = new Set(["range", "loc", "raw", "tokens", "comments", "sourceType"]);

/** A tree without its layout, its stray semicolons, and the braces around single statements. */
function essence(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(essence).filter((item) => item !== undefined);
  if (typeof value !== "object" || value === null) return value;
  const { type, body } = value as { type?: string; body?: unknown };
  if (type === "EmptyStatement") return undefined;
  const statements = type === "BlockStatement" ? (essence(body) as unknown[]) : undefined;
  if (statements) return statements.length === 1 ? statements[0] : statements;
  // Empty fields are left out, as a newer parser has more of them.
  return Object.entries(value)
    .filter(([key, field]) => !LAYOUT.has(key) && (key === "value" || isSet(field)))
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([key, field]) => [key, essence(field)]);
}

function isSet(field: unknown): boolean {
  return Array.isArray(field) ? field.length > 0 : Boolean(field);
}

/** The same for two texts that differ only in formatting. Nothing for a text that does not parse. */
export function fingerprint(text: string): string | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- It is slow to load, and seldom needed here.
  const { parse } = require("@typescript-eslint/parser") as typeof typescriptParser;
  try {
    const tree = parse(text, { sourceType: "module" });
    const words = tree.comments.flatMap(({ value }) => value.match(/[\p{L}\d]+/gu) ?? []);
    return createHash("sha256")
      .update(JSON.stringify([essence(tree), words]))
      .digest("hex")
      .slice(0, 32);
  } catch {
    return undefined;
  }
}
