// The directive that opens each body must stay there, and keep it in strict mode.
let busy = false;
function one() {
  "use strict";
  busy = true;
  try {
    console.log(this === undefined, busy);
  } finally {
    busy = false;
  }
}
function two() {
  "use strict";
  busy = true;
  try {
    console.log(typeof this);
  } finally {
    busy = false;
  }
}
function three() {
  "use strict";
  busy = true;
  try {
    console.log("three");
  } finally {
    busy = false;
  }
}
one();
two.call("text");
three();
module.exports = { one };
