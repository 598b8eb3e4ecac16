// A wrapper in strict mode could change the `this` and the `arguments` of a sloppy function.
var installed = false;
var install = function () {
  if (installed) return;
  installed = true;
  console.log(this === globalThis, [].slice.call(arguments));
};
install(1, 2);
install(3);
module.exports = { install };
