// Another file tells errors apart by whether they have a cause.
const { parse } = require("./parse");
try { parse("{"); } catch (error) { console.log(error.cause ? "500 internal" : `400 ${error.message}`); }
