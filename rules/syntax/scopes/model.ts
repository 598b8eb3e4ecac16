// The part of typescript-eslint's scope manager that the rules use, with the same names and answers.
import { type ES, type Node, T } from "../ast";
import { lazy, pushTo } from "../collections";

export type Name = ES.Identifier | ES.JSXIdentifier;

/** What a name can stand for, or is asked to, as bits. */
export const VALUE = 1;
export const TYPE = 2;
/** The `a` of the type `a.B`. */
export const NAMESPACE = 4;

const MEANINGS = {
  CatchClause: VALUE,
  ClassName: VALUE | TYPE,
  FunctionName: VALUE,
  ImportBinding: VALUE | TYPE | NAMESPACE,
  Parameter: VALUE,
  TSEnumMemberName: VALUE | TYPE,
  TSEnumName: VALUE | TYPE | NAMESPACE,
  TSModuleName: VALUE | TYPE | NAMESPACE,
  Type: TYPE,
  Variable: VALUE,
};

export type DefinitionType = keyof typeof MEANINGS;

export interface Definition {
  type: DefinitionType;
  name: ES.Identifier | ES.StringLiteral;
  node: Node;
  parent: Node | null;
  isVariableDefinition: boolean;
}

export class Variable {
  readonly defs: Definition[] = [];
  readonly identifiers: ES.Identifier[] = [];
  readonly references: Reference[] = [];
  meanings = 0;

  constructor(
    readonly name: string,
    readonly scope: Scope,
  ) {}
}

export class Reference {
  resolved: Variable | null = null;

  /** Only a write has `init`. Its `writeExpr` is `null` in an update. */
  constructor(
    readonly identifier: Name,
    readonly from: Scope,
    readonly meaning: number,
    readonly writeExpr?: Node | null,
    readonly init?: boolean,
  ) {}

  isWrite(): boolean {
    return this.init !== undefined;
  }
}

const HOLDS_VARS = /^(class-field-initializer|class-static-block|function|global|module|tsModule)$/;
const NO_VARIABLES = new Map<string, Variable>();

export class Scope {
  /** Most scopes declare nothing, and share one empty map. */
  set = NO_VARIABLES;
  readonly references: Reference[] = [];
  readonly variableScope: Scope;

  constructor(
    readonly type: string,
    readonly block: Node,
    readonly upper: Scope | null,
  ) {
    this.variableScope = upper && !HOLDS_VARS.test(type) ? upper.variableScope : this;
  }

  get variables(): Variable[] {
    return [...this.set.values()];
  }

  variableNamed(name: string): Variable {
    if (this.set === NO_VARIABLES) this.set = new Map();
    const variable = this.set.get(name) ?? new Variable(name, this);
    this.set.set(name, variable);
    return variable;
  }
}

function answers(variable: Variable, { identifier, meaning }: Reference): boolean {
  const { defs, meanings, scope } = variable;
  if (defs.length > 0 && !(meanings & meaning)) return false;
  if (scope.type !== "function") return true;
  // A parameter list does not see what the body declares.
  const bodyStart = (scope.block as { body: Node | null }).body?.range[0] ?? -1;
  return identifier.range[0] >= bodyStart || defs.some(({ name }) => name.range[0] < bodyStart);
}

export class Scopes {
  readonly scopes: Scope[] = [];
  private readonly innermost = new Map<Node, Scope>();
  private readonly references: Reference[] = [];
  private readonly definitions: [Variable, Definition][] = [];
  private readonly byDeclaration = lazy(() => {
    const variables = new Map<Node | null, Variable[]>();
    for (const [variable, { node, parent }] of this.definitions) {
      pushTo(variables, node, variable);
      pushTo(variables, parent, variable);
    }
    return variables;
  });

  open(type: string, block: Node, upper: Scope | null): Scope {
    const scope = new Scope(type, block, upper);
    this.scopes.push(scope);
    this.innermost.set(block, scope);
    return scope;
  }

  define(
    scope: Scope,
    type: DefinitionType,
    name: Definition["name"],
    node: Node,
    parent: Node | null = null,
  ): void {
    const variable = scope.variableNamed(name.type === T.Identifier ? name.name : name.value);
    const definition = { type, name, node, parent, isVariableDefinition: type !== "Type" };
    variable.defs.push(definition);
    variable.meanings |= MEANINGS[type];
    if (name.type === T.Identifier) variable.identifiers.push(name);
    this.definitions.push([variable, definition]);
  }

  refer(reference: Reference): void {
    reference.from.references.push(reference);
    this.references.push(reference);
  }

  /** Ties each use to its variable, once all are declared. */
  resolve(): void {
    for (const reference of this.references) {
      const { name } = reference.identifier;
      for (let scope: Scope | null = reference.from; scope; scope = scope.upper) {
        const variable = scope.set.get(name);
        if (!variable || !answers(variable, reference)) continue;
        reference.resolved = variable;
        variable.references.push(reference);
        break;
      }
    }
  }

  acquire(node: Node, inner = false): Scope | null {
    let scope = this.innermost.get(node) ?? null;
    while (!inner && scope?.upper?.block === node) scope = scope.upper;
    return scope;
  }

  getDeclaredVariables(node: Node): Variable[] {
    return [...new Set(this.byDeclaration().get(node))];
  }
}
