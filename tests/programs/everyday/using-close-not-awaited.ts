// The `finally` does not wait for the close, and the caller goes on before it ends.
class Socket {
  async close() { await new Promise(setImmediate); console.log("closed"); }
  async [Symbol.asyncDispose]() { await this.close(); }
}
async function ping() {
  const socket = new Socket();
  try {
    console.log("ping");
  } finally {
    void socket.close();
  }
}
void ping().then(() => console.log("returned"));
