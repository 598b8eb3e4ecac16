// Where the value that can stop a start is kept, and what is done with it.
import {
  ADDS_TO_COLLECTION,
  CALLS_BACK,
  CLEARS_TIMER,
  DRAINS_COLLECTION,
  PLAIN_COLLECTION,
  REMOVES_LISTENER,
  STOPS,
} from "../knowledge/lifetimes";
import { assignedTo } from "../project/members";
import {
  type Node,
  T,
  accessOn,
  callOf,
  callTaking,
  isRoutine,
  isWritten,
  lastName,
  outermostAwait,
  receiverOf,
  rootOf,
  unwrap,
} from "../syntax/ast";
import { isTested } from "../syntax/conditions";
import { memberOf } from "../syntax/declarations";
import { thisOwner } from "../syntax/source";
import type { Lifetime } from "./lifetime";
import { pathOf, usesOf } from "./paths";
import { type Start, isListening, removerOf } from "./starts";

export class Handle {
  /** The variables, properties and fields that hold it, or a collection with it. */
  readonly holders: Node[] = [];
  /** The uses that stop it, or may. */
  readonly stops: Node[] = [];
  /** It went to code that may stop it out of sight. */
  isHandedOn = false;
  isCollected = false;
  private readonly seen = new Set<Node>();

  constructor(
    private readonly lifetime: Lifetime,
    private readonly start: Start,
  ) {
    this.follow(start.handle);
  }

  private follow(expression: Node): void {
    if (this.seen.has(expression)) return;
    this.seen.add(expression);
    const value = outermostAwait(expression);
    const { parent } = value;
    switch (parent?.type) {
      case T.ExpressionStatement:
      case T.UnaryExpression:
      case T.BinaryExpression:
      case T.TemplateLiteral:
      case T.IfStatement:
        return;
      case T.LogicalExpression:
      case T.ConditionalExpression:
      case T.SequenceExpression:
        if (!isTested(value) || (parent.type === T.LogicalExpression && parent.operator !== "&&")) {
          this.follow(parent);
        }
        return;
      case T.VariableDeclarator:
        this.isHandedOn ||= parent.parent.kind.endsWith("using");
        this.hold(parent.id);
        return;
      case T.AssignmentExpression:
        this.hold(parent.left);
        this.follow(parent);
        return;
      case T.PropertyDefinition:
        this.hold(parent.key);
        return;
      case T.MemberExpression:
        if (parent.object === value) this.useMember(value);
        return;
      case T.CallExpression:
        this.useInCall(value);
        return;
      case T.ArrowFunctionExpression:
        this.isHandedOn ||= !CALLS_BACK.test(lastName(callTaking(parent)?.callee ?? parent) ?? "");
        return;
      default:
        this.isHandedOn = true;
    }
  }

  private hold(target: Node): void {
    const { lifetime } = this;
    const { source } = lifetime;
    const holder = unwrap(target);
    if (holder.type === T.MemberExpression && lastName(holder) === undefined) {
      this.collect(holder.object);
      return;
    }
    const root = rootOf(holder);
    const isField = holder.parent?.type === T.PropertyDefinition;
    if (holder.type === T.ObjectPattern) {
      for (const id of source.within(T.Identifier, holder)) {
        if (source.variableOf(id)) this.hold(id);
      }
      return;
    }
    // Whoever has the variable or the object can stop it.
    this.isHandedOn ||= !isField && pathOf(source, root) !== "this" && !lifetime.declares(root);
    if (holder.type === T.MemberExpression && root.type === T.Identifier) {
      this.isHandedOn ||= source
        .occurrences(root)
        .some(
          (use) =>
            !accessOn(use) &&
            (callTaking(use) ?? use.parent?.type === T.Property) &&
            pathOf(source, root) !== "this",
        );
    }
    if (holder.type === T.MemberExpression && unwrap(holder.object).type === T.MemberExpression) {
      const wholes = usesOf(source, holder.object, lifetime.node);
      this.isHandedOn ||= wholes.some((use) => !accessOn(use) && !isWritten(use) && !isTested(use));
    }
    this.holders.push(holder);
    // A function's `this` is shared with the functions around it.
    const scope = isRoutine(lifetime.node) ? source.code.ast : lifetime.node;
    for (const use of usesOf(source, holder, scope)) if (!isWritten(use)) this.follow(use);
  }

  /** A collection is trusted unless the owner made it, and does nothing but add to it. */
  private collect(collection: Node): void {
    const { source, node } = this.lifetime;
    const owner = thisOwner(collection);
    const field = memberOf(source, collection);
    const value =
      source.constantValue(collection) ??
      field?.value ??
      (owner && field ? assignedTo(source, owner, lastName(collection) ?? "")[0] : undefined);
    const isPlain =
      value?.type === T.ArrayExpression ||
      (value?.type === T.NewExpression && PLAIN_COLLECTION.test(lastName(value.callee) ?? ""));
    const isAdding = (use: Node): boolean =>
      isWritten(use) || ADDS_TO_COLLECTION.test(lastName(accessOn(use) ?? use) ?? "");
    const isOwn = field !== undefined || this.lifetime.declares(collection);
    const uses = usesOf(source, collection, node).filter((use) => !isAdding(use));
    this.isHandedOn ||=
      !isPlain || !isOwn || uses.some((use) => !accessOn(use) || this.lifetime.teardown().has(use));
    this.stops.push(
      ...uses.filter((use) => DRAINS_COLLECTION.test(lastName(accessOn(use) ?? use) ?? "")),
    );
    this.holders.push(collection);
    this.isCollected = true;
  }

  private useMember(value: Node): void {
    const access = accessOn(value);
    const name = (access && lastName(access)) ?? "";
    const call = access && callOf(access);
    const listens = isListening(this.start);
    if (!access || !call) {
      // `return subscription.unsubscribe`, or `result.data.subscription.unsubscribe()`
      if (access && !isWritten(access) && (listens || STOPS.test(name))) this.follow(access);
    } else if (/^(then|bind)$/.test(name)) {
      this.isHandedOn = true;
    } else if (
      value === outermostAwait(this.start.handle) &&
      (name === "unref" ||
        removerOf(name) !== undefined ||
        (this.start.kind === "resource" && !STOPS.test(name)))
    ) {
      // Such methods give back their receiver.
      this.follow(call);
    } else if (
      STOPS.test(name) &&
      name !== "unref" &&
      (listens || name === "unsubscribe" || !REMOVES_LISTENER.test(name))
    ) {
      this.stops.push(call);
    }
  }

  private useInCall(value: Node): void {
    const call = callTaking(value);
    const name = (call && lastName(call.callee)) ?? "";
    const receiver = call && receiverOf(call);
    if (!call || CLEARS_TIMER.test(name)) this.stops.push(value.parent ?? value);
    else if (receiver && ADDS_TO_COLLECTION.test(name)) this.collect(receiver);
    else this.isHandedOn = true;
  }
}
