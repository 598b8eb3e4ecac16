let pool;
function getPool() {
  if (!pool) pool = { open: true };
  return pool;
}
module.exports = { getPool };
