import { type Creation, handleOf, handleParameterOf } from "../flow/handles";
import {
  KNOWN_PAIRS,
  type KnownPair,
  type PairSpec,
  RUNS_SQL,
  SQL_STEPS,
} from "../knowledge/known-pairs";
import {
  type ES,
  type Node,
  T,
  accessOn,
  lastName,
  receiverOf,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { memoized } from "../syntax/collections";
import { importedModules } from "../syntax/declarations";
import { capitalized, dottedName, nameMatcher, namePattern } from "../syntax/names";
import type { Source } from "../syntax/source";

export interface PairOptions {
  pairs?: readonly { start: string; stop: string | readonly string[] }[];
  ignore?: readonly string[];
}

export interface NamedSpec extends PairSpec {
  origin: "configured" | "known" | "convention";
  /** More stops, valid only as methods of the result. */
  handleStops?: readonly string[];
}

/** Verbs that nest, and so have to balance. */
const STRICT_VERBS: Record<string, string[] | undefined> = {
  begin: ["end", "finish", "commit", "rollback"],
  acquire: ["release"],
  lock: ["unlock"],
  enter: ["exit", "leave"],
  push: ["pop"],
};

/** Verbs that just as often begin a lifecycle. */
const LOOSE_VERBS: Record<string, string[] | undefined> = {
  start: ["stop", "end", "finish", "succeed", "fail"],
  open: ["close"],
  show: ["hide"],
  suspend: ["resume"],
  pause: ["resume", "unpause"],
  connect: ["disconnect", "close", "end", "release"],
  disable: ["enable"],
  mute: ["unmute"],
  freeze: ["unfreeze", "thaw"],
  block: ["unblock"],
  cork: ["uncork"],
  retain: ["release"],
  subscribe: ["unsubscribe"],
};

const verbs = [...Object.keys(STRICT_VERBS), ...Object.keys(LOOSE_VERBS)];
const anyVerb = [...verbs, ...verbs.map(capitalized)].join("|");
const LEADING = new RegExp(`^([_#$]*)(?:try(?=[A-Z]))?(${anyVerb})((?:[A-Z_0-9].*)?)$`);
const TRAILING = /^(?![_#$]*(?:on|handle|evt|ensure))(.*[a-z])(Start|Begin|Lock|Enter)()$/;
const NEEDS_SUFFIX = /^(push)$/;
const RELEASER_VERBS = /^(acquire|lock|subscribe|start|begin)$/;

/** `createThing()` or `new Thing()` is a start only in a function that goes on to dispose of it. */
const CREATED: NamedSpec = {
  origin: "convention",
  stops: [],
  handleStops: ["dispose", "close", "release", "destroy", "terminate"],
  shapes: ["result"],
};

function byConvention(name: string): NamedSpec | undefined {
  if (/^create[A-Z]/.test(name)) return CREATED;
  const [, prefix = "", written, suffix = ""] = LEADING.exec(name) ?? TRAILING.exec(name) ?? [];
  if (written === undefined) return undefined;
  const verb = written.toLowerCase();
  if (NEEDS_SUFFIX.test(verb) && suffix === "") return undefined;
  const opposites = STRICT_VERBS[verb] ?? LOOSE_VERBS[verb] ?? [];
  const isCapital = written !== verb && !/^[_#$]*try/.test(name);
  const inCase = (word: string): string => (isCapital ? capitalized(word) : word);
  const bare = suffix.replace(/(Async|Sync)$/, "");
  const spell = (word: string): string[] =>
    [suffix, bare].map((ending) => `${prefix}${inCase(word)}${ending}`);
  return {
    origin: "convention",
    stops: [...new Set(opposites.flatMap(spell))],
    // `const span = startSpan()` is ended by `span.end()`, without the suffix.
    handleStops: [...opposites.map(inCase), "dispose"],
    shapes: ["result", "receiver"],
    publishing: [...spell("commit"), "commit"],
    releaser: RELEASER_VERBS.test(verb),
    strict: verb in STRICT_VERBS,
  };
}

// The same few thousand names come up in every file of a project.
const conventions = new Map<string, NamedSpec | undefined>();

function conventionFor(name: string): NamedSpec | undefined {
  if (!conventions.has(name)) conventions.set(name, byConvention(name));
  return conventions.get(name);
}

/** The text in `run("...")`, `run(sql`...`)` and `run({ text: "..." })`. */
function statementIn(argument: Node | undefined): string | undefined {
  const value = argument && unwrap(argument);
  if (value?.type === T.TaggedTemplateExpression) return stringValue(value.quasi);
  const [only] = value?.type === T.ObjectExpression ? value.properties : [];
  return stringValue(only?.type === T.Property ? only.value : value);
}

/** The callee's name, or the step of a transaction in `client.query("BEGIN")`. */
export function callName(call: Creation): string {
  const name = lastName(call.callee) ?? "";
  const sql = RUNS_SQL.test(name) ? statementIn(call.arguments[0]) : undefined;
  return (sql && Object.keys(SQL_STEPS).find((step) => SQL_STEPS[step]?.test(sql))) || name;
}

/** The calls that have this `callName`. */
export function callsTo(source: Source, name: string): ES.CallExpression[] {
  return Object.hasOwn(SQL_STEPS, name)
    ? source.callsWhere((other) => RUNS_SQL.test(other)).filter((call) => callName(call) === name)
    : source.callsNamed(name);
}

const modulesOf = memoized(importedModules);
const knownStarts = new Set(KNOWN_PAIRS.flatMap(({ starts }) => starts));

function applies(source: Source, call: ES.CallExpression, pair: KnownPair): boolean {
  const { module, receiver, from, usedFor } = pair;
  if (from) return from.test(source.moduleOf(call.callee) ?? "");
  if (!module && !receiver) return true;
  const handle = usedFor && (handleOf(call) ?? handleParameterOf(call, false));
  const methods = handle
    ? source.occurrences(handle).map((use) => lastName(accessOn(use) ?? use))
    : [];
  const isUsedSo = !usedFor || methods.some((name) => usedFor.test(name ?? ""));
  const object = receiverOf(call);
  const objectName =
    object && dottedName(object.type === T.CallExpression ? object.callee : object);
  // `const spinner = make().start()` names its receiver only afterwards.
  const named =
    object?.type === T.CallExpression && pair.returnsReceiver ? handleOf(call) : undefined;
  const names = [objectName?.split(".").at(-1), named && lastName(named)];
  return (
    (names.some((name) => receiver?.test(name ?? "")) && isUsedSo) ||
    modulesOf(source).some((name) => module?.test(name))
  );
}

/** The calls that may start something, each with the stops that it would need. */
export function startingCalls(
  source: Source,
  options: PairOptions,
): { call: Creation; spec: NamedSpec }[] {
  const isIgnored = nameMatcher(options.ignore ?? []);
  const configured = (options.pairs ?? []).map(({ start, stop }) => ({
    pattern: namePattern(start),
    stops: [stop].flat().map((name) => name.split(".").at(-1) ?? name),
  }));

  function find(call: ES.CallExpression): NamedSpec | undefined {
    for (const { pattern, stops } of configured) {
      const match = pattern.exec(dottedName(call.callee));
      if (!match) continue;
      const wildcard = match.length > 1 ? (match.at(-1) ?? "") : "";
      return {
        origin: "configured",
        stops: stops.map((stop) => stop.split("*").join(wildcard)),
        shapes: ["result", "receiver"],
        publishing: stops.filter((stop) => /^(commit|succe|publish|submit)/i.test(stop)),
        releaser: true,
        strict: true,
        scoped: true,
      };
    }
    const name = callName(call);
    const known = knownStarts.has(name)
      ? KNOWN_PAIRS.find((pair) => pair.starts.includes(name) && applies(source, call, pair))
      : undefined;
    return known ? { ...known, origin: "known" } : conventionFor(name);
  }

  const mayStart = (name: string): boolean =>
    configured.length > 0 || RUNS_SQL.test(name) || knownStarts.has(name) || !!conventionFor(name);
  return [...source.callsWhere(mayStart), ...source.all(T.NewExpression)].flatMap((call) => {
    const spec = call.type === T.NewExpression ? CREATED : find(call);
    return spec && !isIgnored(call.callee) ? { call, spec } : [];
  });
}
