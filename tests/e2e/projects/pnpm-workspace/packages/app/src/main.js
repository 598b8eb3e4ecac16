import { exercise } from "sites";

console.log(`TRACE ${JSON.stringify(await exercise())}`);
