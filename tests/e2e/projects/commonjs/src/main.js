const { exercise } = require("./core/exercise");

exercise().then((trace) => console.log(`TRACE ${JSON.stringify(trace)}`));
