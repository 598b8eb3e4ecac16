import type { ESLint, Linter } from "eslint";
import { name, version } from "./package.json";
import { presets, rules } from "./rules/all";

type ConfigName = "defects" | "recommended" | "all";

const plugin: {
  meta: { name: string; version: string; namespace: string };
  rules: NonNullable<ESLint.Plugin["rules"]>;
  configs: Record<ConfigName, Linter.Config>;
} = {
  meta: { name, version, namespace: "crosscut" },
  rules,
  configs: { defects: {}, recommended: {}, all: {} },
};

for (const [preset, severities] of Object.entries(presets)) {
  plugin.configs[preset as ConfigName] = {
    name: `crosscut/${preset}`,
    plugins: { crosscut: plugin },
    rules: Object.fromEntries(
      Object.entries(severities).map(([rule, severity]) => [`crosscut/${rule}`, severity]),
    ),
  };
}

export = plugin;
