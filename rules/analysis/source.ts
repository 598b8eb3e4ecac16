import type { TSESLint } from "@typescript-eslint/utils";
import {
  type ES,
  type Node,
  T,
  contains,
  firstFrom,
  isFunction,
  isWritten,
  keyName,
  lastName,
  rootOf,
  unwrap,
} from "./ast";
import { groupBy, memoized, pushTo } from "./collections";

export type Variable = TSESLint.Scope.Variable;
type Child = Node | null | undefined;
type NodeOf<Type extends T> = Extract<Node, { type: Type }>;

const sources = new WeakMap<object, Source>();

/** One file, indexed once for all rules. */
export class Source {
  private readonly nodesByType = new Map<string, Node[]>();
  private membersByName: Map<string, ES.MemberExpression[]> | undefined;
  private readonly membersByKey = new Map<string, Map<string, Node[]>>();
  private readonly variables = new Map<Node, Variable>();
  private readonly keys = new Map<Node, string>();

  static of(code: Readonly<TSESLint.SourceCode>): Source {
    const source = sources.get(code) ?? new Source(code);
    sources.set(code, source);
    return source;
  }

  private constructor(readonly code: Readonly<TSESLint.SourceCode>) {
    this.index(code.ast);
    for (const scope of code.scopeManager?.scopes ?? []) {
      for (const variable of scope.variables) {
        if (variable.defs.length === 0) continue;
        for (const id of variable.identifiers) this.variables.set(id, variable);
        for (const { identifier } of variable.references) this.variables.set(identifier, variable);
      }
    }
  }

  private index(node: Node): void {
    pushTo(this.nodesByType, node.type, node);

    // This visits every node of every file, so it does without the list that `children` makes.
    for (const key of this.code.visitorKeys[node.type] ?? []) {
      const value = node[key as keyof Node] as Child | Child[];
      if (Array.isArray(value)) {
        for (const child of value) if (child) this.index(child);
      } else if (value) {
        this.index(value);
      }
    }
  }

  children(node: Node): Node[] {
    const found: Node[] = [];
    for (const key of this.code.visitorKeys[node.type] ?? []) {
      const value = node[key as keyof Node] as Child | Child[];
      if (!Array.isArray(value)) {
        if (value) found.push(value);
      } else {
        for (const child of value) if (child) found.push(child);
      }
    }
    return found;
  }

  /** Every node of a type in the file, outermost and earliest first. */
  all<Type extends T>(type: Type): NodeOf<Type>[] {
    return (this.nodesByType.get(type) ?? []) as NodeOf<Type>[];
  }

  within<Type extends T>(type: Type, outer: Node): NodeOf<Type>[] {
    return sliceWithin(this.all(type), outer);
  }

  membersNamed(name: string): ES.MemberExpression[] {
    this.membersByName ??= groupBy(
      this.all(T.MemberExpression),
      (member) => lastName(member) ?? "",
    );
    return this.membersByName.get(name) ?? [];
  }

  /** The first match under a node, leaving out nested functions. */
  find(node: Node, matches: (node: Node) => boolean): Node | undefined {
    if (matches(node)) return node;
    if (isFunction(node)) return undefined;
    for (const child of this.children(node)) {
      const found = this.find(child, matches);
      if (found) return found;
    }
    return undefined;
  }

  text(node: Node): string {
    return this.code.text.slice(...node.range);
  }

  /** The variable that an identifier names, if this file declares it. */
  variableOf(node: Node): Variable | undefined {
    return this.variables.get(unwrap(node));
  }

  /** What a variable that is never reassigned was initialised with. */
  constantValue(node: Node): Node | undefined {
    const variable = this.variableOf(node);
    const declarator = variable?.defs[0]?.node;
    if (!variable || declarator?.type !== T.VariableDeclarator) return undefined;
    return declarator.id.type === T.Identifier && declarator.init && !isReassigned(variable)
      ? unwrap(declarator.init)
      : undefined;
  }

  /** The module from which the root of an expression is imported or required. */
  moduleOf(node: Node): string | undefined {
    const root = rootOf(node);
    const definition = this.variableOf(root)?.defs[0];
    if (definition?.parent?.type === T.ImportDeclaration) return definition.parent.source.value;
    const value =
      definition?.node.type === T.VariableDeclarator && definition.node.init
        ? rootOf(definition.node.init)
        : root;
    if (value.type !== T.CallExpression || lastName(value.callee) !== "require") return undefined;
    return value.arguments[0] && keyName(value.arguments[0], true);
  }

  /** Equal for two expressions that name the same thing, whatever their casts and layout. */
  keyOf(node: Node): string {
    const key = this.keys.get(node) ?? this.computeKey(unwrap(node));
    this.keys.set(node, key);
    return key;
  }

  private computeKey(node: Node): string {
    switch (node.type) {
      case T.Identifier: {
        const value = this.constantValue(node);
        if (value?.type === T.ThisExpression) return this.keyOf(value);
        return `${node.name}@${String(this.variableOf(node)?.identifiers[0]?.range[0] ?? "")}`;
      }
      case T.ThisExpression:
        return `this@${String(thisOwner(node)?.range[0] ?? "")}`;
      case T.MemberExpression:
        return `${this.keyOf(node.object)}.${lastName(node) ?? `[${this.keyOf(node.property)}]`}`;
      case T.CallExpression:
        return `${this.keyOf(node.callee)}(${node.arguments.map((a) => this.keyOf(a)).join()})`;
      case T.Literal:
        return typeof node.value === "string" ? JSON.stringify(node.value) : node.raw;
      default:
        return this.text(node).replace(/\s+/g, " ");
    }
  }

  /** Every place where a variable or a property path occurs, apart from its declaration. */
  occurrences(path: Node): Node[] {
    const value = unwrap(path);
    if (value.type === T.Identifier) {
      const references = this.variableOf(value)?.references ?? [];
      return references.filter(({ init }) => !init).map(({ identifier }) => identifier);
    }
    if (value.type !== T.MemberExpression || rootOf(value).type === T.CallExpression) return [];
    const name = lastName(value) ?? "";
    const byKey =
      this.membersByKey.get(name) ??
      groupBy(this.membersNamed(name), (member) => this.keyOf(member));
    this.membersByKey.set(name, byKey);
    return byKey.get(this.keyOf(value)) ?? [];
  }

  /** Whether any part of a path is assigned between two offsets. */
  isWrittenBetween(path: Node, from: number, to: number): boolean {
    const value = unwrap(path);
    const uses = this.occurrences(value);
    return (
      uses.slice(firstFrom(uses, from), firstFrom(uses, to)).some(isWritten) ||
      (value.type === T.MemberExpression &&
        (this.isWrittenBetween(value.object, from, to) ||
          (value.computed && this.isWrittenBetween(value.property, from, to))))
    );
  }
}

function sliceWithin<Item extends Node>(ordered: readonly Item[], outer: Node): Item[] {
  return ordered
    .slice(firstFrom(ordered, outer.range[0]), firstFrom(ordered, outer.range[1]))
    .filter((node) => contains(outer, node));
}

export const isReassigned = memoized((variable: Variable) =>
  variable.references.some((reference) => reference.isWrite() && !reference.init),
);

/** The class body or object literal whose members `this` reaches at a node. */
export function thisOwner(node: Node): ES.ClassBody | ES.ObjectExpression | undefined {
  for (let current = node.parent; current; current = current.parent) {
    if (current.type === T.ClassBody) return current;
    if (current.type === T.FunctionDeclaration) return undefined;
    if (current.type === T.FunctionExpression) {
      const holder = current.parent.parent;
      return holder?.type === T.ClassBody || holder?.type === T.ObjectExpression
        ? holder
        : undefined;
    }
  }
  return undefined;
}
