import "./plugin.js";
var registered: boolean | undefined;
export function register(name: string): void {
  if (registered) return;
  registered = true;
  console.log("register", name);
}
