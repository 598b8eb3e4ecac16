// Whether what is listened to outlives the listener's owner.
import {
  DERIVES_STREAM,
  ENDLESS_STREAM,
  GIVES_DEPENDENCY,
  GLOBAL_OBJECT,
  INJECTS,
  LEADS_TO_GLOBAL,
  MAKES_OWN_VALUE,
  PER_COMPONENT,
  PROPS,
  SINGLETON_GETTER,
  STREAM_OF,
  SUBJECT,
  VIEW_PART,
  WRAPS_ARGUMENTS,
} from "../knowledge/lifetimes";
import { definitionOf } from "../project/definitions";
import { assignedTo } from "../project/members";
import {
  type ES,
  type Node,
  T,
  isFunction,
  isNullish,
  lastName,
  receiverOf,
  unwrap,
  unwrapAwait,
} from "../syntax/ast";
import {
  boundBy,
  constructorOf,
  memberNamed,
  mentionsOf,
  returnedBy,
} from "../syntax/declarations";
import { type Source, thisOwner } from "../syntax/source";
import type { Lifetime } from "./lifetime";
import { pathOf } from "./paths";
import { isBounded } from "./starts";

/** From the longest-lived down: the platform's, a module's, handed to the owner, and made by it. */
const STANDINGS = ["global", "shared", "given", "unknown", "own"] as const;
export type Standing = (typeof STANDINGS)[number];

const MAX_DEPTH = 8;

/** Whether a method gives out a subject that its object keeps, as opposed to a request. */
function givesSubject(source: Source, call: ES.CallExpression): boolean {
  const found = definitionOf(source, call.callee, source.readImport);
  const results = found ? returnedBy(found.source, found.fn) : [];
  return (
    !!found &&
    results.length > 0 &&
    results.every((result) => {
      let stream: Node | undefined = unwrap(result);
      if (isBounded(found.source, stream)) return false;
      while (
        stream?.type === T.CallExpression &&
        DERIVES_STREAM.test(lastName(stream.callee) ?? "")
      ) {
        stream = receiverOf(stream);
      }
      const owner = stream && thisOwner(stream);
      const value = stream && owner && memberNamed(owner, lastName(stream) ?? "")?.value;
      return value?.type === T.NewExpression && SUBJECT.test(lastName(value.callee) ?? "");
    })
  );
}

class Judge {
  private readonly source: Source;

  constructor(
    private readonly lifetime: Lifetime,
    private readonly isStream: boolean,
  ) {
    this.source = lifetime.source;
  }

  of(expression: Node, depth: number): Standing {
    const node = unwrapAwait(expression);
    if (depth > MAX_DEPTH) return "unknown";
    switch (node.type) {
      case T.ThisExpression:
      case T.NewExpression:
      case T.ObjectExpression:
        return "own";
      case T.Identifier:
        return this.ofVariable(node, depth + 1);
      case T.MemberExpression:
        return this.ofProperty(node, depth + 1);
      case T.CallExpression:
        return this.ofResult(node, depth + 1);
      case T.LogicalExpression:
        return this.longest(
          node.operator === "&&" ? [node.right] : [node.left, node.right],
          depth + 1,
        );
      case T.ConditionalExpression:
        return this.longest([node.consequent, node.alternate], depth + 1);
      case T.ArrayExpression:
        return this.longest(
          node.elements.flatMap((element) => element ?? []),
          depth + 1,
        );
      default:
        return "unknown";
    }
  }

  private longest(values: Node[], depth: number): Standing {
    const found = values.filter((value) => !isNullish(value)).map((value) => this.of(value, depth));
    // What is sometimes made here and sometimes given may be either.
    if (found.includes("own") && !this.isStream && !found.includes("global")) return "own";
    return STANDINGS.find((standing) => found.includes(standing)) ?? "unknown";
  }

  private ofVariable(id: ES.Identifier, depth: number): Standing {
    const { lifetime, source } = this;
    const variable = source.variableOf(id);
    const [definition] = variable?.defs ?? [];
    if (!variable || !definition) return GLOBAL_OBJECT.test(id.name) ? "global" : "shared";
    if (isFunction(definition.node) && definition.node.id !== definition.name) {
      const type =
        definition.name.type === T.Identifier ? definition.name.typeAnnotation : undefined;
      if (type && PER_COMPONENT.test(source.text(type.typeAnnotation).replace(/<.*/s, ""))) {
        return "own";
      }
      const fn = definition.node;
      const isHelper =
        fn.parent.type === T.MethodDefinition &&
        mentionsOf(source, fn).some((use) => pathOf(source, use).startsWith("this."));
      const isHandedIn = !isHelper && lifetime.owners.some(({ setUps }) => setUps.includes(fn));
      return isHandedIn || !lifetime.declares(id) ? "given" : "unknown";
    }
    if (variable.scope.variableScope.block.type === T.Program && !lifetime.declares(id)) {
      return "shared";
    }
    if (definition.parent?.parent.type === T.ExportNamedDeclaration) return "given";
    return this.longest(
      variable.references.flatMap(({ writeExpr }) => writeExpr ?? []),
      depth,
    );
  }

  private ofProperty(access: ES.MemberExpression, depth: number): Standing {
    const name = lastName(access) ?? "";
    if (LEADS_TO_GLOBAL.test(name)) return "global";
    if (VIEW_PART.test(name)) return "own";
    if (pathOf(this.source, access.object) !== "this") return this.of(access.object, depth);
    if (PROPS.test(name)) return "given";
    const owner = thisOwner(access);
    if (!owner) return "unknown";
    const member = memberNamed(owner, name);
    const decorators = member?.type === T.PropertyDefinition ? member.decorators : [];
    if (
      decorators.some(({ expression }) =>
        INJECTS.test(lastName("callee" in expression ? expression.callee : expression) ?? ""),
      )
    ) {
      return "given";
    }
    const params = (owner.type === T.ClassBody && constructorOf(owner.parent)?.params) || [];
    const injected = params
      .filter(({ type }) => type === T.TSParameterProperty)
      .map(boundBy)
      .filter((param) => lastName(param) === name);
    return this.longest(
      [
        ...injected,
        ...(member?.value ? [member.value] : []),
        ...assignedTo(this.source, owner, name),
      ],
      depth,
    );
  }

  private ofResult(call: ES.CallExpression, depth: number): Standing {
    const name = lastName(call.callee) ?? "";
    const receiver = receiverOf(call);
    const [first] = call.arguments;
    if (LEADS_TO_GLOBAL.test(name) || (!receiver && ENDLESS_STREAM.test(name))) return "global";
    if (!receiver && name === STREAM_OF.time && call.arguments.length > 1) return "global";
    if (SINGLETON_GETTER.test(name)) return "shared";
    if (GIVES_DEPENDENCY.test(name)) {
      return first && PER_COMPONENT.test(lastName(first) ?? "") ? "own" : "given";
    }
    if (MAKES_OWN_VALUE.test(name)) return "own";
    if (WRAPS_ARGUMENTS.test(name)) {
      return this.longest(name === STREAM_OF.events && first ? [first] : call.arguments, depth);
    }
    if (!receiver || !this.isStream) return "unknown";
    const standing = this.of(receiver, depth);
    if (DERIVES_STREAM.test(name) || standing === "own") return standing;
    return standing !== "unknown" && givesSubject(this.source, call) ? standing : "unknown";
  }
}

export function standingOf(
  lifetime: Lifetime,
  target: Node | undefined,
  isStream: boolean,
): Standing {
  return target ? new Judge(lifetime, isStream).of(target, 0) : "global";
}
