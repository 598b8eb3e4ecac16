import { exercise } from "./core/exercise";

void exercise().then((trace) => console.log(`TRACE ${JSON.stringify(trace)}`));
