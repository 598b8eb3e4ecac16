import v8 from "node:v8";

/**
 * The rules and the compiler are thousands of small functions over nodes of every shape. V8 spends a quarter of a
 * run on compiling them into one another, again at each new shape, and gains less than that.
 */
export function tuneForRules(): void {
  v8.setFlagsFromString("--no-turbo-inlining");
  // By default the heap grows to four times what is in use before it is collected.
  v8.setFlagsFromString("--heap-growing-percent=60");
  // Later versions do not know this flag, and would say so.
  if (process.versions.v8.startsWith("11.3.")) v8.setFlagsFromString("--interrupt-budget=600000");
}
