// One module flag serves every object, and the method needs its `this`.
var flushing = false;
function Queue(name) { this.name = name; }
Queue.prototype.flush = function (other) {
  if (flushing) return this;
  flushing = true;
  try {
    console.log(this.name, other.flush(this).name);
  } finally {
    flushing = false;
  }
  return this;
};
console.log(new Queue("a").flush(new Queue("b")).name);
module.exports = { Queue };
