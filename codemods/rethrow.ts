import { transformFor } from "./transform";

export = transformFor("rethrow");
