import {
  type ES,
  type Node,
  T,
  isClass,
  isFunction,
  isNullish,
  keyName,
  lastName,
  stringValue,
  unwrap,
} from "../syntax/ast";
import { boundBy, returnedBy } from "../syntax/declarations";
import { type Link, exportsOf, importOf } from "../syntax/exports";
import { type ImportReader, type Source, type Variable, thisOwner } from "../syntax/source";
import { wordsOf } from "../syntax/names";
import { declaredValue } from "./declared-types";
import { libraryResult, storeReader } from "./library-values";
import { memberValue } from "./members";
import { resolveModule } from "./modules";
import {
  type Foreign,
  type Term,
  type Tracing,
  type Value,
  agreed,
  argumentFor,
  argumentsOf,
  isForeign,
  termAt,
  weakRefTo,
} from "./values";

// Enough for a few barrels, factories and base classes. It also ends every cycle.
const MAX_STEPS = 400;
const PROJECT_SPECIFIER = /^([.~#/]|@\/)/;

/** Follows one expression through variables, fields, calls, type annotations and imports. */
export class Tracer implements Tracing {
  /** The answer may be another once the arguments for these are known. */
  readonly parametersMet: Node[] = [];
  /** A file of the project at which the search ended, for want of a reader. */
  unread: Foreign | undefined;
  private steps = 0;

  constructor(private readonly read: ImportReader | undefined) {}

  /** A function, class, object, module or type as a term; or else where the value comes from. */
  valueOf(value: Value | undefined): Value | undefined {
    if (value?.kind !== "code") return value;
    if (++this.steps > MAX_STEPS) return undefined;
    const node = unwrap(value.node);
    const cast = value.node.type === T.TSAsExpression ? value.node.typeAnnotation : undefined;
    return this.evaluate({ ...value, node }) ?? (cast && this.at(value, cast));
  }

  at(place: Term, node: Node | null | undefined): Value | undefined {
    return node ? this.valueOf({ ...place, node }) : undefined;
  }

  member(owner: Value | undefined, name: string | undefined): Value | undefined {
    if (!owner || name === undefined || ++this.steps > MAX_STEPS) return undefined;
    switch (owner.kind) {
      case "code":
        return owner.node.type === T.Program
          ? this.exported(owner.source, name)
          : memberValue(this, owner, name);
      case "box":
        return name === owner.property ? owner.content : undefined;
      case "store":
        return name === owner.property ? owner : this.member(owner.content, name);
      case "given": {
        const declared = this.member(owner.declared, name);
        return { ...owner, names: [...owner.names, name], declared };
      }
      default:
        return { ...owner, names: [...owner.names, name] };
    }
  }

  /** What a call returns, or what its promise gives, where all its ways agree. */
  resultOf(callee: Value | undefined, args: readonly Value[] = []): Value | undefined {
    if (callee?.kind === "given") return this.resultOf(callee.declared, args);
    if (callee?.kind === "store") {
      const { content } = callee;
      const selector = this.valueOf(args[0]);
      return selector && content ? this.resultOf(selector, [content]) : content;
    }
    // What a method of a built-in returns, as a map's `get` does, can be anything.
    if (isForeign(callee)) {
      return callee.kind === "global" && callee.names.length > 1 ? undefined : callee;
    }
    if (callee?.kind !== "code") return undefined;
    const { node } = callee;
    const declared = (): Value | undefined =>
      "returnType" in node ? this.at(callee, node.returnType?.typeAnnotation) : undefined;
    if (!isFunction(node) || node.generator) return declared();
    const inside = { ...callee, frame: { fn: node, args, outer: callee.frame } };
    return this.oneOf(inside, returnedBy(callee.source, node)) ?? declared();
  }

  oneOf(place: Term, nodes: readonly Node[]): Value | undefined {
    const real = nodes.filter((node) => !isNullish(unwrap(node)));
    return agreed(real.map((node) => this.at(place, node)));
  }

  /** Code says more than a type does, and a type more than a value of unknown origin. */
  best(held: Value | undefined, declared: () => Value | undefined): Value | undefined {
    if (held && held.kind !== "given" && held.kind !== "global") return held;
    const type = declared();
    if (held?.kind !== "given") return held ?? type;
    return type ? { ...held, declared: type } : held;
  }

  private evaluate(term: Term): Value | undefined {
    const { node } = term;
    if (isFunction(node) || isClass(node)) return term;
    switch (node.type) {
      case T.ObjectExpression:
      case T.ArrayExpression:
      case T.Program:
        return term;
      case T.Identifier:
      case T.JSXIdentifier:
        return this.variable(term, node);
      case T.ThisExpression:
      case T.Super: {
        const owner = thisOwner(node);
        if (owner?.type !== T.ClassBody) return this.at(term, owner);
        return this.at(term, node.type === T.Super ? owner.parent.superClass : owner.parent);
      }
      case T.MemberExpression:
        return this.member(this.at(term, node.object), lastName(node));
      case T.AwaitExpression:
        return this.at(term, node.argument);
      case T.NewExpression:
        if (lastName(node.callee) !== "WeakRef") return this.at(term, node.callee);
        return weakRefTo(this.at(term, node.arguments[0]));
      case T.AssignmentExpression:
        return this.at(term, node.right);
      case T.ConditionalExpression:
        return this.oneOf(term, [node.consequent, node.alternate]);
      case T.LogicalExpression:
        if (node.operator === "&&") return this.at(term, node.right);
        // `globalThis.pool ?? new Pool()`
        return this.best(this.at(term, node.left), () => this.at(term, node.right));
      case T.ImportExpression:
        return this.loaded(term.source, node.source);
      case T.CallExpression:
        return this.called(term, node);
      default:
        return declaredValue(this, term);
    }
  }

  private called(term: Term, call: ES.CallExpression): Value | undefined {
    const [first] = call.arguments;
    if (first && lastName(call.callee) === "require") return this.loaded(term.source, first);
    const callee = this.at(term, call.callee);
    const isOwn = callee?.kind === "code" && isFunction(callee.node);
    return (
      (isOwn ? undefined : libraryResult(this, term, call, callee)) ??
      this.resultOf(callee, argumentsOf(term, call))
    );
  }

  private variable(term: Term, id: ES.Identifier | ES.JSXIdentifier): Value | undefined {
    const link = importOf(term.source, id);
    if (link) return this.linked(term.source, link);
    const variable = term.source.variableOf(id);
    if (!variable) return { kind: "global", module: "", names: [id.name] };
    // A type and a value can share a name, and overloads come before their implementation.
    const { node, name } =
      variable.defs.findLast((definition) => definition.isVariableDefinition) ??
      variable.defs[0] ??
      {};
    if (!node || name?.type !== T.Identifier) return undefined;
    const writes = variable.references.filter((use) => use.isWrite() && !use.init);
    if (node.type !== T.VariableDeclarator && "id" in node && node.id === name) {
      return writes.length > 0 ? undefined : this.at(term, node);
    }
    const declared = (): Value | undefined => this.at(term, name.typeAnnotation?.typeAnnotation);
    return this.best(
      writes.length > 0 ? this.assigned(term, variable) : this.bound(term, name),
      declared,
    );
  }

  private assigned(term: Term, { defs, references }: Variable): Value | undefined {
    const writes = references.filter((use) => use.isWrite());
    const values = writes.flatMap(({ identifier: { parent }, writeExpr }) =>
      writeExpr && (parent.type === T.AssignmentExpression || parent.type === T.VariableDeclarator)
        ? [writeExpr]
        : [],
    );
    const isPlain = defs[0]?.node.type === T.VariableDeclarator && values.length === writes.length;
    return isPlain ? this.oneOf(term, values) : undefined;
  }

  /** What a name or a pattern in a declaration or a parameter list receives. */
  bound(term: Term, target: Node): Value | undefined {
    const { parent } = target;
    switch (parent?.type) {
      case T.VariableDeclarator:
        return this.at(term, parent.init);
      case T.AssignmentPattern:
      case T.TSParameterProperty:
        return this.bound(term, parent);
      case T.Property: {
        const pattern = parent.parent as ES.ObjectPattern;
        const whole = this.best(this.bound(term, pattern), () =>
          this.at(term, pattern.typeAnnotation?.typeAnnotation),
        );
        return this.member(whole, keyName(parent.key, parent.computed));
      }
      case T.ArrayPattern: {
        const list = this.bound(term, parent);
        const index = parent.elements.findIndex((item) => item === target);
        if (list?.kind !== "code") return this.member(list, String(index));
        return list.node.type === T.ArrayExpression
          ? this.at(list, list.node.elements[index])
          : undefined;
      }
      default:
        return isFunction(parent) ? this.parameter(term, target) : undefined;
    }
  }

  private parameter(term: Term, parameter: Node): Value | undefined {
    const reader = storeReader(this, term, parameter);
    if (reader) return reader;
    const argument = argumentFor(term, parameter);
    if (argument === "absent") return undefined;
    if (argument) return this.valueOf(argument);
    this.parametersMet.push(parameter);
    const { source } = term;
    return { kind: "given", source, parameter: boundBy(parameter), names: [], declared: undefined };
  }

  private loaded(source: Source, name: Node): Value | undefined {
    const specifier = stringValue(name);
    return specifier ? this.linked(source, { specifier, name: undefined }) : undefined;
  }

  private linked(importer: Source, { specifier, name }: Link): Value | undefined {
    if (++this.steps > MAX_STEPS) return undefined;
    const source = this.read?.(importer, specifier);
    if (!source) {
      const names = name === undefined || name === "default" ? [] : [name];
      if (!this.read && resolveModule(importer.file, specifier)) {
        return (this.unread = { kind: "unread", module: specifier, names });
      }
      const module = specifier.replace(/^node:/, "");
      return PROJECT_SPECIFIER.test(specifier) ? undefined : { kind: "package", module, names };
    }
    const module = this.valueOf(termAt(source, exportsOf(source).whole ?? source.code.ast));
    const isWhole = name === undefined || (name === "default" && exportsOf(source).whole);
    return isWhole ? module : this.member(module, name);
  }

  private exported(source: Source, name: string): Value | undefined {
    const found = this.exporterOf(source, name, new Set());
    if (!found) return undefined;
    const [exporter, value] = found;
    return "type" in value ? this.valueOf(termAt(exporter, value)) : this.linked(exporter, value);
  }

  /** Searches `export *` too. A package among those is the last resort, as any name may be its own. */
  private exporterOf(
    source: Source,
    name: string,
    seen: Set<Source>,
  ): [Source, Node | Link] | undefined {
    const { named, forwarded } = exportsOf(source);
    const own = named.get(name);
    if (own || seen.has(source)) return own && [source, own];
    seen.add(source);
    const outside: string[] = [];
    for (const specifier of likeliestFirst(forwarded, name)) {
      const inner = this.read?.(source, specifier);
      const found = inner && this.exporterOf(inner, name, seen);
      if (found) return found;
      if (!inner && !PROJECT_SPECIFIER.test(specifier)) outside.push(specifier);
    }
    const [specifier] = outside;
    return specifier && seen.size === 1 ? [source, { specifier, name }] : undefined;
  }
}

/** A barrel can list hundreds of files, and each costs a parse. One named like the export comes first. */
function likeliestFirst(specifiers: readonly string[], name: string): string[] {
  const words = wordsOf(name);
  const likeness = (specifier: string): number =>
    wordsOf(specifier).filter((word) => words.includes(word)).length;
  return specifiers.toSorted((a, b) => likeness(b) - likeness(a));
}
