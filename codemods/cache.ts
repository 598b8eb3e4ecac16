import { transformFor } from "./transform";

export = transformFor("cache");
