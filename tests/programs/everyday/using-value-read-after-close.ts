// The value is returned from the `try`, and its fields are read after the close.
function openBatch() {
  const batch = { size: 0, closed: false, close() { batch.closed = true; }, [Symbol.dispose]() { this.close(); } };
  return batch;
}
function fill() {
  const batch = openBatch();
  try {
    batch.size = 2;
    console.log(batch.closed);
  } finally {
    batch.close();
  }
  return { batch };
}
function spread() {
  const batch = openBatch();
  try {
    batch.size = 3;
  } finally {
    batch.close();
  }
  return batch.closed;
}
console.log(fill().batch.closed, spread());
