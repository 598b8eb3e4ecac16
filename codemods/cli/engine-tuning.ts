import v8 from "node:v8";

/**
 * The rules are thousands of small functions over nodes of every shape. V8 spends a quarter of a
 * run on compiling them into one another, again at each new shape, and gains less than that.
 */
export function tuneForRules(): void {
  v8.setFlagsFromString("--no-turbo-inlining");
  // Later versions do not know this flag, and would say so.
  if (process.versions.v8.startsWith("11.3.")) v8.setFlagsFromString("--interrupt-budget=600000");
}
