// The English that names a function which throws unless something holds.

export const CHECK_VERB = "check";

/** A first word that adds nothing after the verb. */
export const STATE_PREFIX = /^is$/;

/** `checkNotClosed`, but `checkNoTransaction`. */
export const DENIAL = { state: "Not", thing: "No" };

/** A word that would make a double negative after a denial. */
export const NEGATIVE_WORD = /^(not?|never|deny|disallow|disable|forbid|prevent|skip)$/;
