// A new private method makes the class nominal, so that a stand-in for it no longer compiles.
class Api {
  loading = false;
  async users() {
    this.loading = true;
    try {
      return await request("users");
    } finally {
      this.loading = false;
    }
  }
  async teams() {
    this.loading = true;
    try {
      return await request("teams");
    } finally {
      this.loading = false;
    }
  }
  async roles() {
    this.loading = true;
    try {
      return await request("roles");
    } finally {
      this.loading = false;
    }
  }
}
async function request(path: string) { return path; }
const canned = async () => "canned";
const offline: Api = { loading: false, users: canned, teams: canned, roles: canned };
for (const api of [new Api(), offline]) api.users().then((text) => setTimeout(console.log, text.length * 20, text));
