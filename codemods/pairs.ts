import { transformFor } from "./transform";

export = transformFor("pairs");
