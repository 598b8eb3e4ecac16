// Callers share a stored promise, and the next call after it makes a new one.
class Auth {
  private refreshing: Promise<string> | null = null;
  private count = 0;
  token(): Promise<string> {
    if (this.refreshing) return this.refreshing;
    this.refreshing = this.request().then((token) => {
      this.refreshing = null;
      return token;
    });
    return this.refreshing;
  }
  private async request() { if (this.count > 5) throw new Error("denied"); return `t${++this.count}`; }
}
(async () => {
  const auth = new Auth();
  console.log(await Promise.all([auth.token(), auth.token()]), await auth.token());
})();
