import { type Fact, strong, weak } from "../flow/evidence";
import {
  DEVELOPMENT_MODE,
  DEVELOPMENT_SWITCH,
  LOG_CALL,
  PRODUCTION_MODE,
  PRODUCTION_SWITCH,
  SOMETIMES_STRIPPED_CALL,
  STRIPPED_CALL,
} from "../knowledge/debug-calls";
import { type ES, type Node, T, lastName, rootOf, stringValue, unwrap } from "../syntax/ast";
import { type Atom, type Branch, atomsOf, dominatingBranches } from "../syntax/conditions";
import { dottedName } from "../syntax/names";
import type { Source } from "../syntax/source";

const MAX_ALIASES = 3;

/** Why the arguments of a call may never be evaluated. */
export interface Skip {
  fact: Fact;
  /** The development check, if it is one that skips the call. */
  check?: Branch;
}

function meansDevelopment(source: Source, { subject, truthy }: Atom, depth = 0): boolean {
  if (subject.type === T.BinaryExpression && /^[!=]==?$/.test(subject.operator)) {
    const mode = stringValue(subject.right) ?? stringValue(subject.left) ?? "";
    const isEqual = subject.operator.startsWith("=") === truthy;
    return (isEqual ? DEVELOPMENT_MODE : PRODUCTION_MODE).test(mode);
  }
  const name = dottedName(subject.type === T.CallExpression ? subject.callee : subject);
  if ((truthy ? DEVELOPMENT_SWITCH : PRODUCTION_SWITCH).test(name)) return true;
  const value = depth < MAX_ALIASES ? source.constantValue(subject) : undefined;
  return (
    !!value && atomsOf(value, truthy).some((atom) => meansDevelopment(source, atom, depth + 1))
  );
}

/** The outermost test that lets control reach a node in development alone. */
export function developmentCheckOf(source: Source, node: Node): Branch | undefined {
  return dominatingBranches(node)
    .filter(({ test, outcome }) =>
      atomsOf(test, outcome).some((atom) => meansDevelopment(source, atom)),
    )
    .sort((a, b) => a.holder.range[0] - b.holder.range[0])[0];
}

function isOptional(node: Node): boolean {
  if (node.type === T.CallExpression) return node.optional || isOptional(unwrap(node.callee));
  return node.type === T.MemberExpression && (node.optional || isOptional(unwrap(node.object)));
}

export function skipOf(
  source: Source,
  call: ES.CallExpression,
  isConfigured: (callee: Node) => boolean,
): Skip | undefined {
  const name = dottedName(call.callee);
  const isLog = LOG_CALL.test(lastName(call.callee) ?? "") || isConfigured(call.callee);
  if (!isLog) return undefined;
  const check = developmentCheckOf(source, call);
  if (check) {
    return { fact: strong(`'${source.text(check.test)}' decides whether ${name}() runs`), check };
  }
  const isGlobal = !source.variableOf(rootOf(call.callee));
  if (isConfigured(call.callee) || (isGlobal && STRIPPED_CALL.test(name))) {
    return { fact: strong(`production builds may strip ${name}()`) };
  }
  if (isOptional(call)) return { fact: strong(`'?.' can skip ${name}()`) };
  return isGlobal && SOMETIMES_STRIPPED_CALL.test(name)
    ? { fact: weak(`a build that drops console calls strips ${name}()`) }
    : undefined;
}
