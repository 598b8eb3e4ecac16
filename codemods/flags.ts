import { type Settings, parseSettings } from "../rules/project/settings";

/** The settings as a command line gives them. */
export type SettingFlags = Partial<Record<keyof Settings, unknown>>;

const WORDS = new Map<unknown, boolean>([
  ["true", true],
  ["false", false],
  ["off", false],
]);

export function settingsFromFlags({ runtime, decorators, using, strict }: SettingFlags): Settings {
  const given = {
    runtime,
    decorators: WORDS.get(decorators) ?? decorators,
    using: WORDS.get(using) ?? using,
    strict: WORDS.get(strict) ?? strict,
  };
  return parseSettings(
    Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  );
}
