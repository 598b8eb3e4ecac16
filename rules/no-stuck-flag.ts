import { forgetRejection } from "./caches/sharing-repair";
import type { Draft } from "./edits/draft";
import { refuse } from "./edits/rewrite";
import { findCachedPromises } from "./flags/cached-promises";
import { repairFlag } from "./flags/flag-repair";
import { onePerWrite } from "./flags/flag-reports";
import { type RaisedFlag, roleOfLastStop } from "./flags/raised-flags";
import { findReturnedResets } from "./flags/returned-resets";
import { judgeFlags } from "./flags/stuck-flags";
import { findUnloweredFlags } from "./flags/unlowered-flags";
import { Failures } from "./flow/failures";
import { type FlagWrite, flagLabel } from "./flow/flag-writes";
import { defineRule } from "./rule";
import { optionsSchema, trustedCalls } from "./schemas";

function stuckState({ style, level, status }: FlagWrite): string {
  if (status) return `stays '${status}'`;
  if (style === "keyed") return "keeps this key";
  if (style === "counter") return "stays raised";
  return level === "other" ? "stays set" : `stays ${String(level === "on")}`;
}

function adviceFor(flag: RaisedFlag): string {
  if (flag.raise.status) return "on every way out";
  const role = roleOfLastStop(flag);
  if (role === "observer") return "in finalize()";
  if (role === "outcome") return "on failure too";
  if (role === "link") return "in .finally()";
  return role === "reply" ? "first thing in the callback" : "in a finally block";
}

const repairOf = (flag: RaisedFlag | undefined) => (draft: Draft) => {
  repairFlag(draft, flag ?? refuse("there is no reset to move"));
};

const forgetting = (raise: FlagWrite) => (draft: Draft) => {
  forgetRejection(draft, raise);
};

export default defineRule<{ trustedCalls?: string[] }>({
  name: "no-stuck-flag",
  meta: {
    type: "problem",
    docs: { description: "Disallow a flag that some exit leaves raised" },
    fixable: "code",
    hasSuggestions: true,
    schema: optionsSchema({ trustedCalls }),
    defaultOptions: [{ trustedCalls: [] }],
    messages: {
      stuck: "'{{flag}}' {{state}} {{exit}}. Reset it {{advice}}.",
      unlowered: "'{{flag}}' is raised here, and {{exit}}. Reset it {{advice}}.",
      once: "'{{flag}}' {{state}} {{exit}}, so the work is never tried again. Reset it on failure.",
      cached:
        "'{{flag}}' keeps the rejected promise {{exit}}. Clear it on failure, or every later call fails too.",
      uncleared: "'{{flag}}' {{exit}}, so every later call is turned away. Clear it {{advice}}.",
      forget: "Keep the promise only until it rejects, with memoizeAsync. Check first: {{doubt}}.",
      suggestion: "Reset it on every way out. Check first: {{doubt}}.",
    },
  },
  check(source, reporter, options) {
    const failures = new Failures(source, options.trustedCalls);
    const flag = undefined as RaisedFlag | undefined;
    const found = [
      ...judgeFlags(failures).map((judged) => ({ ...judged, flag: judged, messageId: "stuck" })),
      ...findReturnedResets(failures).map((reset) => ({ ...reset, messageId: "stuck" })),
      ...findCachedPromises(failures).map((cached) => ({
        ...cached,
        flag,
        messageId: cached.shutsOut ? "uncleared" : "cached",
      })),
      ...findUnloweredFlags(failures).map((left) => ({
        ...left,
        flag,
        messageId: left.forGood ? "once" : "unlowered",
      })),
    ];
    for (const { raise, evidence, flag, messageId } of onePerWrite(found)) {
      reporter.report({
        at: raise.node,
        messageId,
        data: {
          flag: flagLabel(source, raise),
          state: stuckState(raise),
          exit: evidence.miss.text,
          advice: flag ? adviceFor(flag) : "in a finally block",
        },
        evidence,
        codemods: ["reentry"],
        rewrites: [messageId === "cached" ? forgetting(raise) : repairOf(flag)],
        ...(messageId === "cached" && { choices: ["forget"] }),
      });
    }
  },
});
