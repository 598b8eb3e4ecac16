// AggregateError and DOMException take something else in second place.
exports.all = function (text) {
  try { return JSON.parse(text); } catch (error) { throw new AggregateError([], "all failed"); }
};
exports.abort = function (text) {
  try { return JSON.parse(text); } catch (error) { throw new DOMException("stopped", "AbortError"); }
};
exports.bare = function (text) {
  try { return JSON.parse(text); } catch (error) { throw new TypeError; }
};
exports.plain = function (text) {
  try { return JSON.parse(text); } catch (error) { throw new DOMException("stopped"); }
};
for (const run of Object.values(exports)) {
  try { run("{"); } catch (error) { console.log(error.name, JSON.stringify(error.message), error.code); }
}
