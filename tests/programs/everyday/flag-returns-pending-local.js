// The flag is lowered before a promise in a local is returned, and must not wait for it.
class Mailer {
  preparing = false;
  async send(to) {
    this.preparing = true;
    const text = await render(to);
    const delivery = deliver(text);
    this.preparing = false;
    return delivery;
  }
}
async function render(to) { if (!to) throw new Error("no address"); return `hi ${to}`; }
const mailer = new Mailer();
async function deliver(text) { await new Promise(setImmediate); console.log(text, mailer.preparing); }
mailer.send("a");
module.exports = { Mailer };
