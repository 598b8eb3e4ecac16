import { type ClassNode, type ES, type FunctionNode, type Node, T } from "../ast";
import { type DefinitionType, Reference, VALUE } from "./model";
import { type Binder, type Part, TypeWalk } from "./type-walk";

type AnyFunction = FunctionNode | ES.TSDeclareFunction | ES.TSEmptyBodyFunctionExpression;

function annotationOf(param: Node): Part {
  if (param.type === T.TSParameterProperty) return annotationOf(param.parameter);
  return ((param.type === T.AssignmentPattern ? param.left : param) as ES.Identifier)
    .typeAnnotation;
}

export const isBlockScoped = (head: Part): boolean =>
  head?.type === T.VariableDeclaration && head.kind !== "var";

/** Notes what declarations, assignments, functions and classes bind. */
export abstract class BindingWalk extends TypeWalk {
  private write(name: ES.Identifier, value: Node | null, isInitial: boolean): void {
    this.scopes.refer(new Reference(name, this.scope, VALUE, value, isInitial));
  }

  private bind(target: Part, binder: Binder): void {
    const evaluated: Node[] = [];
    this.pattern(target, binder, evaluated);
    evaluated.forEach(this.value);
  }

  protected declare(target: Part, type: DefinitionType, node: Node): void {
    this.bind(target, (name, defaults) => {
      this.scopes.define(this.scope, type, name, node);
      for (const value of defaults) this.write(name, value, true);
    });
  }

  protected declarator(node: ES.VariableDeclarator, parent: ES.VariableDeclaration): void {
    const home = parent.kind === "var" ? this.scope.variableScope : this.scope;
    this.bind(node.id, (name, defaults) => {
      this.scopes.define(home, "Variable", name, node, parent);
      for (const value of defaults) this.write(name, value, true);
      if (node.init) this.write(name, node.init, true);
    });
    this.value(node.init);
    this.type(node.id.typeAnnotation);
  }

  private assign(target: Node, value: Node | null): void {
    this.bind(target, (name, defaults) => {
      for (const written of [...defaults, value]) this.write(name, written, false);
    });
  }

  protected assignment(left: Node, value: Node | null): void {
    const isCast = left.type === T.TSAsExpression || left.type === T.TSTypeAssertion;
    if (isCast) this.type(left.typeAnnotation);
    const target = isCast || left.type === T.TSNonNullExpression ? left.expression : left;
    const { type } = target;
    if (type === T.Identifier || type === T.ObjectPattern || type === T.ArrayPattern) {
      this.assign(target, value);
    } else {
      this.value(value ? target : left);
    }
  }

  protected loopOver(node: ES.ForInStatement | ES.ForOfStatement): void {
    const { left, right, body } = node;
    if (isBlockScoped(left)) this.enter("for", node);
    if (left.type === T.VariableDeclaration) {
      this.value(left);
      this.pattern(
        left.declarations[0].id,
        (name) => {
          this.write(name, right, true);
        },
        [],
      );
    } else {
      this.assign(left, right);
    }
    [right, body].forEach(this.value);
  }

  protected function(node: AnyFunction): void {
    const isMethod =
      node.type === T.FunctionExpression &&
      node.parent.type === T.MethodDefinition &&
      node.parent.value === node;
    if (node.id && node.type === T.FunctionExpression) this.enter("function-expression-name", node);
    if (node.id) this.scopes.define(this.scope, "FunctionName", node.id, node);
    for (const param of isMethod ? node.params : []) param.decorators.forEach(this.value);
    this.enter("function", node);
    if (node.type !== T.ArrowFunctionExpression) this.scope.variableNamed("arguments");
    for (const param of node.params) {
      this.declare(param, "Parameter", node);
      this.type(annotationOf(param));
      if (!isMethod) param.decorators.forEach(this.value);
    }
    this.type(node.returnType);
    this.type(node.typeParameters);
    if (node.body?.type === T.BlockStatement) node.body.body.forEach(this.value);
    else this.value(node.body);
  }

  protected class(node: ClassNode): void {
    const { id } = node;
    if (id && node.type === T.ClassDeclaration) {
      this.scopes.define(this.scope, "ClassName", id, node);
    }
    node.decorators.forEach(this.value);
    this.enter("class", node);
    if (id) this.scopes.define(this.scope, "ClassName", id, node);
    this.value(node.superClass);
    [node.typeParameters, node.superTypeArguments, ...node.implements].forEach(this.type);
    for (const member of node.body.body) this.member(member);
  }

  private member(node: ES.ClassElement): void {
    const outer = this.scope;
    if (node.type === T.TSIndexSignature) this.type(node);
    else if (node.type === T.StaticBlock) {
      this.enter("class-static-block", node);
      node.body.forEach(this.value);
    } else {
      if (node.computed) this.value(node.key);
      const isField = node.type === T.PropertyDefinition || node.type === T.AccessorProperty;
      if (isField && node.value) this.enter("class-field-initializer", node.value);
      this.value(node.value);
      this.scope = outer;
      node.decorators.forEach(this.value);
      if ("typeAnnotation" in node) this.type(node.typeAnnotation);
    }
    this.scope = outer;
  }
}
