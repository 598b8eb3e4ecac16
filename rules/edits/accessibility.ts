import { traced } from "../project/definitions";
import {
  type ClassNode,
  type ES,
  type Node,
  T,
  isClass,
  keyName,
  lastName,
  unwrap,
} from "../syntax/ast";
import { boundBy, constructorOf } from "../syntax/declarations";
import type { Source } from "../syntax/source";
import type { Draft } from "./draft";
import { refuse } from "./rewrite";

const MAX_BASES = 8;

/** The accessibility of a member of a class or its bases. Nothing where a base that may have it is unread. */
function accessibilityOf(
  source: Source,
  owner: ClassNode,
  name: string,
  depth = 0,
): string | undefined {
  const member = owner.body.body.find(
    (each) => "key" in each && keyName(each.key, each.computed) === name,
  );
  const injected = constructorOf(owner)?.params.find(
    (param) => param.type === T.TSParameterProperty && lastName(boundBy(param)) === name,
  );
  const found = member ?? injected;
  if (found) return ("accessibility" in found ? found.accessibility : undefined) ?? "public";
  if (!owner.superClass) return "public";
  const base = depth < MAX_BASES ? traced(source, owner.superClass, source.readImport) : undefined;
  return base?.kind === "code" && isClass(base.node)
    ? accessibilityOf(base.source, base.node, name, depth + 1)
    : undefined;
}

function isReadable(source: Source, owner: ClassNode, access: ES.MemberExpression): boolean {
  const name = lastName(access);
  if (access.computed || name === undefined) return true;
  const accessibility = accessibilityOf(source, owner, name);
  if (accessibility === "public") return true;
  if (unwrap(access.object).type === T.ThisExpression) {
    // A function with a `this` parameter reads what is protected, but not on the static side.
    const member = owner.body.body.find(
      ({ range }) => range[0] <= access.range[0] && access.range[1] <= range[1],
    );
    return accessibility !== "private" && !(member && "static" in member && member.static);
  }
  const object = traced(source, access.object, source.readImport);
  const isOther = object !== undefined && !(object.kind === "code" && object.node === owner);
  return isOther || (object === undefined && accessibility === undefined);
}

/** Refuses a condition that reads what only its class may. */
export function checkReadableOutside(
  { source, project }: Draft,
  owner: ClassNode | undefined,
  test: Node,
): void {
  if (!owner) return;
  const hidden =
    source.within(T.PrivateIdentifier, test)[0] ??
    (project.isTypeScript
      ? source.within(T.MemberExpression, test).find((access) => !isReadable(source, owner, access))
          ?.property
      : undefined);
  if (hidden) refuse(`a predicate outside the class cannot read '${source.text(hidden)}'`);
}
