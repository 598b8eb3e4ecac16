// A module in a cycle calls the function before its own module has run.
import { register } from "./registry.js";
register("main");
console.log("end");
