// The handler is a bound `function`, whose `this` a new arrow would not share.
function Loader() { this.loading = false; }
async function get(id) { if (id < 0) throw new Error("gone"); return id; }
Loader.prototype.load = function (id) {
  var self = this;
  self.loading = true;
  return get(id).then(function (item) {
    console.log(item);
    self.loading = false;
  });
};
Loader.prototype.reload = function (id) {
  this.loading = true;
  return get(id).then(function (item) {
    console.log(item);
    this.loading = false;
  }.bind(this));
};
var loader = new Loader();
loader.load(1).then(() => loader.reload(2)).then(() => console.log(loader.loading));
module.exports = { Loader };
