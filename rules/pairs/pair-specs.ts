import type { Creation } from "../flow/handles";
import { RUNS_SQL, SQL_STEPS } from "../knowledge/database-pairs";
import { PUBLISHES } from "../knowledge/pair-words";
import { type ES, type Node, T, lastName, stringValue, unwrap } from "../syntax/ast";
import { dottedName, nameMatcher, namePattern } from "../syntax/names";
import type { Source } from "../syntax/source";
import { type NamedSpec, conventionFor } from "./conventions";
import { isKnownStart, knownSpecOf } from "./known-starts";

export type { NamedSpec };

export interface PairOptions {
  pairs?: readonly { start: string; stop: string | readonly string[] }[];
  ignore?: readonly string[];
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

/** The calls whose name or library says that they start something, each with the stops it needs. */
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
        publishing: stops.filter((stop) => PUBLISHES.test(stop)),
        releaser: true,
        strict: true,
        scoped: true,
      };
    }
    const name = callName(call);
    return knownSpecOf(source, call, name) ?? conventionFor(name);
  }

  const mayStart = (name: string): boolean =>
    configured.length > 0 || RUNS_SQL.test(name) || isKnownStart(name) || !!conventionFor(name);
  return [...source.callsWhere(mayStart), ...source.all(T.NewExpression)].flatMap((call) => {
    const spec =
      call.type === T.NewExpression ? knownSpecOf(source, call, callName(call)) : find(call);
    return spec && !isIgnored(call.callee) ? { call, spec } : [];
  });
}
