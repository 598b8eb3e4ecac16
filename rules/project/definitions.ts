import {
  type ClassNode,
  type ES,
  type FunctionNode,
  type Node,
  T,
  isClass,
  isFunction,
  keyName,
  lastName,
  routineOf,
  statementsIn,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { boundBy, constructorOf, memberNamed } from "../syntax/declarations";
import { type Link, exportsOf, importOf } from "../syntax/exports";
import { type ImportReader, type Source, isReassigned, thisOwner } from "../syntax/source";

export interface Definition {
  source: Source;
  fn: FunctionNode;
}

/** A function, an object literal, a module, or a class or one of its instances. */
interface Value {
  source: Source;
  node: FunctionNode | ES.ObjectExpression | ES.Program | ClassNode;
}

// Enough for a barrel, an instance and a base class or two. It also ends every cycle.
const MAX_STEPS = 60;
const MAX_WRAPPERS = 3;
const PASSES_THROUGH = /^(memoize|once|useCallback|freeze)$/;

/** Follows names through constants, fields, type annotations and imports. */
class Tracer {
  private steps = 0;

  constructor(private readonly read: ImportReader | undefined) {}

  valueOf(source: Source, expression: Node | null | undefined): Value | undefined {
    if (!expression || ++this.steps > MAX_STEPS) return undefined;
    const node = unwrap(expression);
    if (isFunction(node) || isClass(node) || node.type === T.ObjectExpression) {
      return { source, node };
    }
    switch (node.type) {
      case T.Identifier:
        return this.variable(source, node);
      case T.ThisExpression: {
        const owner = thisOwner(node);
        return this.valueOf(source, owner?.type === T.ClassBody ? owner.parent : owner);
      }
      case T.MemberExpression:
        return this.member(this.valueOf(source, node.object), lastName(node));
      case T.NewExpression:
        return this.valueOf(source, node.callee);
      case T.CallExpression: {
        const name = lastName(node.callee) ?? "";
        if (PASSES_THROUGH.test(name)) return this.valueOf(source, node.arguments[0]);
        const specifier = name === "require" && stringValue(node.arguments[0]);
        return specifier
          ? this.linked(source, { specifier, name: undefined })
          : this.resultOf(this.valueOf(source, node.callee));
      }
      default:
        return undefined;
    }
  }

  /** What a hook or a factory returns, where it has one way to. */
  private resultOf(callee: Value | undefined): Value | undefined {
    if (!callee || !isFunction(callee.node) || callee.node.async || callee.node.generator) {
      return undefined;
    }
    const { source, node } = callee;
    if (node.body.type !== T.BlockStatement) return this.valueOf(source, node.body);
    const [only, ...more] = source
      .within(T.ReturnStatement, node.body)
      .filter((exit) => routineOf(exit) === node);
    return more.length === 0 ? this.valueOf(source, only?.argument) : undefined;
  }

  private variable(source: Source, id: ES.Identifier): Value | undefined {
    const link = importOf(source, id);
    if (link) return this.linked(source, link);
    const variable = source.variableOf(id);
    const { node, name } = variable?.defs.at(-1) ?? {};
    if (!variable || name?.type !== T.Identifier) return undefined;
    if (name.typeAnnotation) {
      const declared = this.declared(source, name.typeAnnotation.typeAnnotation);
      if (declared) return declared;
    }
    if (isReassigned(variable)) return undefined;
    if (node?.type !== T.VariableDeclarator) {
      return node && "id" in node && node.id === name ? this.valueOf(source, node) : undefined;
    }
    if (node.id === name) return this.valueOf(source, node.init);
    const { parent } = name;
    return parent.type === T.Property && parent.parent === node.id
      ? this.member(this.valueOf(source, node.init), keyName(parent.key, parent.computed))
      : undefined;
  }

  /** The class that a type names, leaving aside `null` and `undefined`. */
  private declared(source: Source, type: ES.TypeNode | undefined): Value | undefined {
    if (type?.type === T.TSTypeReference) return this.valueOf(source, type.typeName);
    const [only, ...others] = (type?.type === T.TSUnionType ? type.types : []).filter(
      (option) => option.type !== T.TSUndefinedKeyword && option.type !== T.TSNullKeyword,
    );
    return only && others.length === 0 ? this.declared(source, only) : undefined;
  }

  private member(owner: Value | undefined, name: string | undefined): Value | undefined {
    if (!owner || name === undefined || isFunction(owner.node)) return undefined;
    const { source, node } = owner;
    if (node.type === T.Program) return this.exported(source, name);
    const member = memberNamed(isClass(node) ? node.body : node, name);
    if (member?.type === T.PropertyDefinition) {
      const declared = this.declared(source, member.typeAnnotation?.typeAnnotation);
      return declared ?? this.valueOf(source, member.value);
    }
    if (member) {
      return /^[gs]et$/.test(member.kind) ? undefined : this.valueOf(source, member.value);
    }
    if (!isClass(node)) return undefined;
    const injected = constructorOf(node)?.params.find(
      (param) => param.type === T.TSParameterProperty && lastName(boundBy(param)) === name,
    );
    return injected
      ? this.valueOf(source, boundBy(injected))
      : this.member(this.valueOf(source, node.superClass), name);
  }

  private linked(importer: Source, { specifier, name }: Link): Value | undefined {
    const source = ++this.steps > MAX_STEPS ? undefined : this.read?.(importer, specifier);
    if (!source) return undefined;
    const { whole } = exportsOf(source);
    const module = whole ? this.valueOf(source, whole) : { source, node: source.code.ast };
    return name === undefined || (whole && name === "default") ? module : this.member(module, name);
  }

  private exported(source: Source, name: string): Value | undefined {
    const { named, forwarded } = exportsOf(source);
    const found = named.get(name);
    if (found) return "type" in found ? this.valueOf(source, found) : this.linked(source, found);
    for (const specifier of forwarded) {
      const value = this.linked(source, { specifier, name });
      if (value) return value;
    }
    return undefined;
  }
}

/**
 * The function that a callee most likely is, though a subclass may override it. An empty one is
 * there to be replaced. Without a reader, the search ends at the file's imports.
 */
export function definitionOf(
  source: Source,
  callee: Node,
  read?: ImportReader,
): Definition | undefined {
  const found = new Tracer(read).valueOf(source, callee);
  return found && isFunction(found.node) && statementsIn(found.node.body).length > 0
    ? { source: found.source, fn: found.node }
    : undefined;
}

/** Whether a function, or one that it calls, catches. One that merely does nothing risky may be a stub. */
export function handlesFailures(
  { source, fn }: Definition,
  read: ImportReader,
  depth = 0,
): boolean {
  if (/\b(catch|allSettled)\b/.test(source.text(fn))) return true;
  return (
    depth < MAX_WRAPPERS &&
    source.within(T.CallExpression, fn).some(({ callee }) => {
      const inner = definitionOf(source, callee, read);
      return inner !== undefined && handlesFailures(inner, read, depth + 1);
    })
  );
}
