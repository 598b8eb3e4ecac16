// release() puts the connection back, and the disposer destroys it.
/// <reference lib="esnext.disposable" />
class Connection {
  release() { console.log("back in the pool"); }
  [Symbol.dispose]() { console.log("destroyed"); }
}
export function query(work: (connection: Connection) => void) {
  const connection = new Connection();
  try {
    work(connection);
  } finally {
    connection.release();
  }
}
query(() => {});
