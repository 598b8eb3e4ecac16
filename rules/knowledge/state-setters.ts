// How views and stores have their state written.

/** `setBusy(true)`. The rest of the name is the flag's. */
export const NAMED_SETTER = /^_?set(?=[A-Z])/;

/** `busy.set(true)` on a signal or a store, and `busy$.next(true)` on a subject. */
export const BOX_SETTER = /^(set|next)$/;

/** `set("busy", true)` and `commit("setBusy", true)`. */
export const PATH_SETTER = /^(\$?set|set(State|Store|Data|Property)|commit)$/;

/** These take the fields that change, or a function that returns them or writes them to a draft. */
export const PATCHER = /^((_?set|update|\$?patch)([A-Z]\w*)?|dispatch)$/;

/** The methods of a Set or a Map. */
export const KEY_WRITER = /^(set|add|delete)$/;

/** The property under which a ref or a signal keeps its value. */
export const BOX_CONTENT = /^(current|value)$/;

/** `const [busy, setBusy] = useState(false)`: only this function's code can write the state. */
export const OWN_STATE = /^(useState|createSignal)$/;

/** `const busy = ref(false)`. */
export const OWN_BOX = /^(useRef|ref|shallowRef|signal|useSignal|\$state|writable)$/;

/** What an element's methods do to the class or attribute that they are given. */
export const MARKS_ELEMENT = {
  on: /^(addClass|setAttribute|attr)$/,
  off: /^(removeClass|removeAttr(ibute)?|removeProp)$/,
  /** A second argument says which. */
  either: /^(prop|attr|toggle(Class|Attribute)?)$/,
  list: "classList",
};

/** A variable that says in a word how far some work is: `status = "loading"`. */
export const STATUS = /(^_?|[a-z](?=[A-Z]))(status|state|phase|stage)_?$/i;
export const STATUS_WORD =
  /^(loading|pending|idle|inert|done|completed?|success|succeeded|error|failed)$/i;

/** Formik lends this setter to a submit handler, and resets the flag when the handler's promise settles. */
export const RESET_BY_ITS_LIBRARY = /^setSubmitting$/;
