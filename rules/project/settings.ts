export type DecoratorMode = "standard" | "legacy" | false;

/** `settings.crosscut` in an ESLint config. */
export interface Settings {
  runtime?: string;
  decorators?: DecoratorMode;
  using?: boolean;
  /** Also report what is only possible, or of low stakes. */
  strict?: boolean;
}

const EXPECTED: Record<string, [accepts: (value: unknown) => boolean, text: string] | undefined> = {
  runtime: [(value) => typeof value === "string" && value !== "", "a path or a package name"],
  decorators: [
    (value) => value === "standard" || value === "legacy" || value === false,
    '"standard", "legacy" or false',
  ],
  using: [(value) => typeof value === "boolean", "true or false"],
  strict: [(value) => typeof value === "boolean", "true or false"],
};

export function parseSettings(given: unknown): Settings {
  if (given === undefined) return {};
  if (typeof given !== "object" || given === null) {
    throw new TypeError("settings.crosscut must be an object.");
  }
  for (const [name, value] of Object.entries(given)) {
    const expected = EXPECTED[name];
    if (!expected) {
      const known = Object.keys(EXPECTED).join(", ");
      throw new TypeError(`settings.crosscut has no setting "${name}". Its settings are ${known}.`);
    }
    const [accepts, text] = expected;
    if (value !== undefined && !accepts(value)) {
      throw new TypeError(
        `settings.crosscut.${name} must be ${text}, not ${JSON.stringify(value)}.`,
      );
    }
  }
  return given;
}
