// Runs the rules over a tree from a much faster parser, only to learn whether they report at all.
import { createRequire } from "node:module";
import { type ScopeManager, analyze } from "@typescript-eslint/scope-manager";
import type { TSESLint } from "@typescript-eslint/utils";
import type * as oxcParser from "oxc-parser";
import { rules } from "../rules/all";
import { RECORDER } from "../rules/reporter";
import type { ES, Node } from "../rules/syntax/ast";
import { lazy, pushTo } from "../rules/syntax/collections";
import { eachChild } from "../rules/syntax/node-index";
import type { LintRequest } from "./linter";
import { scriptTextOf } from "./script-text";

export type Subject = Pick<LintRequest, "file" | "text" | "config"> & { isTraced?: boolean };
type Listeners = Map<string, ((node: Node) => void)[]>;

/** The parser is optional, so it is loaded only where a first look is taken. */
const oxc = lazy(() => createRequire(__filename)("oxc-parser") as typeof oxcParser);

function scopeAt(scopes: ScopeManager, inner: Node): TSESLint.Scope.Scope | null {
  for (let node: Node | undefined = inner; node; node = node.parent) {
    const scope = scopes.acquire(node, true);
    if (scope) return scope;
  }
  return scopes.globalScope;
}

function walk(node: Node, listeners: Listeners): void {
  for (const listener of listeners.get(node.type) ?? []) listener(node);
  eachChild(node, oxc().visitorKeys, (child) => {
    child.parent = node;
    walk(child, listeners);
  });
}

function reportsAnything({ file, text, config }: Subject, ast: ES.Program): boolean {
  const scopes = lazy(() => analyze(ast, { lib: [], sourceType: "module" }));
  const sourceCode = {
    ast,
    text,
    visitorKeys: oxc().visitorKeys,
    getScope: (node: Node) => scopeAt(scopes(), node),
    markVariableAsUsed: () => false,
  };
  const reports: unknown[] = [];
  const listeners: Listeners = new Map();
  for (const [name, [severity, ...options]] of Object.entries(config.rules)) {
    if (severity === 0 || severity === "off") continue;
    const context = {
      sourceCode,
      options,
      physicalFilename: file,
      settings: { crosscut: config.settings, [RECORDER]: () => undefined },
      report: (report: unknown) => reports.push(report),
    };
    const rule = rules[name] as unknown as {
      create(context: object): Record<string, (node: Node) => void>;
    };
    for (const [event, listener] of Object.entries(rule.create(context))) {
      pushTo(listeners, event, listener);
    }
  }
  walk(ast, listeners);
  for (const listener of listeners.get("Program:exit") ?? []) listener(ast);
  return reports.length > 0;
}

/** True only if the file parses and no rule has anything to say. Any doubt means a full run. */
export function isClean(subject: Subject): boolean {
  const { file, text, config } = subject;
  // A comment can switch a rule on, or give it options.
  if (text.includes(`${config.namespace}/`)) return false;
  const { parseSync } = oxc();
  try {
    const { code, dialect } = scriptTextOf(file, text);
    const { program, errors } = parseSync(file, code, {
      lang: dialect,
      sourceType: "unambiguous",
      astType: "ts",
      range: true,
      preserveParens: false,
    });
    return errors.length === 0 && !reportsAnything(subject, program as unknown as ES.Program);
  } catch {
    // This tree has no tokens or line numbers. A rule that asks for them is close to a report.
    return false;
  }
}
