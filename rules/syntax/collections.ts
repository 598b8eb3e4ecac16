export function pushTo<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export function groupBy<Key, Value>(
  values: readonly Value[],
  keyOf: (value: Value) => Key,
): Map<Key, Value[]> {
  const groups = new Map<Key, Value[]>();
  for (const value of values) pushTo(groups, keyOf(value), value);
  return groups;
}

const memosOfFrozen = new WeakMap<object, Map<object, unknown>>();

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- A subclass adds its private fields to the object that is given.
class Adopting {
  constructor(object: object) {
    return object;
  }
}

/**
 * What is remembered of an object, kept out of sight on the object itself. A WeakMap would do, but
 * its values outlive a quick garbage collection, and with them the whole tree of every file.
 */
class Memos extends Adopting {
  readonly #values = new Map<object, unknown>();

  static of(object: object): Map<object, unknown> {
    if (#values in object) return object.#values;
    if (Object.isExtensible(object)) return new Memos(object).#values;
    const values = memosOfFrozen.get(object) ?? new Map<object, unknown>();
    memosOfFrozen.set(object, values);
    return values;
  }
}

/** Computes something once for each file or node. */
export function memoized<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const remembered = (key: Key): Value => {
    const values = Memos.of(key);
    const known = values.get(remembered);
    if (known !== undefined || values.has(remembered)) return known as Value;
    const value = compute(key);
    values.set(remembered, value);
    return value;
  };
  return remembered;
}

/** Computes something once for each of the nodes or names that are asked about in a file or node. */
export function memoizedIn<Owner extends object, Key, Value>(
  compute: (owner: Owner, key: Key) => Value,
): (owner: Owner, key: Key) => Value {
  const valuesIn = memoized<Owner, Map<Key, Value>>(() => new Map());
  return (owner, key) => {
    const values = valuesIn(owner);
    const known = values.get(key);
    if (known !== undefined || values.has(key)) return known as Value;
    const value = compute(owner, key);
    values.set(key, value);
    return value;
  };
}

/** Computes something when it is first needed. */
export function lazy<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => (known ??= { value: compute() }).value;
}

/** The first index below `length` from which on a test holds, or else `length`. */
export function bisect(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
