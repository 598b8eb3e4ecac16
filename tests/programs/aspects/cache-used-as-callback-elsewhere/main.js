// Another file hands a function without parameters to `then`, which gives it an argument.
const { getPool } = require("./pool");
Promise.all([1, 2].map((id) => Promise.resolve(id).then(getPool))).then(([a, b]) => console.log(a === b));
