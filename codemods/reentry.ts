import { transformFor } from "./transform";

export = transformFor("reentry");
