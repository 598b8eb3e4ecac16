// The third fact: what it costs if a start is left behind.
import { type Fact, strong, weak } from "../flow/evidence";
import { isTestCode } from "../flow/stakes";
import { ROOT_COMPONENT, SINGLETON_GETTER, SINGLE_EVENT } from "../knowledge/lifetimes";
import {
  T,
  contains,
  functionName,
  keyName,
  lastName,
  routineOf,
  stringValue,
} from "../syntax/ast";
import { dominatingBranches } from "../syntax/conditions";
import { isReassigned } from "../syntax/source";
import type { Lifetime } from "./lifetime";
import type { Start } from "./starts";

function isOneOfAKind({ source, node }: Lifetime): boolean {
  if (node.type !== T.ClassBody) {
    return ROOT_COMPONENT.test(
      functionName(node) ?? /([^\\/]*)\.(vue|svelte)$/.exec(source.file)?.[1] ?? "",
    );
  }
  const { id } = node.parent;
  return (
    ROOT_COMPONENT.test(id?.name ?? "") ||
    node.body.some(
      (member) =>
        "key" in member &&
        member.static &&
        SINGLETON_GETTER.test(keyName(member.key, member.computed) ?? ""),
    ) ||
    source
      .all(T.NewExpression)
      .some(
        (made) =>
          lastName(made.callee) === id?.name &&
          routineOf(made).type === T.Program &&
          !contains(node, made) &&
          made.parent.type !== T.ExpressionStatement,
      )
  );
}

/** Whether a variable outside the owner lets only the first of its kind get to a start. */
function isDoneOnce(lifetime: Lifetime, { call }: Start): boolean {
  const { source } = lifetime;
  return dominatingBranches(call).some(({ test }) =>
    source.within(T.Identifier, test).some((id) => {
      const variable = source.variableOf(id);
      return variable !== undefined && isReassigned(variable) && !lifetime.declares(id);
    }),
  );
}

export function stakesOf(lifetime: Lifetime, start: Start): Fact {
  if (isTestCode(lifetime.source, start.call)) return weak("it is in a test");
  if (SINGLE_EVENT.test(stringValue(start.event) ?? "")) return weak("the event comes only once");
  // An emitter that has no such listener throws, so one is often left on purpose.
  if (
    stringValue(start.event) === "error" &&
    start.stop !== "removeEventListener" &&
    lifetime.owner.kind === "closure"
  ) {
    return weak("it may be there to swallow late errors");
  }
  if (isDoneOnce(lifetime, start)) return weak("it is started once for all");
  return isOneOfAKind(lifetime)
    ? weak("its owner may last as long as the program")
    : strong("each owner leaves one more behind");
}
