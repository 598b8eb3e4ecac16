import { ENDS_OBJECT, REMOVES_LISTENER, STOPS } from "../knowledge/lifetimes";
import { traced } from "../project/definitions";
import {
  type ClassNode,
  type Node,
  T,
  contains,
  isClass,
  lastName,
  receiverOf,
} from "../syntax/ast";
import { lazy, memoized, memoizedIn } from "../syntax/collections";
import type { Source } from "../syntax/source";
import { type End, type Owner } from "./object-owners";
import { innerEnds, mountCallbacks, ownersAround } from "./owners";
import { pairedOwnerAt } from "./paired-functions";
import { spellingsOf } from "./paths";
import { Reach } from "./reach";

const MAX_BASES = 8;

/** The owners around a start, taken together: a stop in the teardown of any of them will do. */
export class Lifetime {
  /** The outermost owner, beyond which nothing is its own. */
  readonly node: Node;
  /** The nearest owner that ends, and the teardown in which a stop belongs, if it has one. */
  readonly owner: Owner;
  readonly end: End | undefined;

  readonly setUp = lazy(() => {
    const roots = this.owners.flatMap((owner) => [
      ...owner.setUps,
      ...mountCallbacks(this.source, owner),
    ]);
    return new Reach(this.source, roots, this.node, true);
  });

  readonly teardown = lazy(() => {
    const ends = [...this.ends, ...innerEnds(this.source, this.node)];
    return new Reach(
      this.source,
      ends.map(({ node }) => node),
      this.node,
    );
  });

  /** The paths of the objects that the teardown ends, or hands to something that may. */
  readonly endedObjects = lazy(() => {
    const parts = this.teardown()
      .all(T.CallExpression)
      .flatMap((call) => {
        const name = lastName(call.callee) ?? "";
        if (!STOPS.test(name) || REMOVES_LISTENER.test(name)) return [];
        const receiver = ENDS_OBJECT.test(name) ? receiverOf(call) : undefined;
        return receiver ? [receiver, ...call.arguments] : call.arguments;
      });
    return parts
      .flatMap((part) => spellingsOf(this.source, part))
      .filter((path) => path !== "this");
  });

  /** The classes that it extends, as far as they can be read, and whether those are all. */
  readonly bases = lazy(() => {
    const classes: { source: Source; node: ClassNode }[] = [];
    let [home, base] = [
      this.source,
      this.node.type === T.ClassBody ? this.node.parent.superClass : null,
    ];
    while (base && classes.length < MAX_BASES) {
      const found = traced(home, base, this.source.readImport);
      if (found?.kind !== "code" || !isClass(found.node)) {
        return { classes, isWhole: found?.kind === "global" || found?.kind === "package" };
      }
      classes.push({ source: found.source, node: found.node });
      [home, base] = [found.source, found.node.superClass];
    }
    return { classes, isWhole: true };
  });

  constructor(
    readonly source: Source,
    readonly owners: readonly [Owner, ...Owner[]],
    private readonly ends: readonly End[],
  ) {
    this.node = (owners.at(-1) ?? owners[0]).node;
    this.owner =
      owners.find(
        (owner) => owner.kind !== "object" || owner.ends.some((end) => ends.includes(end)),
      ) ?? owners[0];
    this.end =
      this.owner.ends.findLast((end) => ends.includes(end) && this.owner.kind === "effect") ??
      this.owner.ends.find((end) => ends.includes(end));
  }

  /** Whether anything ends the owner. A framework does so without being asked. */
  get isFinite(): boolean {
    return this.ends.length > 0 || this.owners.some(({ kind }) => kind !== "object");
  }

  /** Whether a variable is made anew for each owner. */
  declares(id: Node): boolean {
    const definition = this.source.variableOf(id)?.defs[0];
    return (
      !!definition &&
      definition.parent?.type !== T.ImportDeclaration &&
      contains(this.node, definition.name)
    );
  }
}

const lifetimes = memoized<Owner, Map<string, Lifetime>>(() => new Map());

/** What runs in the phase that a teardown ends. All starts of an owner ask. */
const phaseOf = memoizedIn((source: Source, owner: Owner) =>
  memoized((phase: readonly Node[]) => new Reach(source, phase, owner.node)),
);

function endsOf(source: Source, owners: Owner[], start: Node): End[] {
  return owners.flatMap((owner) =>
    owner.ends.filter(({ phase }) => !phase || phaseOf(source, owner)(phase).has(start)),
  );
}

export function lifetimeAt(source: Source, start: Node): Lifetime | undefined {
  const around = ownersAround(source, start);
  const hasEnd =
    around.some(({ kind }) => kind !== "object") || endsOf(source, around, start).length > 0;
  const paired = hasEnd ? undefined : pairedOwnerAt(source, start);
  const [innermost, ...outer] = paired ? [paired, ...around] : around;
  if (!innermost) return undefined;
  const ends = endsOf(source, [innermost, ...outer], start);
  const key = ends.map(({ node }) => node.range[0]).join();
  const lifetime =
    lifetimes(innermost).get(key) ?? new Lifetime(source, [innermost, ...outer], ends);
  lifetimes(innermost).set(key, lifetime);
  return lifetime;
}
