// The English that names a function which throws unless something holds.

export const CHECK_VERB = "check";

/** A first word that adds nothing after the verb. */
export const STATE_PREFIX = /^is$/;

/** `checkNotClosed`, but `checkNoTransaction`. */
export const DENIAL = { state: "Not", thing: "No" };

/** A word that would make a double negative after a denial. */
export const NEGATIVE_WORD = /^(not?|never|deny|disallow|disable|forbid|prevent|skip)$/;

/** A property that says nothing without its owner. */
export const MEASURE = /^(length|size)$/;

/** The name of a predicate, which says more than that of its argument. */
export const PREDICATE_NAME = /^(is|has|can)[A-Z]/;

/** A method that says nothing without what it is asked for. */
export const MEMBERSHIP = /^(has|includes|contains|get|test|some|every)$/;

/** What a check is about, when the parameters that it is given have no word in common. */
export const DEMANDS = { present: "present", other: "argument" };

export const CONJUNCTION = "and";
