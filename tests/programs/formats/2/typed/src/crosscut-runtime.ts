// The crosscut runtime, format 2: what migrated code imports. MIT licence.
// A copy in your project is yours to edit. The crosscut command never overwrites your edits.
/// <reference lib="es2018" preserve="true" />

// Only what `using` needs. The whole of lib.esnext.disposable would change every iterator's type.
declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
  interface Disposable {
    [Symbol.dispose](): void;
  }
  interface AsyncDisposable {
    [Symbol.asyncDispose](): PromiseLike<void>;
  }
}

// esbuild and Babel fall back on these registered symbols; tsc needs them on `Symbol` itself.
for (const name of ["dispose", "asyncDispose"]) {
  if (!(name in Symbol)) {
    Object.defineProperty(Symbol, name, { value: Symbol.for(`Symbol.${name}`) });
  }
}

/** What a call that is turned away does. Without any of these it returns `undefined`. */
interface SkipOptions {
  returns?: unknown;
  /** Makes a new result for each call, for values that callers may change. */
  returnsFresh?: () => unknown;
  returnsThis?: true;
  throws?: () => unknown;
}

export interface ReentryOptions {
  /** Methods of one object that name the same group shut each other out. So do functions. */
  group?: string | object;
}

export interface OnceOptions {
  /** Count the method as run only after it has succeeded. */
  retry?: boolean;
}

export interface SkipIfOptions {
  /** Hand the predicate only the argument at this index, instead of all of them. */
  argument?: number;
}

export interface RequiresOptions extends SkipIfOptions {
  /** Makes the error for a check that returns `false`. */
  throws?: () => unknown;
}

export interface KeyOptions<Args extends unknown[] = never[]> {
  /** Calls with the same key share a result. It gets the call's `this` and arguments. */
  key?: (this: never, ...args: Args) => unknown;
}

/** The part of `Map` that a cache needs. */
export interface Store {
  get(key: never): unknown;
  has(key: never): boolean;
  set(key: never, value: never): unknown;
  delete(key: never): unknown;
}

export interface MemoizeOptions<Args extends unknown[] = never[]> extends KeyOptions<Args> {
  /** Where results are kept, or a function that makes such a place for each object. */
  store?: Store | (() => Store);
  /** A result that fails this test is worked out again by the next call. */
  cacheIf?: (result: never) => unknown;
}

export interface TimedOptions<Time = number> {
  /** Report only calls that take longer than this. */
  threshold?: number;
  /** Read before and after the call. The default is `Date.now()`. */
  clock?: () => Time;
  /** Also report calls that throw or reject. */
  failures?: boolean;
}

type Method<Result = unknown> = (...args: never[]) => Result;
type AsyncMethod = Method<PromiseLike<unknown>>;
type Hook<Result = unknown> = (this: never, ...args: never[]) => Result;
type Report<Time> = (this: never, elapsed: Time, ...args: never[]) => unknown;
type Leave = () => unknown;
type Check = Hook<boolean | ReturnType<() => void>>;

// The compiler checks these results against the decorated member, so a method whose type
// has no room for the result of a skipped call is an error.
export interface Decorator<Target, Skipped> {
  (method: Target, context: { kind: "method" }): () => Skipped;
  (field: undefined, context: { kind: "field" }): (method: Target) => () => Skipped;
  (owner: object, key: PropertyKey, descriptor: { value?: Target }): { value: () => Skipped };
}

type Outcome<Target, Value> = Target extends AsyncMethod ? Promise<Value> : Value;

export interface DecoratorFactory<Target, Options, Lead extends unknown[] = []> {
  (...args: [...Lead, Options & NoNewResult]): Decorator<Target, never>;
  <const Value>(
    ...args: [...Lead, Options & { returns: Value }]
  ): Decorator<Target, Outcome<Target, Value>>;
  <Value>(
    ...args: [...Lead, Options & { returnsFresh: () => Value }]
  ): Decorator<Target, Outcome<Target, Value>>;
  (...args: [...Lead, (Options & NoFunction)?]): Decorator<Target, Outcome<Target, undefined>>;
}

/** Keeps a function from being taken for options. */
type NoFunction = { call?: never };
type Fn<This, Args extends unknown[], Result> = (this: This, ...args: Args) => Result;
type NoNewResult = { throws: () => unknown } | { returnsThis: true };
type Skip<Value> = NoNewResult | { returns: Value } | { returnsFresh: () => Value };

type Widened<Args extends unknown[], Absent> = [Absent] extends [never]
  ? Args
  : { [Index in keyof Args]: Index extends "0" ? Args[Index] | Absent : Args[Index] };

/** Marks a predicate under which a wrapped function also takes `null` and `undefined`. */
export interface AbsenceTest {
  readonly holdsForAbsent: true;
}

/** A wrapped function gives its own result, or that of a skipped call. */
export interface Wrapper<Options, Lead extends unknown[] = [], Absent = never> {
  <This, Result, Value extends Result = never, Args extends unknown[] = never[]>(
    ...args: [...Lead, Options & Skip<Value>, Fn<This, Args, Result>]
  ): (this: This, ...args: Widened<Args, Absent>) => Result;
  <This, Result, const Value = undefined, Args extends unknown[] = never[]>(
    ...args: [...Lead, Options & Partial<Skip<Value>>, Fn<This, Args, Result>]
  ): (this: This, ...args: Widened<Args, Absent>) => Result | Value;
  <This, Result, Args extends unknown[] = never[]>(
    ...args: [...Lead, Fn<This, Args, Result>, never?]
  ): (this: This, ...args: Widened<Args, Absent>) => Result | undefined;
}

export interface AsyncWrapper<Options, Lead extends unknown[] = [], Absent = never> {
  <This, Result, Value extends Result = never, Args extends unknown[] = never[]>(
    ...args: [...Lead, Options & Skip<Value>, Fn<This, Args, PromiseLike<Result>>]
  ): (this: This, ...args: Widened<Args, Absent>) => Promise<Result>;
  <This, Result, const Value = undefined, Args extends unknown[] = never[]>(
    ...args: [...Lead, Options & Partial<Skip<Value>>, Fn<This, Args, PromiseLike<Result>>]
  ): (this: This, ...args: Widened<Args, Absent>) => Promise<Result | Value>;
  <This, Result, Args extends unknown[] = never[]>(
    ...args: [...Lead, Fn<This, Args, PromiseLike<Result>>, never?]
  ): (this: This, ...args: Widened<Args, Absent>) => Promise<Result | undefined>;
}

type WrapperOf<
  Target,
  Options,
  Lead extends unknown[] = [],
  Absent = never,
> = Target extends AsyncMethod
  ? AsyncWrapper<Options, Lead, Absent>
  : Wrapper<Options, Lead, Absent>;
type Configurable<Target, Options> = Decorator<Target, Outcome<Target, undefined>> &
  DecoratorFactory<Target, Options> &
  WrapperOf<Target, Options>;
type Conditional<Target> = DecoratorFactory<Target, SkipIfOptions, [predicate: Hook]> &
  WrapperOf<Target, { argument?: 0 }, [predicate: AbsenceTest], null | undefined> &
  WrapperOf<Target, SkipIfOptions, [predicate: Hook]>;

/** A decorator, or a wrapper, that leaves the type of its function as it is. */
export interface Aspect<Target> {
  <Own extends Target>(method: Own, context: { kind: "method" }): Own;
  (field: undefined, context: { kind: "field" }): <Own extends Target>(method: Own) => Own;
  (owner: object, key: PropertyKey, descriptor: { value?: Target }): void;
  <Own extends Target>(fn: Own, context?: never): Own;
}

export interface GetterAspect {
  <Own extends Method>(getter: Own, context: { kind: "getter" }): Own;
  (owner: object, key: PropertyKey, descriptor: { get?: Method }): void;
}

export interface AspectFactory<Target, Lead, Options = never> {
  <Own extends Target>(lead: Lead, fn: Own): Own;
  <Own extends Target>(lead: Lead, options: Options, fn: Own): Own;
  (lead: Lead, options?: Options & NoFunction): Aspect<Target>;
}

export interface Memoizer<Target extends Method> extends Aspect<Target>, GetterAspect {
  <Own extends Target>(options: MemoizeOptions<Parameters<Own>>, fn: Own): Own;
  (options?: MemoizeOptions & NoFunction): Aspect<Target> & GetterAspect;
}

export interface Sharer extends Aspect<AsyncMethod> {
  <Own extends AsyncMethod>(options: KeyOptions<Parameters<Own>>, fn: Own): Own;
  (options?: KeyOptions & NoFunction): Aspect<AsyncMethod>;
}

type Timer<Target> = AspectFactory<Target, Report<number>, TimedOptions> &
  AspectFactory<Target, Report<bigint>, TimedOptions<bigint>>;

type Call = (this: unknown, ...args: unknown[]) => unknown;

interface Options extends SkipOptions, ReentryOptions, OnceOptions, SkipIfOptions, TimedOptions {
  key?: Call;
  store?: Map<unknown, unknown> | (() => Map<unknown, unknown>);
  cacheIf?: (result: unknown) => unknown;
}

interface Invocation {
  self: unknown;
  args: unknown[];
  /** The object whose state counts. A wrapped function has none: its state is its own. */
  owner: unknown;
  /** Runs the function itself. */
  proceed: () => unknown;
}

/** What runs in place of a function. */
type Advice = (call: Invocation) => unknown;

interface Definition {
  name: string;
  /** Makes the advice for one member or function. */
  advise: (options: Options, isAsync: boolean, hook: Call) => Advice;
  isAsync?: boolean;
  /** What its first argument is, where that must be a function. */
  needs?: string;
  /** Whether it takes getters, and goes by the first argument unless it has a key. */
  caches?: boolean;
}

function isClass(value: unknown): boolean {
  return Object.getOwnPropertyDescriptor(value, "prototype")?.writable === false;
}

/** Serves three calling conventions: standard decorator, `experimentalDecorators`, and wrapper. */
function decorator(definition: Definition, options: Options, hook: Call): Call {
  const { name, advise, isAsync = false, caches } = definition;
  return (target, context, descriptor) => {
    const { kind, name: key = context as PropertyKey | undefined } = Object(context) as {
      kind?: string;
      name?: PropertyKey;
    };
    const advice = advise(options, isAsync, hook);
    const wrap = (method: unknown, holder?: unknown): Call => {
      if (typeof method !== "function" || isClass(method)) {
        throw new TypeError(`@${name} decorates methods, and ${String(key ?? "this")} is not one.`);
      }
      if (caches && method.length > 1 && !options.key) {
        throw new TypeError(`@${name} needs a key for a function of several arguments.`);
      }
      function wrapper(this: unknown, ...args: unknown[]): unknown {
        const self = holder ?? this;
        const owner = context === undefined ? undefined : self;
        return advice({ self, args, owner, proceed: () => (method as Call).apply(this, args) });
      }
      // Some libraries tell an async function by its prototype.
      Object.setPrototypeOf(wrapper, Object.getPrototypeOf(method) as object);
      return Object.defineProperties(wrapper, {
        name: { value: method.name },
        length: { value: method.length },
      });
    };
    if (context === undefined || kind === "method") return wrap(target);
    if (kind === "field") {
      // An arrow function belongs to its object however it is called.
      return function (this: unknown, method: unknown): Call {
        return wrap(method, this);
      };
    }
    if (kind !== undefined) return wrap(caches && kind === "getter" ? target : undefined);
    const legacy = Object(descriptor) as { get?: unknown; value?: unknown };
    const part = caches && legacy.get ? "get" : "value";
    return { ...legacy, [part]: wrap(legacy[part]) };
  };
}

/** The arguments come in this order: the function that it needs, options, the function to wrap. */
function define(definition: Definition): unknown {
  const { name, needs } = definition;
  return (...given: unknown[]) => {
    const [hook, ...args] = needs ? given : [undefined, ...given];
    if (needs && (typeof hook !== "function" || "kind" in Object(args[0]))) {
      throw new TypeError(`@${name} needs ${needs} as its first argument.`);
    }
    const [first, second] = args;
    const hasOptions =
      typeof first !== "function" && (args.length < 2 || typeof second === "function");
    if (typeof first === "function" && typeof second === "object" && !("kind" in Object(second))) {
      throw new TypeError(`${name} takes its options before the function.`);
    }
    const options = ((hasOptions ? args.shift() : undefined) ?? {}) as Options;
    const decorate = decorator(definition, options, hook as Call);
    return args.length > 0 ? decorate(...args) : decorate;
  };
}

const IDENTITY = /* @__PURE__ */ Symbol("crosscut");
const identities = /* @__PURE__ */ new WeakMap<object, object>();

/** The same for an object and a Proxy of it, which share nothing but their properties. */
function identityOf(owner: object): object {
  let identity = identities.get(owner);
  if (identity) return identity;
  try {
    // A descriptor is not tracked or wrapped by reactive proxies, as a plain read would be.
    identity = Object.getOwnPropertyDescriptor(owner, IDENTITY)?.value as object | undefined;
    if (!identity) {
      identity = Object.freeze({});
      Object.defineProperty(owner, IDENTITY, { value: identity, configurable: true });
    }
  } catch {
    // An object that takes no new property is known by itself alone.
  }
  identities.set(owner, identity ?? owner);
  return identity ?? owner;
}

/** Keeps a state for each object, and one for all calls that have no object. */
function perOwner<State>(create: () => State): (owner: unknown) => State {
  const states = new WeakMap<object, State>();
  return (owner) => {
    const identity = Object(owner) === owner ? identityOf(owner as object) : states;
    const state = states.get(identity) ?? create();
    states.set(identity, state);
    return state;
  };
}

/** Runs the function, and then tells `leave` whether it succeeded. */
function watch(call: Invocation, isAsync: boolean, leave: (succeeded: boolean) => void): unknown {
  const succeed = (value: unknown): unknown => {
    leave(true);
    return value;
  };
  const fail = (error: unknown): never => {
    leave(false);
    throw error;
  };
  let result: unknown;
  try {
    result = call.proceed();
  } catch (error) {
    return fail(error);
  }
  return isAsync ? Promise.resolve(result).then(succeed, fail) : succeed(result);
}

/** An async function never throws: it rejects. */
function rejectingIf(isAsync: boolean, advice: Advice): Advice {
  if (!isAsync) return advice;
  return (call) => {
    try {
      return advice(call);
    } catch (error) {
      return new Promise(() => {
        throw error;
      });
    }
  };
}

function turnAway({ self }: Invocation, options: Options, isAsync: boolean): unknown {
  if (options.throws) throw options.throws();
  const fixed = options.returnsThis ? self : options.returns;
  const result = options.returnsFresh ? options.returnsFresh() : fixed;
  return isAsync ? Promise.resolve(result) : result;
}

function ask(hook: Call, { self, args }: Invocation, argument?: number): unknown {
  return hook.apply(self, argument === undefined ? args : [args[argument]]);
}

const runningIn = /* @__PURE__ */ perOwner(() => new Set());

function reentryAdvice(options: Options, isAsync: boolean): Advice {
  const group = options.group ?? {};
  return rejectingIf(isAsync, (call) => {
    const running = runningIn(call.owner);
    if (running.has(group)) return turnAway(call, options, isAsync);
    running.add(group);
    return watch(call, isAsync, () => running.delete(group));
  });
}

function onceAdvice(options: Options, isAsync: boolean): Advice {
  const stateOf = perOwner(() => ({ isDone: false }));
  return rejectingIf(isAsync, (call) => {
    const state = stateOf(call.owner);
    if (state.isDone) return turnAway(call, options, isAsync);
    state.isDone = !options.retry;
    if (state.isDone) return call.proceed();
    return watch(call, isAsync, (succeeded) => {
      if (succeeded) state.isDone = true;
    });
  });
}

function skipAdvice(options: Options, isAsync: boolean, predicate: Call): Advice {
  return rejectingIf(isAsync, (call) =>
    ask(predicate, call, options.argument) ? turnAway(call, options, isAsync) : call.proceed(),
  );
}

function checkAdvice(options: Options, isAsync: boolean, check: Call): Advice {
  return rejectingIf(isAsync, (call) => {
    if (ask(check, call, options.argument) !== false) return call.proceed();
    throw options.throws ? options.throws() : new Error(`Failed check: ${check.name || "unnamed"}`);
  });
}

function aroundAdvice(_options: Options, isAsync: boolean, enter: Call): Advice {
  if (!isAsync) return (call) => watch(call, false, leaving(ask(enter, call)));
  return async (call) => {
    const entered = ask(enter, call);
    // Only a promise is awaited, so that nothing else runs between a start and the body.
    const leave = leaving(isThenable(entered) ? await entered : entered);
    try {
      return await call.proceed();
    } finally {
      const left = leave();
      if (isThenable(left)) await left;
    }
  };
}

function leaving(leave: unknown): Leave {
  if (typeof leave === "function") return () => (leave as Leave)();
  throw new TypeError("The function given to @around must return the function that ends it.");
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (Object(value) as { then?: unknown }).then === "function";
}

function timingAdvice(options: Options, isAsync: boolean, report: Call): Advice {
  const { threshold = -Infinity, clock = () => Date.now(), failures } = options;
  return rejectingIf(isAsync, (call) => {
    const start = clock();
    return watch(call, isAsync, (succeeded) => {
      if (!succeeded && !failures) return;
      const elapsed = clock() - start;
      if (elapsed > threshold) report.call(call.self, elapsed, ...call.args);
    });
  });
}

function cacheAdvice(options: Options, isAsync: boolean): Advice {
  const {
    key: keyOf = (first: unknown) => first,
    store = () => new Map<unknown, unknown>(),
    cacheIf = () => true,
  } = options;
  const storeOf = typeof store === "function" ? perOwner(store) : () => store;
  return (call) => {
    const [results, key] = [storeOf(call.owner), ask(keyOf, call)];
    const known: unknown = results.get(key);
    if (known !== undefined || results.has(key)) return known;
    const result = call.proceed();
    if (!isAsync) {
      if (cacheIf(result)) results.set(key, result);
      return result;
    }
    const forget = (): unknown => results.get(key) === shared && results.delete(key);
    const shared: Promise<unknown> = Promise.resolve(result).then(
      (value) => {
        if (!cacheIf(value)) forget();
        return value;
      },
      (error: unknown) => {
        forget();
        throw error;
      },
    );
    results.set(key, shared);
    return shared;
  };
}

/** Turns away calls made while the method is running on the same object. */
export const nonReentrant = /* @__PURE__ */ define({
  name: "nonReentrant",
  advise: reentryAdvice,
}) as Configurable<Method, ReentryOptions>;

/** Turns away calls made before the promise of the running call has settled. */
export const nonReentrantAsync = /* @__PURE__ */ define({
  name: "nonReentrantAsync",
  advise: reentryAdvice,
  isAsync: true,
}) as Configurable<AsyncMethod, ReentryOptions>;

/** Runs the method once for each object. Later calls are turned away: no result is cached. */
export const once = /* @__PURE__ */ define({
  name: "once",
  advise: onceAdvice,
}) as Configurable<Method, OnceOptions>;

/** `once` for a method that returns a promise. */
export const onceAsync = /* @__PURE__ */ define({
  name: "onceAsync",
  advise: onceAdvice,
  isAsync: true,
}) as Configurable<AsyncMethod, OnceOptions>;

/** Turns away calls for which the predicate holds. It gets the call's `this` and arguments. */
export const skipIf = /* @__PURE__ */ define({
  name: "skipIf",
  advise: skipAdvice,
  needs: "a predicate",
}) as Conditional<Method>;

/** `skipIf` for a method that returns a promise. The predicate itself is synchronous. */
export const skipIfAsync = /* @__PURE__ */ define({
  name: "skipIfAsync",
  advise: skipAdvice,
  needs: "a predicate",
  isAsync: true,
}) as Conditional<AsyncMethod>;

/** Runs a check first, with the call's `this` and arguments. It fails by throwing, or with `false`. */
export const requires = /* @__PURE__ */ define({
  name: "requires",
  advise: checkAdvice,
  needs: "a check",
}) as AspectFactory<Method, Check, RequiresOptions>;

/** `requires` for an async method: a failed check rejects. The check itself is synchronous. */
export const requiresAsync = /* @__PURE__ */ define({
  name: "requiresAsync",
  advise: checkAdvice,
  needs: "a check",
  isAsync: true,
}) as AspectFactory<AsyncMethod, Check, RequiresOptions>;

/** Runs a start before each call, and the function that it returns after, however the call ends. */
export const around = /* @__PURE__ */ define({
  name: "around",
  advise: aroundAdvice,
  needs: "a start",
}) as AspectFactory<Method, Hook<Leave>>;

/** `around` that waits for the method's promise, and for a start or an end that returns one. */
export const aroundAsync = /* @__PURE__ */ define({
  name: "aroundAsync",
  advise: aroundAdvice,
  needs: "a start",
  isAsync: true,
}) as AspectFactory<AsyncMethod, Hook<Leave | PromiseLike<Leave>>>;

/** Reports how long each call took. The report also gets the call's `this` and arguments. */
export const timed = /* @__PURE__ */ define({
  name: "timed",
  advise: timingAdvice,
  needs: "a report",
}) as Timer<Method>;

/** `timed` until the method's promise has settled. */
export const timedAsync = /* @__PURE__ */ define({
  name: "timedAsync",
  advise: timingAdvice,
  needs: "a report",
  isAsync: true,
}) as Timer<AsyncMethod>;

/** Keeps the result for each object and first argument. A promise is kept even if it rejects. */
export const memoize = /* @__PURE__ */ define({
  name: "memoize",
  advise: cacheAdvice,
  caches: true,
}) as Memoizer<Method>;

/** `memoize` that forgets a promise when it rejects, so that the next call tries again. */
export const memoizeAsync = /* @__PURE__ */ define({
  name: "memoizeAsync",
  advise: cacheAdvice,
  caches: true,
  isAsync: true,
}) as Memoizer<AsyncMethod>;

/** Gives calls that are made while one is pending that call's promise. */
export const singleFlight = /* @__PURE__ */ define({
  name: "singleFlight",
  advise: ({ key = () => undefined }) => cacheAdvice({ key, cacheIf: () => false }, true),
}) as Sharer;

function absenceTest<Test extends object>(test: Test): Test & AbsenceTest {
  return Object.assign(test, { holdsForAbsent: true } as const);
}

export const isNullish: AbsenceTest & ((value: unknown) => value is null | undefined) = /* @__PURE__ */ absenceTest(function isNullish(
  value: unknown,
): value is null | undefined {
  return value === null || value === undefined;
});

export const isFalsy: AbsenceTest & ((value: unknown) => boolean) = /* @__PURE__ */ absenceTest(function isFalsy(value: unknown): boolean {
  return !value;
});

/** Nullish, empty, or nothing but white space. */
export const isBlank: AbsenceTest & ((text: string | null | undefined) => boolean) = /* @__PURE__ */ absenceTest(function isBlank(
  text: string | null | undefined,
): boolean {
  return !text?.trim();
});

/** With `using`, runs the clean-up when the block ends. */
export function defer(cleanUp: () => unknown): Disposable {
  return {
    [Symbol.dispose]() {
      cleanUp();
    },
  };
}

/** With `await using`, runs and awaits the clean-up when the block ends. */
export function deferAsync(cleanUp: () => unknown): AsyncDisposable {
  return { [Symbol.asyncDispose]: () => Promise.resolve(cleanUp()) as Promise<void> };
}

/** Gives an error a `cause` as the `Error` constructor would, unless it has one. Never throws. */
export function withCause<Thrown>(error: Thrown, cause: unknown): Thrown {
  try {
    if (error !== cause && (error as { cause?: unknown }).cause === undefined) {
      Object.defineProperty(error, "cause", {
        value: cause,
        writable: true,
        enumerable: false,
        configurable: true,
      });
    }
  } catch {
    // A primitive or a frozen object is thrown as it is.
  }
  return error;
}
