// A weak cache is shared by all objects of the class.
const sizes = new WeakMap<object, number>();
export function sizeOf(value: object): number {
  const known = sizes.get(value);
  if (known !== undefined) return known;
  const size = Object.keys(value).length;
  sizes.set(value, size);
  return size;
}
const row: Record<string, number> = {};
console.log(sizeOf(row));
row.a = 1;
console.log(sizeOf(row), sizeOf({ ...row }));
