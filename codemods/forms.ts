import type { Rewrite } from "../rules/edits/rewrite";

/** The first that applies names the rewrite. */
const MARKS = [
  ["decorator", /(?:^|\s)@[\w$]/g],
  ["using", /\busing [\w$]+ *[=:]|\busing( [\w$]+)?\s*$/g],
  ["try/finally", /\bfinally\s*\{/g],
  ["promise finally", /\.finally\(|^finally$/g],
  ["cause", /\bcause\b|withCause\d*\(/gi],
] as const;

export type Form = (typeof MARKS)[number][0] | "wrapper" | "other";

/** What a rewrite adds to a text. Code that it only moves does not count. */
export function formOf(text: string, { edits, bindings }: Rewrite): Form {
  const growthOf = (mark: RegExp): number =>
    edits.reduce(
      (sum, edit) =>
        sum +
        (edit.text.match(mark)?.length ?? 0) -
        (text.slice(...edit.range).match(mark)?.length ?? 0),
      0,
    );
  const [form] = MARKS.find(([, mark]) => growthOf(mark) > 0) ?? [];
  return form ?? (bindings.length > 0 ? "wrapper" : "other");
}
