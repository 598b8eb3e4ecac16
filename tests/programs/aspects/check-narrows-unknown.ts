// The check narrows an `unknown` parameter for the body.
export function upper(text: unknown): string {
  if (typeof text !== "string") throw new TypeError("not a string");
  return text.toUpperCase();
}
export function lower(text: unknown): string {
  if (typeof text !== "string") throw new TypeError("not a string");
  return text.toLowerCase();
}
export function size(text: unknown): number {
  if (typeof text !== "string") throw new TypeError("not a string");
  return text.length;
}
console.log(upper("a"), lower("B"), size("abc"));
