import { register } from "./registry.js";
register("plugin");
