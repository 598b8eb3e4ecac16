// The module exports its function first, so that a module in a cycle can call it.
require("./app").boot("main");
console.log("end");
