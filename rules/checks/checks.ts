import { canStandAlone } from "../edits/hooks";
import type { OpeningGuard } from "../edits/opening-guard";
import { BUILD_CONSTANT } from "../knowledge/guard-names";
import {
  type ES,
  type FunctionNode,
  type Node,
  T,
  contains,
  isFunction,
  outermost,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { groupBy } from "../syntax/collections";
import type { Source } from "../syntax/source";

/** Functions of one class, object or scope that open with the same `if (...) throw ...`. */
export type Checks = [OpeningGuard, ...OpeningGuard[]];

/** What holds a function and its like: a class, an object or a block. Callbacks have nothing. */
function ownerOf(fn: FunctionNode): Node | undefined {
  const { parent } = outermost(fn);
  let holder = fn.type === T.FunctionDeclaration ? fn : parent;
  if (holder?.type === T.MethodDefinition && holder.kind === "constructor") return undefined;
  if (holder?.type === T.VariableDeclarator || holder?.type === T.AssignmentExpression) {
    holder = holder.parent;
  }
  if (!holder || !/(Declaration|Definition|^Property|^ExpressionStatement)$/.test(holder.type)) {
    return undefined;
  }
  return holder.parent?.type.startsWith("Export") ? holder.parent.parent : holder.parent;
}

/** The `if` that does nothing but this `throw`, among the statements of a function's body. */
function checkAround(source: Source, thrown: ES.ThrowStatement): OpeningGuard | undefined {
  const fn = routineOf(thrown);
  const holder = thrown.parent.type === T.BlockStatement ? thrown.parent.parent : thrown.parent;
  if (!isFunction(fn) || holder.parent !== fn.body) return undefined;
  if (holder.type !== T.IfStatement || holder.alternate) return undefined;
  if (statementsIn(holder.consequent)[0] !== thrown) return undefined;
  const changes = source.find(holder, ({ type }) => /^(Assignment|Update)Expression$/.test(type));
  if (changes || BUILD_CONSTANT.test(source.text(holder.test))) return undefined;
  const parameterUses = source.within(T.Identifier, holder).filter((id) => {
    const declared = source.variableOf(id)?.identifiers[0];
    return declared && fn.params.some((param) => contains(param, declared));
  });
  return { fn, holder, wraps: false, parameterUses };
}

/** Equal for two checks that differ only in layout, and in what they call their parameters. */
function shapeOf(source: Source, { fn, holder, parameterUses }: OpeningGuard): string {
  const names = [...new Set(parameterUses.map(({ name }) => name))];
  const starts = new Set(
    parameterUses
      .filter(({ parent }) => !(parent.type === T.Property && parent.shorthand))
      .map(({ range }) => range[0]),
  );
  const spell = (node: Node): string[] =>
    source.code
      .getTokens(node)
      .filter(
        ({ value }, index, all) =>
          value !== ";" && !(value === "," && /^[)\]}]$/.test(all[index + 1]?.value ?? "")),
      )
      .map(({ range, value }) =>
        starts.has(range[0])
          ? `@${String(names.indexOf(value))}`
          : value.replace(/^'(.*)'$/, '"$1"'),
      );
  const side = "static" in fn.parent && fn.parent.static ? "static" : "";
  return [side, ...[holder.test, ...statementsIn(holder.consequent)].flatMap(spell)].join(" ");
}

function opensFunction({ fn, holder }: OpeningGuard): boolean {
  const [first, next] = statementsIn(fn.body);
  return first === holder && next !== undefined;
}

/** The copies of a check without parameters that stand further down in functions of the same owner. */
export function laterCopies(source: Source, [first]: Checks): OpeningGuard[] {
  const owner = ownerOf(first.fn);
  if (!owner || first.parameterUses.length > 0) return [];
  return source
    .within(T.ThrowStatement, owner)
    .flatMap((thrown) => checkAround(source, thrown) ?? [])
    .filter(({ fn, holder }) => ownerOf(fn) === owner && statementsIn(fn.body)[0] !== holder)
    .filter(({ fn, holder }) => canStandAlone(source, fn, [holder]))
    .filter((copy) => shapeOf(source, copy) === shapeOf(source, first));
}

export function findRepeatedChecks(source: Source, minimum: number): Checks[] {
  const repeated = (
    checks: OpeningGuard[],
    keyOf: (check: OpeningGuard) => unknown,
  ): OpeningGuard[][] =>
    [...groupBy(checks, keyOf)].flatMap(([key, group]) =>
      key !== undefined && group.length >= minimum ? [group] : [],
    );
  const checks = source
    .all(T.ThrowStatement)
    .flatMap((thrown) => checkAround(source, thrown) ?? [])
    .filter(opensFunction);
  return repeated(checks, ({ fn }) => ownerOf(fn))
    .map((group) =>
      group.filter(({ fn, holder }) => canStandAlone(source, fn, [holder], { isFirst: true })),
    )
    .flatMap((group) => repeated(group, (check) => shapeOf(source, check)))
    .flatMap(([first, ...rest]): Checks[] => (first ? [[first, ...rest]] : []));
}
