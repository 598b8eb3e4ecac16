import { transformFor } from "./transform";

export = transformFor("timing");
