import { ENDS_PROCESS } from "../knowledge/calls";
import { definitionOf } from "../project/definitions";
import {
  type ES,
  type Node,
  T,
  callIn,
  contains,
  lastName,
  routineOf,
  statementsIn,
} from "../syntax/ast";
import { enclosingBranches } from "../syntax/conditions";
import { dottedName } from "../syntax/names";
import type { ImportReader, Source } from "../syntax/source";
import { typeText } from "../syntax/types";

const MAX_WRAPPERS = 3;

/** `process.exit()`, a function that ends in it, or a `never` call whose name says as much. */
export function endsProcess(
  source: Source,
  call: ES.CallExpression,
  read: ImportReader | undefined,
  depth = 0,
): boolean {
  if (ENDS_PROCESS.path.test(dottedName(call.callee))) return true;
  // Only a call whose value no one wants can be one that does not come back.
  if (/Declarator|Member|Assignment|Call|Property/.test(call.parent.type)) return false;
  const target = definitionOf(source, call.callee, read);
  if (target) {
    const { fn } = target;
    const last = statementsIn(fn.body).at(-1);
    const tail = last?.type === T.CallExpression ? last : last && callIn(last);
    const returns = target.source
      .within(T.ReturnStatement, fn)
      .some((exit) => routineOf(exit) === fn);
    return (
      !!tail &&
      !returns &&
      depth < MAX_WRAPPERS &&
      endsProcess(target.source, tail, read, depth + 1)
    );
  }
  if (!ENDS_PROCESS.name.test(lastName(call.callee) ?? "")) return false;
  const declared = source.variableOf(call.callee)?.defs[0]?.node;
  return (
    ENDS_PROCESS.module.test(source.moduleOf(call.callee) ?? "") ||
    (declared?.type === T.TSDeclareFunction &&
      declared.returnType?.typeAnnotation.type === T.TSNeverKeyword) ||
    typeText(source, call) === "never"
  );
}

/** Whether some code calls `process.exit()` under no condition, at once or from a timer. */
export function alwaysExits(source: Source, code: Node): boolean {
  return source
    .within(T.CallExpression, code)
    .filter(({ callee }) => ENDS_PROCESS.path.test(dottedName(callee)))
    .some((call) => enclosingBranches(call).every(({ holder }) => !contains(code, holder)));
}
