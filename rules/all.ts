import type { ESLint, Linter } from "eslint";
import noDebugEffect from "./no-debug-effect";
import noLateFlag from "./no-late-flag";
import noLostStack from "./no-lost-stack";
import noManualCache from "./no-manual-cache";
import noManualTiming from "./no-manual-timing";
import noMissingTeardown from "./no-missing-teardown";
import noOnceFlag from "./no-once-flag";
import noReentryFlag from "./no-reentry-flag";
import noRepeatedBracket from "./no-repeated-bracket";
import noRepeatedCheck from "./no-repeated-check";
import noRepeatedGuard from "./no-repeated-guard";
import noStuckFlag from "./no-stuck-flag";
import noUnpairedCall from "./no-unpaired-call";
import preferUsing from "./prefer-using";
import type { Codemod } from "./codemod-names";

const defects = [
  noStuckFlag,
  noLateFlag,
  noUnpairedCall,
  noMissingTeardown,
  noLostStack,
  noDebugEffect,
];
const migrations = [noReentryFlag, noOnceFlag, noRepeatedGuard, noRepeatedBracket];
const optional = [preferUsing, noManualCache, noManualTiming, noRepeatedCheck];

// typescript-eslint and ESLint describe the same rule objects with types of their own.
export const rules = Object.fromEntries(
  [...defects, ...migrations, ...optional].map((rule) => [rule.name, rule]),
) as unknown as NonNullable<ESLint.Plugin["rules"]>;

function at(entry: Linter.RuleEntry, list: { name: string }[]): Record<string, Linter.RuleEntry> {
  return Object.fromEntries(list.map(({ name }) => [name, entry]));
}

const recommended = {
  ...at("error", defects),
  ...at(["warn", { onlyRewritable: true }], migrations),
};

/** The entries of each config, by rule name. */
export const presets = {
  defects: at("error", defects),
  recommended,
  strict: recommended,
  all: { ...at("error", defects), ...at("warn", [...migrations, ...optional]) },
};

/** The codemods that each rule serves. Where two rewrites touch the same code, the earlier rule's wins. */
export const CODEMODS_BY_RULE: Record<string, Codemod[]> = {
  "no-reentry-flag": ["reentry"],
  "no-once-flag": ["once"],
  "no-repeated-guard": ["guards"],
  "no-repeated-bracket": ["pairs"],
  "no-manual-cache": ["cache"],
  "no-manual-timing": ["timing"],
  "no-repeated-check": ["checks"],
  "no-lost-stack": ["rethrow"],
  "prefer-using": ["reentry", "pairs"],
  "no-stuck-flag": ["reentry"],
  "no-late-flag": ["reentry"],
  "no-unpaired-call": ["pairs"],
  "no-missing-teardown": ["pairs"],
};
