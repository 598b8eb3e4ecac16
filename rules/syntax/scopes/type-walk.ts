import type { TSESLint } from "@typescript-eslint/utils";
import { type ES, type Node, T } from "../ast";
import { eachChild } from "../node-index";
import { NAMESPACE, type Name, Reference, type Scope, Scopes, TYPE, VALUE } from "./model";

export type Part = Node | null | undefined;
type Signature = Node & Pick<ES.TSFunctionType, "typeParameters" | "params" | "returnType">;

/** Is given each name that a pattern binds, with the default values on the way to it. */
export type Binder = (name: ES.Identifier, defaults: readonly Node[]) => void;

const NONE: readonly Node[] = [];

export function leftmost(name: Node): Node {
  return name.type === T.TSQualifiedName ? leftmost(name.left) : name;
}

/** Notes what types and patterns declare and use. */
export abstract class TypeWalk {
  readonly scopes = new Scopes();
  protected scope: Scope;

  constructor(
    program: ES.Program,
    protected readonly keys: TSESLint.SourceCode.VisitorKeys,
  ) {
    this.scope = this.scopes.open("global", program, null);
  }

  protected abstract readonly value: (node: Part) => void;

  /** Returns the scope to go back to. */
  protected enter(type: string, block: Node): Scope {
    const outer = this.scope;
    this.scope = this.scopes.open(type, block, outer);
    return outer;
  }

  protected read(name: Name, meaning: number): void {
    this.scopes.refer(new Reference(name, this.scope, meaning));
  }

  /** `evaluated` is given the expressions that stand in the pattern. */
  protected pattern(node: Part, bind: Binder, evaluated: Node[], defaults = NONE): void {
    switch (node?.type) {
      case undefined:
      case T.Decorator:
      case T.TSTypeAnnotation:
        break;
      case T.Identifier:
        bind(node, defaults);
        break;
      case T.AssignmentPattern:
        this.pattern(node.left, bind, evaluated, [...defaults, node.right]);
        evaluated.push(node.right);
        break;
      case T.MemberExpression:
        if (node.computed) evaluated.push(node.property);
        evaluated.push(node.object);
        break;
      case T.Property:
        if (node.computed) evaluated.push(node.key);
        this.pattern(node.value, bind, evaluated, defaults);
        break;
      default:
        eachChild(node as Node, this.keys, (child) => {
          this.pattern(child, bind, evaluated, defaults);
        });
    }
  }

  protected readonly type = (node: Part): void => {
    if (!node) return;
    const outer = this.scope;
    switch (node.type) {
      case T.Identifier:
        this.read(node, TYPE);
        break;
      case T.MemberExpression:
      case T.TSQualifiedName: {
        const owner = node.type === T.MemberExpression ? node.object : node.left;
        if (owner.type === T.Identifier) this.read(owner, NAMESPACE);
        else this.type(owner);
        break;
      }
      case T.TSMethodSignature:
      case T.TSPropertySignature:
        if (node.computed) this.value(node.key);
        if (node.type === T.TSMethodSignature) this.signature(node);
        else this.type(node.typeAnnotation);
        break;
      case T.TSCallSignatureDeclaration:
      case T.TSConstructorType:
      case T.TSConstructSignatureDeclaration:
      case T.TSFunctionType:
        this.signature(node);
        break;
      case T.TSConditionalType:
        this.enter("conditionalType", node);
        [node.checkType, node.extendsType, node.trueType].forEach(this.type);
        this.scope = outer;
        this.type(node.falseType);
        break;
      case T.TSImportType:
        this.type(node.typeArguments);
        break;
      case T.TSIndexSignature:
        for (const key of node.parameters) {
          if (key.type === T.Identifier) this.type(key.typeAnnotation);
        }
        this.type(node.typeAnnotation);
        break;
      case T.TSInferType:
        this.scopes.define(this.inferring(), "Type", node.typeParameter.name, node.typeParameter);
        this.type(node.typeParameter.constraint);
        break;
      case T.TSInterfaceDeclaration:
      case T.TSTypeAliasDeclaration:
        this.scopes.define(outer, "Type", node.id, node);
        if (node.typeParameters) this.enter("type", node);
        this.type(node.typeParameters);
        if (node.type === T.TSTypeAliasDeclaration) this.type(node.typeAnnotation);
        else [...node.extends, node.body].forEach(this.type);
        break;
      case T.TSMappedType:
        this.enter("mappedType", node);
        this.scopes.define(this.scope, "Type", node.key, node);
        [node.constraint, node.nameType, node.typeAnnotation].forEach(this.type);
        break;
      case T.TSNamedTupleMember:
        this.type(node.elementType);
        break;
      case T.TSTypeParameter:
        this.scopes.define(outer, "Type", node.name, node);
        [node.constraint, node.default].forEach(this.type);
        break;
      case T.TSTypePredicate:
        if (node.parameterName.type === T.Identifier) this.read(node.parameterName, VALUE);
        this.type(node.typeAnnotation);
        break;
      case T.TSTypeQuery: {
        const subject = leftmost(node.exprName);
        if (subject.type === T.Identifier) this.read(subject, VALUE);
        else if (subject.type === T.TSImportType) this.type(subject);
        this.type(node.typeArguments);
        break;
      }
      default:
        eachChild(node, this.keys, this.type);
    }
    this.scope = outer;
  };

  private signature(node: Signature): void {
    this.enter("functionType", node);
    this.type(node.typeParameters);
    for (const param of node.params) {
      const bind: Binder = (name) => {
        this.scopes.define(this.scope, "Parameter", name, node);
      };
      this.pattern(param, bind, []);
      if ("typeAnnotation" in param) this.type(param.typeAnnotation);
    }
    this.type(node.returnType);
  }

  /** What `infer` declares belongs to its conditional type, also from a signature inside that. */
  private inferring(): Scope {
    let scope: Scope | null = this.scope;
    while (scope?.type === "functionType" || scope?.type === "mappedType") scope = scope.upper;
    return scope?.type === "conditionalType" ? scope : this.scope;
  }
}
