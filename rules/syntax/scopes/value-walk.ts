// Finds the scopes that typescript-eslint's scope manager would, in a quarter of its time.
import type { TSESLint } from "@typescript-eslint/utils";
import { type ES, type Node, T } from "../ast";
import { eachChild } from "../node-index";
import { BindingWalk, isBlockScoped } from "./binding-walk";
import { type Scopes, TYPE, VALUE } from "./model";
import { type Part, leftmost } from "./type-walk";

class ValueWalk extends BindingWalk {
  run(program: ES.Program): Scopes {
    if (program.sourceType === "module") this.enter("module", program);
    program.body.forEach(this.value);
    this.scopes.resolve();
    return this.scopes;
  }

  protected readonly value = (node: Part): void => {
    if (!node) return;
    const outer = this.scope;
    switch (node.type) {
      case T.Identifier:
        this.read(node, VALUE);
        break;
      case T.MemberExpression:
        this.value(node.object);
        if (node.computed) this.value(node.property);
        break;
      case T.Literal:
      case T.ThisExpression:
      case T.BreakStatement:
      case T.ContinueStatement:
      case T.ExportAllDeclaration:
      case T.MetaProperty:
        break;
      case T.CallExpression:
      case T.NewExpression:
        this.value(node.callee);
        node.arguments.forEach(this.value);
        this.type(node.typeArguments);
        break;
      case T.BlockStatement:
        this.enter("block", node);
        node.body.forEach(this.value);
        break;
      case T.Property:
        if (node.computed) this.value(node.key);
        this.value(node.value);
        break;
      case T.VariableDeclaration:
        for (const declarator of node.declarations) this.declarator(declarator, node);
        break;
      case T.AssignmentExpression:
        this.assignment(node.left, node.right);
        this.value(node.right);
        break;
      case T.UpdateExpression:
        this.assignment(node.argument, null);
        break;
      case T.ArrowFunctionExpression:
      case T.FunctionDeclaration:
      case T.FunctionExpression:
      case T.TSDeclareFunction:
      case T.TSEmptyBodyFunctionExpression:
        this.function(node);
        break;
      case T.ClassDeclaration:
      case T.ClassExpression:
        this.class(node);
        break;
      default:
        if (node.type.startsWith("JSX")) this.markup(node);
        else this.rarer(node);
    }
    this.scope = outer;
  };

  private rarer(node: Node): void {
    switch (node.type) {
      case T.CatchClause:
        this.enter("catch", node);
        this.declare(node.param, "CatchClause", node);
        this.value(node.body);
        break;
      case T.ForInStatement:
      case T.ForOfStatement:
        this.loopOver(node);
        break;
      case T.ForStatement:
        if (isBlockScoped(node.init)) this.enter("for", node);
        eachChild(node, this.keys, this.value);
        break;
      case T.LabeledStatement:
        this.value(node.body);
        break;
      case T.SwitchStatement:
        this.value(node.discriminant);
        this.enter("switch", node);
        node.cases.forEach(this.value);
        break;
      case T.WithStatement:
        this.value(node.object);
        this.enter("with", node);
        this.value(node.body);
        break;
      case T.ImportDeclaration:
        for (const specifier of node.specifiers) {
          this.scopes.define(this.scope, "ImportBinding", specifier.local, specifier, node);
        }
        break;
      case T.ExportDefaultDeclaration:
        this.exported(node.declaration, false);
        break;
      case T.TSExportAssignment:
        this.exported(node.expression, false);
        break;
      case T.ExportNamedDeclaration:
        this.value(node.declaration);
        for (const { local, exportKind } of node.source ? [] : node.specifiers) {
          this.exported(local, exportKind === "type" || node.exportKind === "type");
        }
        break;
      case T.TaggedTemplateExpression:
        [node.tag, node.quasi].forEach(this.value);
        this.type(node.typeArguments);
        break;
      case T.TSAsExpression:
      case T.TSSatisfiesExpression:
      case T.TSTypeAssertion:
      case T.TSInstantiationExpression:
        this.value(node.expression);
        this.type("typeArguments" in node ? node.typeArguments : node.typeAnnotation);
        break;
      case T.TSInterfaceDeclaration:
      case T.TSTypeAliasDeclaration:
        this.type(node);
        break;
      case T.TSEnumDeclaration:
        this.scopes.define(this.scope, "TSEnumName", node.id, node);
        this.enter("tsEnum", node);
        for (const member of node.body.members) {
          this.scopes.define(this.scope, "TSEnumMemberName", member.id, member);
          this.value(member.initializer);
        }
        break;
      case T.TSImportEqualsDeclaration:
        this.scopes.define(this.scope, "ImportBinding", node.id, node, node);
        this.value(leftmost(node.moduleReference));
        break;
      case T.TSModuleDeclaration:
        if (node.id.type === T.Identifier && node.kind !== "global") {
          this.scopes.define(this.scope, "TSModuleName", node.id, node);
        }
        this.enter("tsModule", node);
        this.value(node.body);
        break;
      default:
        eachChild(node, this.keys, this.value);
    }
  }

  private markup(node: Node): void {
    if (node.type === T.JSXOpeningElement || node.type === T.JSXClosingElement) {
      const { name } = node;
      const initial =
        name.type === T.JSXIdentifier && name.name !== "this" ? name.name.charAt(0) : "";
      if (initial === initial.toUpperCase()) this.value(name);
      if (node.type === T.JSXClosingElement) return;
      this.type(node.typeArguments);
      node.attributes.forEach(this.value);
    } else if (node.type === T.JSXMemberExpression) {
      const { object } = node;
      if (object.type !== T.JSXIdentifier || object.name !== "this") this.value(object);
    } else if (node.type === T.JSXIdentifier) this.read(node, VALUE);
    else if (node.type === T.JSXAttribute) this.value(node.value);
    else eachChild(node, this.keys, this.value);
  }

  private exported(node: Node, isType: boolean): void {
    if (node.type === T.Identifier) this.read(node, isType ? TYPE : TYPE | VALUE);
    else this.value(node);
  }
}

export function scopesOf(program: ES.Program, keys: TSESLint.SourceCode.VisitorKeys): Scopes {
  return new ValueWalk(program, keys).run(program);
}
