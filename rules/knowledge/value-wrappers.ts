// Library functions through which a value can be followed, by the last name of the callee.

/** What these return behaves as their first argument does. The last few are stores' middleware. */
export const RETURNS_ARGUMENT =
  /^(memoize|memo|forwardRef|observer|once|useCallback|useMemoizedFn|useEvent|useEffectEvent|freeze|seal|reactive|shallowReactive|readonly|markRaw|promisify|action|\$state|\$derived|persist|devtools|immer|subscribeWithSelector|useShallow)$/;

/** These return what their first argument returns. */
export const RETURNS_RESULT = /^(useMemo|useConstant)$/;

/** Given a class, these return its instance. */
export const INJECTS = /^(inject|useService|getService|get|resolve|bind)$/;

/** These keep a value in a property. */
export const BOXES: ReadonlyMap<string, string> = new Map([
  ["useState", "0"],
  ["useRef", "current"],
  ["ref", "value"],
  ["shallowRef", "value"],
  ["computed", "value"],
]);
export const COMPUTES = "computed";

/** Pinia's and zustand's: they make a hook for the object that their last argument is or returns. */
export const DEFINES_STORE = /^(defineStore|create|createStore|createWithEqualityFn)$/;
export const STORE_MODULE = /^(pinia|zustand)(\/|$)/;
export const STORE_SETUP_PARAMETERS = ["set", "get"];
export const STORE_STATE = "getState";
/** Objects whose functions become methods of the object around them, in Pinia and Vue. */
export const METHOD_GROUPS = ["actions", "methods"];

export const READS_CONTEXT = /^(useContext|use)$/;
export const MAKES_CONTEXT = "createContext";

/** Types that stand for their first argument, as far as its members go. */
export const TRANSPARENT_TYPES =
  /^(Promise|PromiseLike|Awaited|Readonly|Partial|Required|NonNullable|Pick|Omit|InstanceType)$/;

/** A macro whose type argument describes its result. */
export const TYPED_BY_ARGUMENT = /^(defineProps|inject)$/;

export const BOX_TYPES: ReadonlyMap<string, string> = new Map([
  ["RefObject", "current"],
  ["MutableRefObject", "current"],
  ["Ref", "value"],
  ["ShallowRef", "value"],
  ["ComputedRef", "value"],
]);
