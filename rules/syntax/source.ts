import type { TSESLint } from "@typescript-eslint/utils";
import {
  type ES,
  type Node,
  T,
  firstFrom,
  isFunction,
  isWritten,
  keyName,
  lastName,
  rootOf,
  unwrap,
} from "./ast";
import { groupBy, memoized } from "./collections";
import { NodeIndex } from "./node-index";

export type Variable = TSESLint.Scope.Variable;

const identifiersOf = memoized(
  ({ identifiers, references }: Variable) =>
    new Set<Node>([...identifiers, ...references.map(({ identifier }) => identifier)]),
);

const usesOf = memoized(({ references }: Variable): Node[] =>
  references.filter(({ init }) => !init).map(({ identifier }) => identifier),
);

/** One file as all rules see it: its nodes, and what its names stand for. */
export class Source extends NodeIndex {
  private readonly membersByKey = new Map<string, Map<string, Node[]>>();
  private readonly variables = new Map<Node, Variable | undefined>();
  private readonly keys = new Map<Node, string>();

  constructor(
    code: Readonly<TSESLint.SourceCode>,
    readonly readImport?: ImportReader,
    /** Its absolute path. */
    readonly file = "",
  ) {
    super(code);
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
    const id = unwrap(node);
    if (id.type !== T.Identifier && id.type !== T.JSXIdentifier) return undefined;
    if (!this.variables.has(id)) this.variables.set(id, this.resolve(id));
    return this.variables.get(id);
  }

  private resolve(id: ES.Identifier | ES.JSXIdentifier): Variable | undefined {
    let scope: TSESLint.Scope.Scope | null = this.code.getScope(id);
    for (; scope; scope = scope.upper) {
      const variable = scope.set.get(id.name);
      if (variable?.defs.length && identifiersOf(variable).has(id)) return variable;
    }
    return undefined;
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
      const variable = this.variableOf(value);
      return variable ? usesOf(variable) : [];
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

/** Reads the file of the project that a file imports. */
export type ImportReader = (importer: Source, specifier: string) => Source | undefined;
