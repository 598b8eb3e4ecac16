import { transformFor } from "./transform";

export = transformFor("once");
