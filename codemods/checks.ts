import { transformFor } from "./transform";

export = transformFor("checks");
