// The variable gets another value in the `try`, and the `finally` closes that one.
class Link {
  constructor(readonly host: string) {}
  close() { console.log("close", this.host); }
  [Symbol.dispose]() { this.close(); }
}
function send(isRedirected: boolean) {
  let link = new Link("first");
  try {
    if (isRedirected) { link.close(); link = new Link("second"); }
    console.log("send", link.host);
  } finally {
    link.close();
  }
}
send(true);
