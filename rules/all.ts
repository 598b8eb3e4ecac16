import type { ESLint, Linter } from "eslint";
import noLateFlag from "./no-late-flag";
import noLostStack from "./no-lost-stack";
import noOnceFlag from "./no-once-flag";
import noReentryFlag from "./no-reentry-flag";
import noRepeatedGuard from "./no-repeated-guard";
import noStuckFlag from "./no-stuck-flag";
import noUnpairedCall from "./no-unpaired-call";
import preferUsing from "./prefer-using";

const defects = [noStuckFlag, noLateFlag, noUnpairedCall, noLostStack];
const migrations = [noReentryFlag, noOnceFlag, noRepeatedGuard];

// typescript-eslint and ESLint describe the same rule objects with types of their own.
export const rules = Object.fromEntries(
  [...defects, ...migrations, preferUsing].map((rule) => [rule.name, rule]),
) as unknown as NonNullable<ESLint.Plugin["rules"]>;

function at(
  severity: Linter.StringSeverity,
  list: { name: string }[],
): Record<string, Linter.StringSeverity> {
  return Object.fromEntries(list.map(({ name }) => [name, severity]));
}

/** The severities of each config, by rule name. */
export const presets = {
  defects: at("error", defects),
  recommended: { ...at("error", defects), ...at("warn", migrations) },
  all: { ...at("error", defects), ...at("warn", [...migrations, preferUsing]) },
};
