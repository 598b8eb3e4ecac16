import type { TSESLint } from "@typescript-eslint/utils";
import { type ES, type Node, T, contains, firstFrom, inSourceOrder, lastName } from "./ast";
import { bisect, groupBy, lazy, pushTo } from "./collections";

type Child = Node | null | undefined;
export type NodeOf<Type extends T> = Extract<Node, { type: Type }>;

/** The nodes from which the rules set out in every file. */
const STARTING_POINTS = [
  T.AssignmentExpression,
  T.ClassBody,
  T.NewExpression,
  T.ThrowStatement,
  T.TryStatement,
  T.UpdateExpression,
];

/** So many searches for a name cost as much as one walk that sorts all accesses by name. */
const SEARCHES_PER_WALK = 6;

/** Finds the nodes of one file by type, and its calls and property accesses by name. */
export class NodeIndex {
  private readonly collected = new Map<string, Node[]>();
  private readonly callsByName = new Map<string, ES.CallExpression[]>();
  private readonly subtrees = new Map<Node, Map<string, Node[]>>();
  private readonly holders = new Map<string, Node[]>();
  private readonly membersByName = new Map<string, ES.MemberExpression[]>();
  private readonly allMembers = lazy(() => {
    const members: ES.MemberExpression[] = [];
    const visit = (node: Node): void => {
      if (node.type === T.MemberExpression) members.push(node);
      eachChild(node, this.code.visitorKeys, visit);
    };
    visit(this.code.ast);
    return groupBy(members, (member) => lastName(member) ?? "");
  });
  private hasEscapes: boolean | undefined;

  constructor(readonly code: Readonly<TSESLint.SourceCode>) {}

  /** These fill the index during ESLint's walk, so that most files need no walk of our own. */
  listeners(): TSESLint.RuleListener {
    const listeners: Record<string, (node: never) => void> = {
      CallExpression: (call: ES.CallExpression) => {
        pushTo(this.callsByName, lastName(call.callee) ?? "", call);
      },
    };
    for (const type of STARTING_POINTS) {
      const nodes: Node[] = [];
      this.collected.set(type, nodes);
      listeners[type] = (node: Node) => void nodes.push(node);
    }
    return listeners;
  }

  children(node: Node): Node[] {
    const found: Node[] = [];
    eachChild(node, this.code.visitorKeys, (child) => found.push(child));
    return found;
  }

  /** Every node of a type in the file, outermost and earliest first. */
  all<Type extends T>(type: Type): NodeOf<Type>[] {
    return (this.collected.get(type) ?? this.within(type, this.code.ast)) as NodeOf<Type>[];
  }

  within<Type extends T>(type: Type, outer: Node): NodeOf<Type>[] {
    const collected = this.collected.get(type);
    const found = collected ? sliceWithin(collected, outer) : this.subtree(outer).get(type);
    return (found ?? []) as NodeOf<Type>[];
  }

  /** The calls whose callee's last name is this one. */
  callsNamed(name: string): ES.CallExpression[] {
    return this.callsByName.get(name) ?? [];
  }

  /** The calls whose callee's last name passes a test, in source order. */
  callsWhere(accepts: (name: string) => boolean): ES.CallExpression[] {
    const found: ES.CallExpression[] = [];
    for (const [name, calls] of this.callsByName) {
      if (accepts(name)) for (const call of calls) found.push(call);
    }
    return found.sort(inSourceOrder);
  }

  /** The accesses to a property. The name is empty for those whose key is computed. */
  membersNamed(name: string): ES.MemberExpression[] {
    const known = this.membersByName.get(name);
    if (known) return known;
    // An escape can spell a name in other letters, and a key that is no identifier may need one.
    this.hasEscapes ??= /\\[ux0-7\r\n]/.test(this.code.text);
    const found =
      this.hasEscapes || this.membersByName.size >= SEARCHES_PER_WALK || /[^\w$#]/.test(name)
        ? (this.allMembers().get(name) ?? [])
        : this.holding(name || "[", T.MemberExpression).filter(
            (member) => (lastName(member) ?? "") === name,
          );
    this.membersByName.set(name, found);
    return found;
  }

  /** The nodes of a type whose text holds a word. The walk enters no node that lacks it. */
  holding<Type extends T>(word: string, type: Type): NodeOf<Type>[] {
    const key = `${type} ${word}`;
    const found = this.holders.get(key) ?? this.search(word, type);
    this.holders.set(key, found);
    return [...found] as NodeOf<Type>[];
  }

  private search(word: string, type: T): Node[] {
    const offsets = offsetsOf(word, this.code.text);
    const found: Node[] = [];
    const visit = (node: Node): void => {
      const [start, end] = node.range;
      const next = offsets[bisect(offsets.length, (index) => (offsets[index] ?? start) >= start)];
      if ((next ?? end) >= end && !mayStartEarlier(node)) return;
      if (node.type === type) found.push(node);
      eachChild(node, this.code.visitorKeys, visit);
    };
    if (offsets.length > 0) for (const statement of this.code.ast.body) visit(statement);
    return found;
  }

  private subtree(root: Node): Map<string, Node[]> {
    const known = this.subtrees.get(root);
    if (known) return known;
    const byType = new Map<string, Node[]>();
    const visit = (node: Node): void => {
      pushTo(byType, node.type, node);
      eachChild(node, this.code.visitorKeys, visit);
    };
    visit(root);
    this.subtrees.set(root, byType);
    return byType;
  }
}

export function eachChild(
  node: Node,
  visitorKeys: TSESLint.SourceCode.VisitorKeys,
  visit: (child: Node) => void,
): void {
  for (const key of visitorKeys[node.type] ?? []) {
    const value = node[key as keyof Node] as Child | Child[];
    if (Array.isArray(value)) {
      for (const child of value) if (child) visit(child);
    } else if (value) {
      visit(value);
    }
  }
}

export function sliceWithin<Item extends Node>(ordered: readonly Item[], outer: Node): Item[] {
  return ordered
    .slice(firstFrom(ordered, outer.range[0]), firstFrom(ordered, outer.range[1]))
    .filter((node) => contains(outer, node));
}

function offsetsOf(word: string, text: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    offsets.push(at);
  }
  return offsets;
}

/** Decorators can lie outside the range of their class or parameter, and of an `export` around it. */
function mayStartEarlier(node: Node): boolean {
  return node.parent?.type === T.Program || ("decorators" in node && node.decorators.length > 0);
}
