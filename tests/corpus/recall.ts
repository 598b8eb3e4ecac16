// Breaks each correct release and cause in the corpus, one at a time, and counts how many are reported.
// The sites are picked by syntax alone, so that the rules do not choose their own exam.
import { parse, simpleTraverse } from "@typescript-eslint/typescript-estree";
import { lint } from "../../codemods/linter";
import { presets } from "../../rules/all";
import { sourcesOf } from "./sources";

const STOP =
  /^_?(stop|end|close|release|unlock|resume|hide|exit|leave|restore|dispose|disconnect|destroy|unsubscribe|clear(Timeout|Interval))/i;
const config = { namespace: "crosscut", rules: presets.defects, settings: {} };

/** Nothing for a statement that is no release, or whose subject the function has not touched before. */
function kindOf(statement, slice, earlier) {
  const value =
    statement.expression?.type === "AwaitExpression"
      ? statement.expression.argument
      : statement.expression;
  const call = value?.type === "ChainExpression" ? value.expression : value;
  const name = call?.callee?.property?.name ?? call?.callee?.name ?? "";
  const receiver =
    call?.callee?.object?.type === "ThisExpression" ? undefined : call?.callee?.object;
  const part = value?.left ?? value?.argument ?? receiver;
  const subject = part
    ? slice(part)
    : name.replace(STOP, "") || (call?.arguments?.[0] ? slice(call.arguments[0]) : name);
  if (!earlier.includes(subject)) return undefined;
  const isBoolean = (node) => typeof node?.value === "boolean";
  const setsState =
    name === "setState" && call.arguments[0]?.properties?.some((item) => isBoolean(item.value));
  // `finally { done = true; }` with no earlier write records a result, and releases nothing.
  if (isBoolean(value?.right)) return earlier.includes(`${subject} = `) ? "flag" : undefined;
  if (value?.type === "UpdateExpression" || setsState) return "flag";
  if (/^set[A-Z]/.test(name) && call.arguments.length === 1 && isBoolean(call.arguments[0])) {
    return "flag";
  }
  return STOP.test(name) ? "pair" : undefined;
}

function mutantsOf({ file, text }) {
  const mutants = [];
  const slice = ({ range }, trim = 0) => text.slice(range[0] + trim, range[1] - trim);
  const replace = ({ range }, by) => text.slice(0, range[0]) + by + text.slice(range[1]);
  const above = (node, test) =>
    !node.parent || test(node.parent) ? node.parent : above(node.parent, test);
  const enter = (node) => {
    if (node.type === "TryStatement" && node.finalizer) {
      // The body, then the release, with no handler between them.
      const broken = replace(node, `${slice(node.block, 1)};${slice(node.finalizer, 1)}`);
      const scope = above(node, ({ type }) => type.includes("Function")) ?? node;
      for (const kind of new Set(
        node.finalizer.body.flatMap(
          (statement) =>
            kindOf(statement, slice, text.slice(scope.range[0], node.finalizer.range[0])) ?? [],
        ),
      )) {
        mutants.push({ kind, broken, scope, line: node.loc.start.line });
      }
    }
    const clause =
      node.type === "Property" &&
      node.key.name === "cause" &&
      above(node, ({ type }) => type === "CatchClause");
    if (
      clause &&
      node.value.name === clause.param?.name &&
      above(node, ({ type }) => type === "ThrowStatement")
    ) {
      mutants.push({
        kind: "cause",
        broken: replace(node, "reason: 0"),
        scope: clause,
        line: node.loc.start.line,
      });
    }
  };
  simpleTraverse(
    parse(text, { filePath: file, range: true, loc: true, jsx: !file.endsWith("ts") }),
    { enter },
    true,
  );
  return mutants;
}

const RULE = { flag: /stuck/, pair: /unpaired/, cause: /lost/ };
const table = {
  flag: { broken: 0, reported: 0 },
  pair: { broken: 0, reported: 0 },
  cause: { broken: 0, reported: 0 },
};

for (const source of sourcesOf("packages.txt", "applications.txt")) {
  const { file, name, text } = source;
  if (!/finally|cause/.test(text) || /\.(spec|test)\./.test(name)) continue;
  for (const { kind, broken, scope, line } of mutantsOf(source)) {
    const reports = (code) =>
      lint({ file, text: code, config }).filter(
        (report) =>
          RULE[kind].test(report.ruleId) &&
          report.line >= scope.loc.start.line &&
          report.line <= scope.loc.end.line,
      ).length;
    // A site that is reported as it stands was not correct to begin with.
    if (reports(text) > 0) continue;
    table[kind].broken += 1;
    if (reports(broken) > 0) table[kind].reported += 1;
    else console.log(`missed ${kind}: ${name}:${line}`);
  }
}
console.table(table);
