// A handler that gains a parameter must not take the place of another name or argument.
const error = "outer";
const fail = () => Promise.reject(new Error("low"));
exports.a = () => fail().catch(() => { throw new Error(`a ${error}`); });
exports.b = () => fail().catch(_ => Promise.reject(new RangeError("b")));
exports.c = () => new Promise((resolve, reject) => fail().then(resolve, function () { reject(new Error(`c ${arguments.length}`)); }));
Promise.allSettled([exports.a(), exports.b(), exports.c()]).then((all) => console.log(all.map(({ reason }) => String(reason))));
