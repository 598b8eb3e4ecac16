import { transformFor } from "./transform";

export = transformFor("guards");
