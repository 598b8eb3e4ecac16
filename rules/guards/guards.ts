import { type Opening, type OpeningGuard, declaredTypes } from "../edits/opening-guard";
import { isRendered } from "../edits/wrappers";
import { readsFlag, writesAt } from "../flow/flag-writes";
import { BUILD_CONSTANT } from "../knowledge/guard-names";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  isFunction,
  lastName,
  rootOf,
  statementsIn,
  unwrap,
} from "../syntax/ast";
import { groupBy } from "../syntax/collections";
import { topLevelStatements } from "../syntax/components";
import { boundBy } from "../syntax/declarations";
import type { Source } from "../syntax/source";

export interface GuardGroup {
  /** The class, the module, or the body of the function whose closures these are. */
  owner: ES.ClassBody | ES.Program | ES.BlockStatement;
  guards: [OpeningGuard, ...OpeningGuard[]];
  /** Whether the guards share only their spelling, and test values that have nothing in common. */
  isLookAlike: boolean;
}

/** The values of a class's members, or of the functions, variables and exports that a statement makes. */
function valuesIn(node: Node | null): (Node | null)[] {
  switch (node?.type) {
    case T.ClassBody:
    case T.BlockStatement:
    case T.TSModuleBlock:
      return node.body.flatMap((child) => (child.type === T.BlockStatement ? [] : valuesIn(child)));
    case T.TSModuleDeclaration:
      return valuesIn(node.body ?? null);
    case T.ExportNamedDeclaration:
    case T.ExportDefaultDeclaration:
      return valuesIn(node.declaration);
    case T.MethodDefinition:
      return node.kind === "method" ? [node.value] : [];
    case T.PropertyDefinition:
      return [node.value];
    case T.VariableDeclaration:
      return node.declarations.map(({ init }) => init);
    case T.ExpressionStatement:
      return node.expression.type === T.AssignmentExpression ? [node.expression.right] : [];
    default:
      return node?.type === T.FunctionDeclaration ? [node] : [];
  }
}

/** A result that says "nothing was done". A computed one makes the `if` a real branch. */
function isFallback(source: Source, value: Node | null): boolean {
  if (!value) return true;
  const node = unwrap(value);
  const isCall = node.type === T.CallExpression;
  if (isCall && source.text(node.callee) === "Promise.resolve") {
    return node.arguments.every((argument) => isFallback(source, argument));
  }
  if (node.type === T.NewExpression) return node.arguments.length === 0;
  return !source.find(node, (part) =>
    /^(Call|Await|Yield|Assignment|New)Expression$/.test(part.type),
  );
}

function openingGuard(source: Source, { fn, holder, wraps }: Opening): OpeningGuard | undefined {
  const { test, consequent } = holder;
  if (BUILD_CONSTANT.test(source.text(test))) return undefined;
  const [only, ...more] = statementsIn(consequent);
  const isSkip = wraps
    ? only !== undefined && only.type !== T.ThrowStatement && more.at(-1)?.type !== T.ThrowStatement
    : only?.type === T.ReturnStatement && more.length === 0 && isFallback(source, only.argument);
  const hasEffects = source.find(test, ({ type }) =>
    /^(Await|Yield|Assignment|Update)Expression$/.test(type),
  );
  if (!isSkip || hasEffects || isFlagOfOwn(source, fn, test)) return undefined;
  const parameterUses = source.within(T.Identifier, test).filter((id) => {
    const definition = source.variableOf(id)?.defs[0];
    return definition?.node === fn && definition.name !== fn.id;
  });
  return { fn, holder, wraps, parameterUses };
}

/** A function that raises what its guard reads has a reentry or run-once flag. */
function isFlagOfOwn(source: Source, fn: FunctionNode, test: Node): boolean {
  return source.within(T.AssignmentExpression, fn).some((node) => {
    const [write] = writesAt(source, node);
    return write?.level === "on" && source.find(test, (part) => readsFlag(source, part, write));
  });
}

/** The test without leading negations, and the value of it for which the work is skipped. */
export function skipCondition({ holder, wraps }: Opening): { core: Node; skipsWhen: boolean } {
  let [core, skipsWhen] = [holder.test as Node, !wraps];
  while (core.type === T.UnaryExpression && core.operator === "!") {
    [core, skipsWhen] = [core.argument, !skipsWhen];
  }
  return { core, skipsWhen };
}

/** Equal for tests of the same shape, and for some others. It is much cheaper to work out. */
function outlineOf(test: Node): string {
  switch (test.type) {
    case T.MemberExpression:
      return lastName(test) ?? "";
    case T.CallExpression:
      return `${outlineOf(test.callee)}()`;
    case T.UnaryExpression:
      return outlineOf(test.argument);
    case T.BinaryExpression:
    case T.LogicalExpression:
      return `${outlineOf(test.left)} ${outlineOf(test.right)}`;
    default:
      return "";
  }
}

/** Equal for guards that skip on the same condition, whatever their parameters are called. */
function shapeOf(source: Source, guard: OpeningGuard): string {
  const { core, skipsWhen } = skipCondition(guard);
  const names = [...new Set(guard.parameterUses.map(({ name }) => name))];
  const starts = new Set(guard.parameterUses.map(({ range }) => range[0]));
  const spell = (node: Node): string =>
    source.code
      .getTokens(node)
      .map(({ range, value }) =>
        starts.has(range[0])
          ? `$${String(names.indexOf(value))}`
          : value.replace(/^'(.*)'$/, '"$1"'),
      )
      .join(" ");
  const member = guard.fn.parent;
  const side = "static" in member && member.static ? "static" : "";
  if (core.type !== T.BinaryExpression || !/^[!=]==?$/.test(core.operator)) {
    return `${side} ${String(skipsWhen)} ${spell(core)}`;
  }
  const isEqual = core.operator.startsWith("=") === skipsWhen;
  return `${side} ${String(isEqual)} ${spell(core.left)} =${core.operator.slice(1)} ${spell(core.right)}`;
}

export function parameterIndex(source: Source, fn: FunctionNode, use: Node): number {
  return fn.params
    .filter((param) => lastName(param) !== "this")
    .findIndex((param) => source.variableOf(boundBy(param)) === source.variableOf(use));
}

/** Equal for guards that ask about the same kind of value: by what the test says, or else its type or name. */
function kinOf(source: Source, guard: OpeningGuard): string {
  const { holder, parameterUses } = guard;
  const saysWhatItTests = source.find(holder.test, (node) =>
    node.type === T.CallExpression
      ? source.variableOf(rootOf(node.callee)) !== undefined ||
        rootOf(node.callee).type === T.ThisExpression
      : node.type === T.Literal && node.value === "",
  );
  if (saysWhatItTests) return "";
  const types = declaredTypes(source, guard)
    .types.filter(({ type }) => !/^TS(Null|Undefined|Any|Unknown)Keyword$/.test(type))
    .map((type) => source.text(type));
  return types.length > 0 ? `: ${types.sort().join("|")}` : (parameterUses[0]?.name ?? "");
}

/** The functions of a class, a module or a function, and those of each closure below it. */
function* functionsBy(
  source: Source,
  owner: GuardGroup["owner"],
): Generator<[GuardGroup["owner"], FunctionNode[]]> {
  const values =
    owner.type === T.Program ? topLevelStatements(source).flatMap(valuesIn) : valuesIn(owner);
  const functions = values.map((value) => value && unwrap(value)).filter(isFunction);
  yield [owner, functions];
  for (const { body } of functions) {
    if (body.type === T.BlockStatement) yield* functionsBy(source, body);
  }
}

function openingOf(fn: FunctionNode): Opening[] {
  const [holder, next] = fn.body.type === T.BlockStatement ? fn.body.body : [];
  return holder?.type === T.IfStatement && !holder.alternate ? [{ fn, holder, wraps: !next }] : [];
}

export function findRepeatedGuards(source: Source, minimum: number): GuardGroup[] {
  const repeated = <Item>(items: Item[], keyOf: (item: Item) => string): Item[][] =>
    items.length < minimum
      ? []
      : [...groupBy(items, keyOf).values()].filter(({ length }) => length >= minimum);
  const groupsIn = ([owner, functions]: [GuardGroup["owner"], FunctionNode[]]): GuardGroup[] =>
    repeated(functions.flatMap(openingOf), (opening) => outlineOf(skipCondition(opening).core))
      .filter(() => owner.type !== T.BlockStatement || !isRendered(source, owner))
      .map((alike) => alike.flatMap((opening) => openingGuard(source, opening) ?? []))
      .flatMap((guards) => repeated(guards, (guard) => shapeOf(source, guard)))
      .flatMap((guards) => {
        const related = repeated(guards, (guard) => kinOf(source, guard));
        const isLookAlike = related.length === 0;
        return (isLookAlike ? [guards] : related).flatMap(([first, ...rest]): GuardGroup[] =>
          first ? [{ owner, guards: [first, ...rest], isLookAlike }] : [],
        );
      });
  return [source.code.ast, ...source.all(T.ClassBody)].flatMap((top) =>
    [...functionsBy(source, top)].flatMap(groupsIn),
  );
}
