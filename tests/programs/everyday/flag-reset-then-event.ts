// A listener that runs after the reset must see the flag down, and may call again.
class Saver {
  saving = false;
  onSaved = () => {};
  async save(n: number) {
    if (this.saving) return;
    this.saving = true;
    await write(n);
    this.saving = false;
    this.onSaved();
  }
}
async function write(n: number) { if (n < 0) throw new Error("bad"); console.log("write", n); }
const saver = new Saver();
saver.onSaved = () => { saver.onSaved = () => console.log(saver.saving); void saver.save(2); };
void saver.save(1);
