// The English that names a guard's condition, or tells what a flag is for.

/** A field that tells of its object's end. Others read it. */
export const LIFECYCLE_STATE = /dispos|destroy|closed|abort|cancel|ended/i;

/** The last word of a name that describes its owner, rather than a thing that it has. */
export const NAMES_STATE =
  /(ed|ing|ble|ive|mode|only|less)$|^(on|off|ready|open|empty|busy|dirty|done|idle|hidden|silent|quiet|verbose|debug|valid|invalid|frozen|online|offline|dead)$/;

/** First words that make a name a statement, each with the words that deny it. */
export const DENIALS: Readonly<Record<string, string>> = {
  is: "isNot",
  has: "lacks",
  can: "cannot",
  should: "shouldNot",
  needs: "needsNo",
  was: "wasNot",
};

export const OPPOSITES: Readonly<Record<string, string>> = {
  isEnabled: "isDisabled",
  isDisabled: "isEnabled",
  isActive: "isInactive",
  isValid: "isInvalid",
  isOn: "isOff",
  isOff: "isOn",
};

/** Bundlers remove the code behind these, but only where they stand in it. */
export const BUILD_CONSTANT =
  /process\.env\.NODE_ENV|import\.meta\.(env|hot)|\b__[A-Z_]+__\b|\bngDevMode\b/;

/** A comment on a flag or a guard that is untrue, or points at nothing, once that code is gone. */
export const SPEAKS_OF_PLUMBING =
  /\b(this (guard|flag|check)|[a-z]+[A-Z]\w* flag|return (here|early))\b/;

/** A last word that means little without the one before it, as in `className`. */
export const NEEDS_QUALIFIER = /^(name|id|key|code)$/;
