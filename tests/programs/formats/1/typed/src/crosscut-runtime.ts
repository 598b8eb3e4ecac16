// The crosscut runtime, format 1: what migrated code imports. MIT licence.
// A copy in your project is yours to edit. The crosscut command never overwrites it.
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
  throws?: () => unknown;
}

export interface ReentryOptions {
  /** Methods of one object that name the same group shut each other out. */
  group?: string;
}

export interface OnceOptions {
  /** Count the method as run only after it has succeeded. */
  retry?: boolean;
}

export interface SkipIfOptions {
  /** Hand the predicate only the argument at this index, instead of all of them. */
  argument?: number;
}

type Method<Result = unknown> = (...args: never[]) => Result;
type AsyncMethod = Method<PromiseLike<unknown>>;
type Predicate = (this: never, ...args: never[]) => unknown;

// The compiler checks these results against the decorated member, so a method whose type
// has no room for the result of a skipped call is an error.
export interface Decorator<Target, Skipped> {
  (method: Target, context: { kind: "method" }): () => Skipped;
  (field: undefined, context: { kind: "field" }): (method: Target) => () => Skipped;
  (owner: object, key: PropertyKey, descriptor: { value?: Target }): { value: () => Skipped };
}

type Outcome<Target, Value> = Target extends AsyncMethod ? Promise<Value> : Value;

export interface DecoratorFactory<Target, Options, Lead extends unknown[] = []> {
  (...args: [...Lead, Options & { throws: () => unknown }]): Decorator<Target, never>;
  <const Value>(
    ...args: [...Lead, Options & { returns: Value }]
  ): Decorator<Target, Outcome<Target, Value>>;
  <Value>(
    ...args: [...Lead, Options & { returnsFresh: () => Value }]
  ): Decorator<Target, Outcome<Target, Value>>;
  (...args: [...Lead, Options?]): Decorator<Target, Outcome<Target, undefined>>;
}

type Configurable<Target, Options> = Decorator<Target, Outcome<Target, undefined>> &
  DecoratorFactory<Target, Options>;
type Conditional<Target> = DecoratorFactory<Target, SkipIfOptions, [predicate: Predicate]>;

type Options = SkipOptions & ReentryOptions & OnceOptions & SkipIfOptions;
type Call = (this: unknown, ...args: unknown[]) => unknown;

/** Decides on one call: nothing turns it away, and a function is told how the call ended. */
type Gate = (self: unknown, args: unknown[]) => ((succeeded: boolean) => void) | "pass" | undefined;

function turnAway(options: Options): unknown {
  if (options.throws) throw options.throws();
  return options.returnsFresh ? options.returnsFresh() : options.returns;
}

function gated(method: Call, gate: Gate, options: Options, isAsync: boolean): Call {
  function run(self: unknown, args: unknown[]): unknown {
    const leave = gate(self, args);
    if (!leave) return isAsync ? Promise.resolve(turnAway(options)) : turnAway(options);
    if (leave === "pass") return method.apply(self, args);
    const succeed = (value: unknown): unknown => {
      leave(true);
      return value;
    };
    const fail = (error: unknown): never => {
      leave(false);
      throw error;
    };
    try {
      const result = method.apply(self, args);
      return isAsync ? Promise.resolve(result).then(succeed, fail) : succeed(result);
    } catch (error) {
      return fail(error);
    }
  }

  function wrapper(this: unknown, ...args: unknown[]): unknown {
    try {
      return run(this, args);
    } catch (error) {
      if (!isAsync) throw error;
      // An async method never throws: it rejects.
      return new Promise(() => {
        throw error;
      });
    }
  }

  return Object.defineProperties(wrapper, {
    name: { value: method.name },
    length: { value: method.length },
  });
}

/** Builds a decorator for both calling conventions: standard, and `experimentalDecorators`. */
function decorator(name: string, makeGate: () => Gate, options: Options, isAsync: boolean): Call {
  return (target, context, descriptor) => {
    const { kind, name: key = context } = Object(context) as { kind?: string; name?: unknown };
    const gate = makeGate();
    const wrap = (method: unknown, through: Gate = gate): Call => {
      if (typeof method !== "function") {
        throw new TypeError(`@${name} decorates methods, and ${String(key)} is not one.`);
      }
      return gated(method as Call, through, options, isAsync);
    };
    if (kind === "field") {
      // An arrow function belongs to its object however it is called.
      return function (this: unknown, method: unknown): Call {
        return wrap(method, (_self, args) => gate(this, args));
      };
    }
    if (kind !== undefined) return wrap(kind === "method" ? target : undefined);
    const legacy = Object(descriptor) as PropertyDescriptor;
    return { ...legacy, value: wrap(legacy.value) };
  };
}

/** Lets a decorator be written bare or with options. */
function configurable(name: string, makeGate: (options: Options) => Gate, isAsync: boolean): Call {
  return (...args) => {
    const isBare = args.length > 1 || typeof args[0] === "function";
    const options = ((isBare ? undefined : args[0]) ?? {}) as Options;
    const decorate = decorator(name, () => makeGate(options), options, isAsync);
    return isBare ? decorate(...args) : decorate;
  };
}

function conditional(name: string, isAsync: boolean): Call {
  return (predicate, given) => {
    const options = (given ?? {}) as Options;
    if (typeof predicate !== "function" || "kind" in Object(options)) {
      throw new TypeError(`@${name} needs a predicate, as in @${name}(isBlank).`);
    }
    const { argument } = options;
    const gate: Gate = (self, args) =>
      (predicate as Call).apply(self, argument === undefined ? args : [args[argument]])
        ? undefined
        : "pass";
    return decorator(name, () => gate, options, isAsync);
  };
}

const marks = new WeakMap<object, Set<unknown>>();

function marksOf(self: unknown): Set<unknown> {
  // Calls without a receiver share one set.
  const owner = Object(self) === self ? (self as object) : marks;
  const found = marks.get(owner) ?? new Set();
  marks.set(owner, found);
  return found;
}

function reentryGate(options: Options): Gate {
  const running = options.group ?? {};
  return (self) => {
    const marked = marksOf(self);
    if (marked.has(running)) return undefined;
    marked.add(running);
    return () => marked.delete(running);
  };
}

function onceGate(options: Options): Gate {
  const done = {};
  return (self) => {
    const marked = marksOf(self);
    if (marked.has(done)) return undefined;
    if (options.retry) return (succeeded) => succeeded && marked.add(done);
    marked.add(done);
    return "pass";
  };
}

/** Turns away calls made while the method is running on the same object. */
export const nonReentrant = configurable("nonReentrant", reentryGate, false) as Configurable<
  Method,
  ReentryOptions
>;

/** Turns away calls made before the promise of the running call has settled. */
export const nonReentrantAsync = configurable(
  "nonReentrantAsync",
  reentryGate,
  true,
) as Configurable<AsyncMethod, ReentryOptions>;

/** Runs the method once for each object. Later calls are turned away: no result is cached. */
export const once = configurable("once", onceGate, false) as Configurable<Method, OnceOptions>;

/** `once` for a method that returns a promise. */
export const onceAsync = configurable("onceAsync", onceGate, true) as Configurable<
  AsyncMethod,
  OnceOptions
>;

/** Turns away calls for which the predicate holds. It gets the call's `this` and arguments. */
export const skipIf = conditional("skipIf", false) as Conditional<Method>;

/** `skipIf` for a method that returns a promise. The predicate itself is synchronous. */
export const skipIfAsync = conditional("skipIfAsync", true) as Conditional<AsyncMethod>;

export function isNullish(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

export function isFalsy(value: unknown): boolean {
  return !value;
}

/** Nullish, empty, or nothing but white space. */
export function isBlank(text: string | null | undefined): boolean {
  return !text?.trim();
}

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
