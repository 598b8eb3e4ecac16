import type { ESLint, Linter } from "eslint";
import { name, version } from "./package.json";
import { presets, rules } from "./rules/all";

type ConfigName = "defects" | "recommended" | "strict" | "all";

const plugin: {
  meta: { name: string; version: string; namespace: string };
  rules: NonNullable<ESLint.Plugin["rules"]>;
  configs: Record<ConfigName, Linter.Config>;
} = {
  meta: { name, version, namespace: "crosscut" },
  rules,
  configs: { defects: {}, recommended: {}, strict: {}, all: {} },
};

for (const [preset, entries] of Object.entries(presets)) {
  plugin.configs[preset as ConfigName] = {
    name: `crosscut/${preset}`,
    plugins: { crosscut: plugin },
    ...(preset === "strict" && { settings: { crosscut: { strict: true } } }),
    rules: Object.fromEntries(
      Object.entries(entries).map(([rule, entry]) => [`crosscut/${rule}`, entry]),
    ),
  };
}

export = plugin;
